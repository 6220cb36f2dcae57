#include "harness/roles/ue/notifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "harness/base/text.hpp"
#include "harness/roles/core/routine.hpp"
#include "harness/roles/ue/reginfo.hpp"
#include "harness/rules/summary.hpp"

namespace mwispec::roles {
namespace {

using Kind = Subscribe::Kind;

constexpr std::size_t max_subscribes = 60;
constexpr Seconds reg_lifetime{600'000};

/// Generous, so that a misspelt Event becomes a finding and is not passed over as some other package.
bool is_meant_for_summary(const sip::Message& request) {
    const auto event = lower(request.value("event"));
    const auto mentions = [](const std::string& text, std::string_view word) {
        return text.find(word) != std::string::npos;
    };
    if (event.empty() || mentions(event, "summary") || mentions(event, "mwi")) return true;
    const auto accepted = request.list("accept");
    return accepted.size() == 1 && mentions(lower(accepted.front()), "message-summary");
}

bool can_make_dialog(const sip::Message& request) {
    return !request.call_id().empty() && request.cseq().number && sip::parse_uri(request.from().uri) &&
           sip::parse_uri(request.to().uri) && sip::contact_of(request);
}

sip::Draft bad_event(const Subscribe& subscribe, std::string_view to_tag) {
    auto refusal = sip::Draft::response(subscribe.message(), subscribe.transaction.request.flow, 489, to_tag);
    return refusal.add("Allow-Events", served_events);
}

std::string describe(const Subscribe& subscribe, const NotifierDialog* dialog) {
    const auto& request = subscribe.message();
    const bool same_call = dialog != nullptr && request.call_id() == dialog->call_id();
    switch (subscribe.kind) {
        case Kind::initial:
            if (dialog == nullptr) return "a new SUBSCRIBE";
            return same_call ? "a SUBSCRIBE with the old Call-ID and no To tag" : "a SUBSCRIBE with a new Call-ID";
        case Kind::fetch:
            return same_call ? "Expires 0 without the dialog's To tag"
                             : "a SUBSCRIBE with Expires 0 outside any dialog";
        case Kind::refresh:
            return fmt::format(
                "a SUBSCRIBE in {} dialog with {}", same_call ? "the same" : "another",
                request.find("expires") != nullptr ? "Expires " + excerpt(request.value("expires")) : "no Expires");
        case Kind::unsubscribe:
            return same_call ? "an unsubscribe" : "an unsubscribe in another dialog";
        case Kind::stale_dialog:
            return "a SUBSCRIBE with a To tag that belongs to no dialog";
        default:
            return fmt::format("a SUBSCRIBE for the event {}", excerpt(event_of(request), 40));
    }
}

}  // namespace

bool Subscribe::is_about_summary() const {
    return is_for_summary() || (kind == Kind::stale_dialog && event_of(message()) != reg_event);
}

std::string summary_for(const config::Subscriber& subscriber, bool waiting, std::string_view lines) {
    return fmt::format("Messages-Waiting: {}\r\nMessage-Account: {}\r\n{}", waiting ? "yes" : "no", subscriber.identity,
                       lines);
}

Notifier::Notifier(Downlink& downlink, Registrar& registrar, Gatekeeper& gatekeeper)
    : downlink_(downlink), session_(downlink.session()), registrar_(registrar), gatekeeper_(gatekeeper) {}

NotifierDialog* Notifier::dialog_of(const sip::Message& request) {
    const auto& tag = request.to().tag;
    if (tag.empty() || session_.is_from_earlier_case(tag)) return nullptr;
    for (auto& dialog : dialogs_) {
        if (iequals(dialog.local_tag(), tag)) return &dialog;
    }
    for (auto& dialog : dialogs_) {
        if (dialog.call_id() == request.call_id()) return &dialog;
    }
    return nullptr;
}

Subscribe Notifier::classify(sip::ServerTransaction& transaction) {
    const auto& request = transaction.request.message;
    auto* dialog = dialog_of(request);
    const bool ending = request.seconds("expires") == Seconds{0};
    const bool for_reg = event_of(request) == reg_event;
    const bool in_reg_dialog = dialog != nullptr && dialog->package() == Package::reg;
    if (!for_reg && !is_meant_for_summary(request)) return {transaction, Kind::other_event};
    if (dialog == nullptr && !request.to().tag.empty()) return {transaction, Kind::stale_dialog};
    if (dialog != nullptr && for_reg != in_reg_dialog) return {transaction, Kind::other_event};
    if (for_reg) return {transaction, Kind::reg, dialog};
    if (dialog != nullptr) return {transaction, ending ? Kind::unsubscribe : Kind::refresh, dialog};
    return {transaction, ending ? Kind::fetch : Kind::initial};
}

void Notifier::take_subscribe(sip::ServerTransaction& transaction) {
    auto subscribe = classify(transaction);
    const bool served = subscribe.kind <= Kind::reg;
    if (!open_ && subscribe.dialog == nullptr) return session_.answer_routinely(transaction);
    if (served) judge(subscribe);
    if (transaction.response) return;

    const bool guarded =
        session_.pixit().registrar.challenge == config::Challenge::all && downlink_.topology() != Topology::tgpp;
    if (served && guarded && open_ && !gatekeeper_.admit(transaction)) return;
    if (subscribe.kind == Kind::other_event && dialog_of(subscribe.message()) != nullptr) {
        // RFC 3265 lets subscriptions share a dialog, and a 481 would end the one that is being tested.
        session_.respond(transaction, bad_event(subscribe, session_.unique()));
    } else if (!served) {
        session_.answer_routinely(transaction);
    }
    if (!served && history_.size() >= max_subscribes / 2) return;

    auto& kept = history_.emplace_back(subscribe);
    if (served && !(wanted_ && wanted_(kept))) answer(kept);
    const auto recent = std::count_if(history_.begin(), history_.end(), [&](const Subscribe& other) {
        return other.arrived() + Seconds{10} > kept.arrived();
    });
    if (static_cast<std::size_t>(recent) > max_subscribes) {
        session_.end_in_flood(fmt::format("{} SUBSCRIBEs within 10 s", recent));
    }
}

void Notifier::judge(const Subscribe& subscribe) {
    auto& transaction = subscribe.transaction;
    const auto& request = subscribe.message();
    auto& record = session_.record();
    const bool tgpp = downlink_.topology() == Topology::tgpp;
    const bool tested = subscribe.is_for_summary() || tgpp;
    const auto weight = tested ? Weight::decisive : Weight::supporting;
    transaction.traffic = tested ? sip::Traffic::foreground : sip::Traffic::background;

    session_.judge_request(transaction, weight);
    if (subscribe.is_for_summary()) record.report(rules::check_subscribe(request), subscribe.trace_index());
    if (subscribe.dialog != nullptr) subscribe.dialog->take_request(transaction.request, weight);
    if (tgpp && subscribe.dialog == nullptr) judge_tgpp(subscribe);

    if (subscribe.is_for_summary() && event_of(request) != rules::summary_event) {
        session_.respond(transaction, bad_event(subscribe, session_.unique()));
    } else if (subscribe.dialog == nullptr && !can_make_dialog(request)) {
        session_.respond(transaction, 400);
    }
    if (tested && transaction.response) {
        record.inconclusive("the UE's SUBSCRIBE is too faulty to be accepted; see the findings");
    }
}

void Notifier::judge_tgpp(const Subscribe& subscribe) {
    // The rows refer to what the 200 for REGISTER said, so without it they cannot be checked.
    if (registrar_.bindings().empty()) {
        if (!subscribe.transaction.response) session_.respond(subscribe.transaction, 403);
        session_.record().inconclusive("the UE subscribed without being registered, which this test presupposes");
    }
    const auto check =
        subscribe.is_about_summary() ? rules::check_tgpp_summary_subscribe : rules::check_tgpp_reg_subscribe;
    session_.record().report(check(subscribe.message(), registrar_.tgpp_context(subscribe.transaction.request.flow)),
                             subscribe.trace_index());
}

void Notifier::judge_stale_subscribes() {
    for (const auto& subscribe : history_) {
        if (subscribe.kind != Kind::stale_dialog || !subscribe.is_about_summary()) continue;
        session_.judge_request(subscribe.transaction, Weight::decisive);
        session_.record().report(rules::check_subscribe(subscribe.message()), subscribe.trace_index());
        if (downlink_.topology() == Topology::tgpp) judge_tgpp(subscribe);
    }
}

void Notifier::answer(Subscribe& subscribe) {
    auto& transaction = subscribe.transaction;
    for (const auto& dialog : dialogs_) {
        if (dialog.refusal() && dialog.call_id() == subscribe.message().call_id()) {
            return session_.respond(transaction, *dialog.refusal());
        }
    }
    if (subscribe.dialog != nullptr && subscribe.dialog->ended()) return session_.respond(transaction, 481);
    if (subscribe.is_for_summary()) return accept_again(subscribe);
    const bool tgpp = downlink_.topology() == Topology::tgpp;
    accept(subscribe, {.at_most = reg_lifetime, .order = tgpp ? NotifyOrder::postponed : NotifyOrder::after_response});
}

NotifierDialog& Notifier::accept(Subscribe& subscribe, const Grant& grant) {
    auto& transaction = subscribe.transaction;
    const bool for_summary = subscribe.is_for_summary();
    if (for_summary) usual_grant_ = {.at_most = grant.at_most, .state = grant.state};
    if (transaction.response && subscribe.dialog == nullptr) {
        session_.record().inconclusive("the UE's SUBSCRIBE came too soon to be taken as the awaited one");
    }
    if (transaction.response) return *subscribe.dialog;

    const bool initial = subscribe.dialog == nullptr;
    if (initial) {
        subscribe.dialog = &dialogs_.emplace_back(downlink_, registrar_, transaction.request,
                                                  for_summary ? Package::summary : Package::reg);
        subscribe.dialog->set_state(grant.state.empty() ? summary_for(session_.subscriber(), false) : grant.state);
    }
    auto& dialog = *subscribe.dialog;
    dialog.grant(std::min(subscribe.asked(), grant.at_most), transaction);
    if (grant.order == NotifyOrder::before_response) {
        // A UE may hold the NOTIFY until the response comes, so this wait is short and decides nothing.
        const auto& early = dialog.first_notify().transaction;
        session_.wait("the response to NOTIFY", Clock::now() + session_.brief() / 2, [&] { return early.is_over(); });
    }
    dialog.send_acceptance(transaction, grant.status);

    if (dialog.lifetime() == Seconds{0}) {
        dialog.notify({.ending = "reason=timeout", .traffic = transaction.traffic});
    } else if (!initial || grant.order == NotifyOrder::after_response) {
        dialog.notify({.traffic = transaction.traffic});
    } else {
        // The UE may wait for this NOTIFY before it goes on, so it is never held back for long. The one for reg comes
        // last in test 8.30, and has the other two to wait for.
        const auto delay = session_.timers().settle + (for_summary ? Millis{0} : session_.brief());
        session_.schedule(Clock::now() + delay, [&dialog] { dialog.first_notify(); });
    }
    return dialog;
}

Subscribe* Notifier::await(const std::string& what, std::optional<TimePoint> deadline, const Wanted& wanted,
                           const Session::Condition& over) {
    // A thread that wakes late also sees what came after the deadline, which must not count.
    const auto in_time = [&](const Subscribe& other) {
        return (!deadline || other.arrived() <= *deadline) && wanted(other);
    };
    Subscribe* found = nullptr;
    auto unseen = next_;
    const auto done = [&] {
        for (; found == nullptr && unseen < history_.size(); ++unseen) {
            if (in_time(history_[unseen])) found = &history_[unseen];
        }
        return found != nullptr || (over && over());
    };
    // The filter refers to the caller's variables, so it must not outlive this call, however that ends.
    const std::unique_ptr<Wanted, void (*)(Wanted*)> forget(&(wanted_ = in_time), [](Wanted* filter) { *filter = {}; });
    wait(what, deadline, done);
    if (found == nullptr) return nullptr;
    next_ = unseen;
    session_.record().claim(found->trace_index());
    return found;
}

bool Notifier::wait(const std::string& what, std::optional<TimePoint> deadline, const Session::Condition& done) {
    return session_.wait(what, deadline, [&] {
        for (auto& dialog : dialogs_) dialog.answer_challenges();
        return done();
    });
}

void Notifier::answer_the_unanswered() {
    for (auto& subscribe : history_) {
        if (subscribe.transaction.response) continue;
        if (subscribe.dialog != nullptr) {
            answer(subscribe);
        } else {
            session_.answer_routinely(subscribe.transaction);
        }
    }
}

std::string Notifier::account_since(TimePoint since, const NotifierDialog* dialog) const {
    constexpr std::size_t most_told = 3;
    std::vector<std::string> told;
    for (const auto& subscribe : history_) {
        const bool beside_the_point =
            dialog != nullptr && !subscribe.is_about_summary() && subscribe.message().call_id() != dialog->call_id();
        if (subscribe.arrived() <= since || beside_the_point || told.size() == most_told) continue;
        told.push_back(describe(subscribe, dialog));
        if (dialog == nullptr || dialog->lifetime() > session_.timers().short_expires) continue;
        told.back() += fmt::format(", {} {} expiry", span_between(subscribe.arrived(), dialog->expiry()),
                                   subscribe.arrived() < dialog->expiry() ? "before" : "after");
    }
    return told.empty() ? "no SUBSCRIBE" : join(told, "; then ");
}

EventIndex Notifier::last_since(TimePoint since) const {
    const auto last = std::find_if(history_.rbegin(), history_.rend(), std::mem_fn(&Subscribe::is_about_summary));
    return last != history_.rend() && last->arrived() > since ? last->trace_index() : EventIndex{};
}

}  // namespace mwispec::roles
