#include "harness/roles/ue/notifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "harness/base/text.hpp"
#include "harness/roles/core/routine.hpp"

namespace mwispec::roles {
namespace {

constexpr std::size_t max_subscribes = 60;
constexpr Seconds reg_lifetime{600'000};

}  // namespace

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

void Notifier::take_subscribe(sip::ServerTransaction& transaction) {
    auto subscribe = classify(transaction, dialog_of(transaction.request.message));
    const bool served = subscribe.kind <= Subscribe::Kind::reg;
    if (!open_ && subscribe.dialog == nullptr) return session_.answer_routinely(transaction);
    if (subscribe.dialog == nullptr && subscribe.is_about_summary()) judge_retry(subscribe);
    if (served) judge(subscribe);
    if (transaction.response) return;

    const bool guarded =
        session_.pixit().registrar.challenge == config::Challenge::all && downlink_.topology() != Topology::tgpp;
    if (served && guarded && open_ && !gatekeeper_.admit(transaction)) return challenged_.push_back(subscribe);
    if (!served) turn_away(subscribe);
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

void Notifier::refuse_event(const Subscribe& subscribe) {
    auto refusal =
        sip::Draft::response(subscribe.message(), subscribe.transaction.request.flow, 489, session_.unique());
    session_.respond(subscribe.transaction, refusal.add("Allow-Events", served_events));
}

void Notifier::turn_away(const Subscribe& subscribe) {
    // RFC 3265 lets subscriptions share a dialog, and a 481 would end the one that is being tested.
    if (subscribe.kind == Subscribe::Kind::other_id) return session_.respond(subscribe.transaction, 403);
    if (subscribe.kind == Subscribe::Kind::other_event && dialog_of(subscribe.message()) != nullptr) {
        return refuse_event(subscribe);
    }
    session_.answer_routinely(subscribe.transaction);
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
    if (for_summary) usual_grant_ = {.at_most = grant.at_most, .status = grant.status, .state = grant.state};
    if (transaction.response && subscribe.dialog == nullptr) {
        session_.record().inconclusive("the UE's SUBSCRIBE came too soon to be taken as the awaited one");
    }
    if (transaction.response) return *subscribe.dialog;

    const bool initial = subscribe.dialog == nullptr;
    if (initial) {
        subscribe.dialog = &dialogs_.emplace_back(downlink_, registrar_, transaction.request,
                                                  for_summary ? Package::summary : Package::reg);
        subscribe.dialog->set_state(grant.state.empty() ? summary(false) : grant.state);
    }
    auto& dialog = *subscribe.dialog;
    dialog.grant(std::min(subscribe.asked(), grant.at_most), transaction);
    if (grant.order == NotifyOrder::before_response) {
        // A UE may hold the NOTIFY until the response comes, so this wait is short and decides nothing.
        const auto& early = dialog.first_notify().transaction;
        session_.wait("the response to NOTIFY", Clock::now() + session_.brief() / 2, [&] { return early.is_over(); });
    }
    dialog.send_acceptance(transaction, initial ? grant.status : 200);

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

void Notifier::require_challenge_answered(TimePoint since) {
    for (const auto& challenged : challenged_) {
        const auto answers = [&](const Subscribe& other) {
            return other.arrived() > challenged.arrived() &&
                   other.message().call_id() == challenged.message().call_id();
        };
        if (!challenged.is_for_summary() || challenged.arrived() <= since || has_seen(answers)) continue;
        session_.record().inconclusive(
            "the UE's SUBSCRIBE came, but the UE did not answer its challenge; set registrar.challenge to register");
    }
}

bool Notifier::has_seen(const Wanted& wanted) const {
    return std::any_of(history_.begin(), history_.end(), wanted) ||
           std::any_of(challenged_.begin(), challenged_.end(), wanted);
}

/// TS 34.229-1 A.6.2 names the identity that the UE subscribed from.
std::string Notifier::identity_in_use() const {
    const auto& subscriber = session_.subscriber();
    const auto first = std::find_if(history_.begin(), history_.end(), std::mem_fn(&Subscribe::is_for_summary));
    if (downlink_.topology() != Topology::tgpp || first == history_.end()) return subscriber.identity;
    const auto is_from = [&](const std::string& uri) { return sip::same_uri(uri, first->message().from().uri); };
    const auto alias = std::find_if(subscriber.aliases.begin(), subscriber.aliases.end(), is_from);
    return alias != subscriber.aliases.end() ? *alias : subscriber.identity;
}

std::string Notifier::summary(bool waiting, std::string_view lines) const {
    return fmt::format("Messages-Waiting: {}\r\nMessage-Account: {}\r\n{}", waiting ? "yes" : "no", identity_in_use(),
                       lines);
}

std::string Notifier::account_since(TimePoint since, const NotifierDialog* dialog) const {
    constexpr std::size_t most_told = 3;
    std::vector<std::string> told;
    for (const auto& subscribe : history_) {
        const bool beside_the_point =
            dialog != nullptr && !subscribe.is_about_summary() && subscribe.message().call_id() != dialog->call_id();
        if (subscribe.arrived() <= since || beside_the_point || told.size() == most_told) continue;
        told.push_back(describe(subscribe, session_.subscriber(), dialog));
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
