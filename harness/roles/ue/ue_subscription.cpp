#include "harness/roles/ue/ue_subscription.hpp"

#include <fmt/core.h>

#include "harness/roles/core/addresses.hpp"
#include "harness/roles/core/routine.hpp"

namespace mwispec::roles {
namespace {

using rules::Rule;

/// More than this, and opening new dialogs is the UE's way of refreshing.
constexpr int max_replacements = 2;

}  // namespace

/// A later subscription replaces this one if the UE ended this one, or made the other too early to be a refresh.
NotifierDialog* UeSubscription::replacement() {
    if (pinned_ || replacements_ >= max_replacements) return nullptr;
    const auto too_early_for_a_refresh = dialog_->created() + Millis{dialog_->lifetime()} * 2 / 5;
    const auto is_to_own_mailbox = [this](const NotifierDialog& dialog) {
        return dialog.package() == Package::reg ||
               names_mailbox_of(dialog.first_subscribe().message.request_uri(), session().subscriber());
    };
    for (auto& other : notifier_.dialogs()) {
        const bool successor = other.package() == dialog_->package() && other.created() > dialog_->created() &&
                               other.is_live() && other.call_id() != dialog_->call_id() && is_to_own_mailbox(other);
        if (successor && (dialog_->ended() || other.created() < too_early_for_a_refresh)) return &other;
    }
    return nullptr;
}

NotifierDialog& UeSubscription::dialog() {
    for (; replacement() != nullptr; ++replacements_) {
        dialog_ = replacement();
        session().record().note("the UE has made a second subscription, and the case follows it");
    }
    return *dialog_;
}

Notify UeSubscription::first_notify() {
    if (dialog_->notifies().empty()) session().record().step("send the first NOTIFY");
    return {notifier_, *dialog_, dialog_->first_notify()};
}

void UeSubscription::await_calm() {
    const auto& first = dialog_->first_notify().transaction;
    notifier_.wait("the response to NOTIFY", first.sent + session().brief(), [&] { return first.is_over(); });
    session().settle();
    // A UE that has ended its first subscription may be about to make the second.
    if (notifier_.wait("a second subscription", Clock::now() + session().brief(), [&] { return dialog().is_live(); }))
        return;
    session().record().inconclusive("the subscription had ended before the purpose was reached: " +
                                    notifier_.account_since(dialog_->created(), dialog_));
}

Notify UeSubscription::notify(std::string body) {
    await_calm();
    session().record().step("send NOTIFY");
    return {notifier_, *dialog_, dialog_->notify({.body = std::move(body)})};
}

Notify UeSubscription::notify_outside_subscription(const std::string& body) {
    await_calm();
    session().record().step("send a NOTIFY that matches no subscription");
    return {notifier_, *dialog_, dialog_->notify_outside(body)};
}

void UeSubscription::shorten_to(Seconds lifetime) {
    await_calm();
    // Well below what is left, or a refresh on the old schedule would look like obedience.
    lifetime = std::min(lifetime, std::chrono::floor<Seconds>(dialog_->expiry() - Clock::now()) / 3);
    if (lifetime < Seconds{1}) session().record().inconclusive("the UE asks for too short a subscription to shorten");
    session().record().step(fmt::format("send NOTIFY with expires={}", lifetime.count()));
    dialog_->shorten(lifetime);
    pinned_ = true;
    if (!Notify(notifier_, *dialog_, dialog_->notify()).expect_ok()) throw CaseEnded{};
}

void UeSubscription::terminate(const std::string& parameters) {
    await_calm();
    session().record().step("send NOTIFY with terminated;" + parameters);
    pinned_ = true;
    Notify notify(notifier_, *dialog_, dialog_->notify({.ending = parameters}));
    notify.expect_ok(Rule::final_notify_refused);
    if (!notify.answered()) throw CaseEnded{};
    // Until it has answered, the UE may not have known.
    ended_ = *notify.answered();
}

bool UeSubscription::is_comeback(const Subscribe& other) {
    return other.kind == Subscribe::Kind::initial &&
           names_mailbox_of(other.message().request_uri(), session().subscriber());
}

Subscribe* UeSubscription::find_refresh() {
    const auto is_refresh = [this](const Subscribe& other) {
        return other.kind == Subscribe::Kind::refresh && other.dialog == dialog_ && !dialog_->ended() &&
               other.arrived() >= dialog_->granted_at();
    };
    for (;;) {
        const auto expiry = dialog().expiry();
        const auto moved = [&] { return replacement() != nullptr || dialog_->expiry() != expiry; };
        if (auto* refresh = notifier_.await("the refresh", expiry + lateness_allowed(), is_refresh, moved))
            return refresh;
        if (!moved()) break;
    }
    notifier_.require_challenge_answered(dialog_->granted_at());
    return nullptr;
}

SubscribeRequest UeSubscription::expect_refresh(Rule rule, const std::string& hint_if_none) {
    session().record().step("the UE refreshes in the dialog, before expiry");
    auto* refresh = find_refresh();
    if (refresh != nullptr && refresh->arrived() <= dialog_->expiry()) return {notifier_, *refresh};

    const auto last = refresh != nullptr ? refresh->trace_index() : notifier_.last_since(dialog_->created());
    if (!last) require_alive(session(), *dialog_);
    const auto hint = refresh != nullptr ? "if the UE cannot cope with so short a lifetime, raise timers.short-expires"
                                         : hint_if_none;
    session().record().conclude(
        {rule,
         fmt::format("a SUBSCRIBE in the same dialog within {}", format_duration(dialog_->lifetime())),
         notifier_.account_since(dialog_->created(), dialog_),
         {},
         hint},
        last);
}

SubscribeRequest UeSubscription::await_refresh() {
    session().record().step("the UE refreshes in the dialog");
    auto* refresh = find_refresh();
    if (refresh == nullptr) {
        session().record().inconclusive(
            fmt::format("the UE never refreshed its subscription ({}), so no refresh could "
                        "be refused; see MWI_U01_003",
                        notifier_.account_since(dialog_->created(), dialog_)));
    }
    pinned_ = true;
    ended_ = refresh->arrived();
    return {notifier_, *refresh};
}

SubscribeRequest UeSubscription::expect_new_subscription() {
    auto& record = session().record();
    record.step("the UE subscribes anew, with another Call-ID");
    const auto limit = session().timers().retry;
    const auto is_old = [this](const Subscribe& other) { return other.message().call_id() == dialog_->call_id(); };
    auto* next = notifier_.await("a new subscription", dialog_->expiry() + limit, [&](const Subscribe& other) {
        if (!is_old(other)) return is_comeback(other);
        const bool asks_for_time = other.kind == Subscribe::Kind::initial || other.kind == Subscribe::Kind::refresh;
        return asks_for_time && other.arrived() > dialog_->expiry() + lateness_allowed();
    });
    if (next != nullptr && !is_old(*next)) return {notifier_, *next};
    if (next != nullptr) {
        record.stop({Rule::expired_call_id, "a new Call-ID and no To tag, since the subscription has expired",
                     fmt::format("the old Call-ID{}, {} after expiry", next->dialog != nullptr ? " and To tag" : "",
                                 span_between(dialog_->expiry(), next->arrived())),
                     next->message().line_of("call-id")},
                    next->trace_index());
    }
    notifier_.require_challenge_answered(ended_);
    require_alive(session(), *dialog_);
    record.stop({Rule::resubscribe_missing,
                 fmt::format("a SUBSCRIBE with a new Call-ID within {} of expiry", format_duration(limit)),
                 notifier_.account_since(ended_, dialog_),
                 {},
                 "if this UE backs off for longer, raise timers.retry"});
}

void UeSubscription::expect_dialog_given_up(Comeback comeback, Seconds not_before) {
    auto& record = session().record();
    record.step("the UE does not use the dialog again");
    const auto end = *dialog_->ended();
    const Subscribe* first_new = nullptr;
    for (;;) {
        // A UE that missed the end gives itself away by the refresh that it had planned.
        auto deadline = std::max(dialog_->expiry() + lateness_allowed(), end + not_before);
        if (first_new == nullptr && comeback != Comeback::optional) {
            deadline = std::max(deadline, end + not_before + session().timers().retry);
        }
        auto* next = notifier_.await("a further SUBSCRIBE", deadline, [&](const Subscribe& other) {
            const bool old = other.message().call_id() == dialog_->call_id();
            if (old) return other.is_for_summary() && other.arrived() > ended_;
            return first_new == nullptr && is_comeback(other) && other.arrived() > end;
        });
        if (next == nullptr) break;
        if (next->message().call_id() == dialog_->call_id()) {
            record.stop({Rule::ended_dialog_used, "a new Call-ID and no To tag, or nothing",
                         notifier_.account_since(next->arrived() - Clock::duration{1}, dialog_),
                         next->message().line_of("call-id")},
                        next->trace_index());
        }
        first_new = next;
        notifier_.accept_again(*next);
    }
    report_comeback(first_new, comeback, not_before);
}

void UeSubscription::report_comeback(const Subscribe* comeback, Comeback wish, Seconds not_before) {
    auto& record = session().record();
    if (comeback == nullptr) {
        require_alive(session(), *dialog_);
        if (wish != Comeback::expected) return;
        return record.report({Rule::no_new_subscription,
                              "a new subscription within " + format_duration(not_before + session().timers().retry),
                              "none"});
    }
    const auto pause = "one after " + span_between(*dialog_->ended(), comeback->arrived());
    if (wish == Comeback::unwanted) {
        record.report({Rule::unwanted_subscription, "no new subscription", pause, 1}, comeback->trace_index());
    } else if (comeback->arrived() < *dialog_->ended() + with_timer_slack(not_before)) {
        record.report({Rule::retry_too_early, "no SUBSCRIBE for " + format_duration(not_before), pause, 1},
                      comeback->trace_index());
    }
}

}  // namespace mwispec::roles
