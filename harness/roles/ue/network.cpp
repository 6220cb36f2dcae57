#include "harness/roles/ue/network.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/text.hpp"
#include "harness/roles/core/routine.hpp"
#include "harness/roles/core/switchboard.hpp"

namespace mwispec::roles {

using result::Phase;
using rules::Rule;
using upper::Action;

Network::Network(Lane& lane, result::Case& result)
    : Role(lane, result),
      downlink_(session_),
      gatekeeper_(session_),
      registrar_(downlink_, gatekeeper_),
      notifier_(downlink_, registrar_, gatekeeper_),
      display_(session_, upper_) {
    session_.on_request(std::bind_front(&Network::take_request, this));
}

void Network::play(Script script, Lane& lane, result::Case& result) {
    Network te(lane, result);
    te.attempt([&] {
        {
            const Record::Aside aside(te.record(), Phase::preamble);
            te.reset();
        }
        script(te);
    });
    // An action that fails makes the case inconc, even if its message came.
    te.attempt([&] {
        te.notifier_.answer_the_unanswered();
        if (te.upper_.is_started() && !te.session_.is_flooded()) te.upper_.finish();
    });
    te.postamble();
    te.record().finish();
}

void Network::take_request(sip::ServerTransaction& transaction) {
    // Sent before the reset, and only now looked at: it belongs to the UE's earlier life.
    if (transaction.request.at < last_reset_) return session_.answer_routinely(transaction);
    // A method in the wrong letter case must reach the check that names the fault.
    const auto method = upper_case(transaction.request.message.method());
    if (method == "REGISTER") return registrar_.take_register(transaction);
    if (method == "SUBSCRIBE") return notifier_.take_subscribe(transaction);
    if (method == "PUBLISH" && downlink_.topology() == Topology::tgpp) {
        // TS 34.229-1 C.5.
        const auto& request = transaction.request;
        return session_.respond(transaction, sip::Draft::response(request.message, request.flow, 503, session_.unique())
                                                 .add("Retry-After", Seconds{7200}));
    }
    session_.answer_routinely(transaction);
}

void Network::reset() {
    record().step("reset the UE");
    upper_.perform({.action = Action::reset});
    session_.switchboard().transport().catch_up();
    last_reset_ = Clock::now();
    session_.forget_peer();
    registrar_.forget();
}

Subscribe* Network::await_reaction(Action action, const std::string& what, const Notifier::Wanted& wanted) {
    upper_.start({.action = action});
    // The message may come before the action is over, and the action may be waiting for the answer to it.
    Subscribe* subscribe = nullptr;
    try {
        subscribe =
            notifier_.await(upper_.is_person() ? "" : what, std::nullopt, wanted, [this] { return upper_.is_over(); });
    } catch (...) {
        // The case is over without the message, so the question is withdrawn.
        if (upper_.is_person()) upper_.abandon();
        throw;
    }
    if (subscribe == nullptr) {
        upper_.require(action, upper_.finish());
        subscribe = notifier_.await(what, Clock::now() + timers().action, wanted);
    }
    upper_.saw_reaction();
    return subscribe;
}

SubscribeRequest Network::expect_subscribe() {
    record().step("switch the UE on; it subscribes");
    const auto since = Clock::now();
    notifier_.set_open(true);
    auto* subscribe = await_reaction(Action::subscribe, "the UE's SUBSCRIBE",
                                     [](const Subscribe& other) { return other.kind == Subscribe::Kind::initial; });
    if (subscribe == nullptr) end_without_subscribe(since);
    return {notifier_, *subscribe};
}

void Network::end_without_subscribe(TimePoint since) {
    auto& switchboard = session_.switchboard();
    const auto strangers = switchboard.unknown_identities();
    std::string reason;
    if (!strangers.empty()) {
        reason = fmt::format("a UE used the identity {}, which is not in the PIXIT; expected {}",
                             join(strangers, " and "), subscriber().identity);
    } else if (session_.blame_unreadable_bytes(since); !session_.has_heard_peer()) {
        reason = fmt::format(
            "no SIP came from the UE within {}; mwispec listened on {} over {}, which must be the "
            "UE's outbound proxy",
            format_duration(timers().action), to_string(switchboard.transport().local()),
            upper_case(to_string(session_.pixit().iut.transport)));
    } else if (gatekeeper_.has_open_challenge()) {
        reason = "the UE did not answer the digest challenge; give it the subscriber's username and password";
    } else {
        notifier_.judge_stale_subscribes();
        const auto* hint = notifier_.last_since(since) ? "" : "check that MWI subscription is switched on in the UE";
        record().stop({Rule::subscribe_missing,
                       "a SUBSCRIBE for message-summary within " + format_duration(timers().action),
                       notifier_.account_since(since, nullptr),
                       {},
                       hint},
                      notifier_.last_since(since));
    }
    if (!switchboard.last_heard()) switchboard.give_up(reason);
    record().inconclusive(reason);
}

SubscribeRequest Network::await_subscribe() {
    const Record::Aside aside(record(), Phase::preamble);
    auto request = expect_subscribe();
    request.require_known_target();
    return request;
}

UeSubscription Network::established_subscription(const Grant& grant) {
    const Record::Aside aside(record(), Phase::preamble);
    auto subscription = await_subscribe().accept(grant);
    if (!subscription.first_notify().expect_ok()) {
        record().inconclusive("the UE did not accept an ordinary NOTIFY; see MWI_U01_006");
    }
    return subscription;
}

SubscribeRequest Network::expect_unsubscribe(UeSubscription& subscription) {
    subscription.await_calm();
    upper_.finish();
    // Afterwards a closed port would not tell a UE that died from one that switched off without unsubscribing.
    const auto departure = sign_of_departure(session_, subscription.dialog());
    record().step("the user ends the subscription; the UE sends Expires 0 in the dialog");
    const auto since = Clock::now();
    auto& dialog = subscription.dialog();
    // A UE that keeps two subscriptions may end either.
    const auto* first = subscription.first_dialog().is_live() ? &subscription.first_dialog() : &dialog;
    auto* subscribe = await_reaction(Action::unsubscribe, "the UE's unsubscribe", [&](const Subscribe& other) {
        return other.kind == Subscribe::Kind::unsubscribe && (other.dialog == &dialog || other.dialog == first);
    });
    if (subscribe != nullptr) return {notifier_, *subscribe};

    session_.blame_unreadable_bytes(since);
    notifier_.require_challenge_answered(since);
    if (departure) record().inconclusive(*departure);
    const auto last = notifier_.last_since(since);
    record().stop(
        {Rule::unsubscribe_missing,
         "a SUBSCRIBE with Expires 0 in the same dialog within " + format_duration(timers().action),
         registrar_.was_deregistered(since) && !last ? "only a de-REGISTER" : notifier_.account_since(since, &dialog)},
        last);
}

std::optional<UeSubscription> Network::expect_reg_subscription() {
    record().step("the UE subscribes to its registration state");
    auto& dialogs = notifier_.dialogs();
    const auto find = [&] {
        return std::find_if(dialogs.begin(), dialogs.end(),
                            [](auto& d) { return d.package() == Package::reg && d.is_live(); });
    };
    if (notifier_.wait("the SUBSCRIBE for reg", Clock::now() + timers().action,
                       [&] { return find() != dialogs.end(); })) {
        return UeSubscription(notifier_, *find());
    }
    record().report({Rule::reg_subscribe_missing,
                     "a SUBSCRIBE with Event: reg within " + format_duration(timers().action), "none"});
    return std::nullopt;
}

void Network::expect_display(const Notify& notify, Rule rule) {
    display_.expect(notify.body(), rule);
}

void Network::end_subscriptions() {
    std::vector<const sip::ClientTransaction*> open;
    const auto all_over = [&] { return std::all_of(open.begin(), open.end(), [](auto* t) { return t->is_over(); }); };
    const auto await_responses = [&] {
        for (auto& dialog : notifier_.dialogs()) {
            for (const auto& sent : dialog.notifies()) {
                if (!sent.judged) open.push_back(&sent.transaction);
            }
        }
        return session_.wait("the response to NOTIFY", Clock::now() + session_.brief(), all_over);
    };
    record().step("end the subscriptions");
    const bool responsive = await_responses();
    for (auto& dialog : notifier_.dialogs()) {
        if (!dialog.is_live() || dialog.refusal()) continue;
        dialog.notify({.body = "", .ending = "reason=noresource", .traffic = sip::Traffic::background});
    }
    if (responsive) await_responses();
}

void Network::review_other_notifies() {
    const auto is_superseded = [this](const NotifierDialog& dialog) {
        return std::any_of(notifier_.dialogs().begin(), notifier_.dialogs().end(), [&](const NotifierDialog& other) {
            return other.package() == dialog.package() && other.created() > dialog.created();
        });
    };
    for (auto& dialog : notifier_.dialogs()) {
        for (const auto& sent : dialog.notifies()) {
            const auto& transaction = sent.transaction;
            if (sent.judged || transaction.traffic == sip::Traffic::background) continue;
            session_.judge_responses(transaction, Weight::supporting);
            const auto* response = transaction.is_answered() ? &transaction.finals.front() : nullptr;
            const auto status = response != nullptr ? response->message.status() : 0;
            // The close of a connection may have crossed it, and here it is not sent again.
            if (response == nullptr && transaction.failure && !transaction.is_undeliverable()) continue;
            if (status == 200 || status == 401 || (status == 481 && is_superseded(dialog))) continue;
            record().report({Rule::final_notify_refused, "200 OK to NOTIFY",
                             response != nullptr ? status_of(response->message)
                                                 : "no response within " + format_duration(session_.brief())},
                            response != nullptr ? response->trace_index : EventIndex{});
        }
    }
}

void Network::postamble() {
    notifier_.set_open(false);
    upper_.abandon();
    if (!session_.is_flooded() && !notifier_.dialogs().empty()) {
        tidy([this] {
            end_subscriptions();
            review_other_notifies();
        });
    }
    // A flood may first be seen while the reset is under way, and must not cut it short.
    tidy([this] { reset(); });
    tidy([this] { upper_.finish(); });
}

}  // namespace mwispec::roles
