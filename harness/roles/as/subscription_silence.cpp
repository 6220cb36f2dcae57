// The steps that watch for no NOTIFY to come, or for none to tell anything.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/base/text.hpp"
#include "harness/roles/as/subscription.hpp"

namespace mwispec::roles {

using rules::Rule;

const Notification* Subscription::find_unwanted(Rule rule) const {
    // Only a refusal forbids even the NOTIFY that announces the end.
    const auto counts = [&](const Notification& n) { return rule == Rule::notify_after_refusal || !n.is_final(); };
    const auto& unwanted = dialog_.unwanted();
    for (auto i = excused_; i < unwanted.size(); ++i) {
        if (counts(unwanted[i])) return &unwanted[i];
    }
    const auto& latest = dialog_.notifications().back();
    return latest.arrived() >= mailbox_.last_change() && !latest.is_final() ? &latest : nullptr;
}

/// Over UDP the AS may not have got the refusal by that time. It then sends the refused NOTIFY again.
bool Subscription::refusal_was_lost(TimePoint by) {
    if (dialog_.standing() != SubscriberDialog::Standing::abandoned) return false;
    const auto& refused = dialog_.first_refused().transaction();
    if (refused.request.flow.protocol != Protocol::udp || !refused.response) return false;
    const auto repeated = [&] { return !refused.repeats.empty() && refused.repeats.back() >= by; };
    return session_.wait("a sign that the response was lost", refused.request.at + 4 * session_.timers().t1, repeated);
}

/// The AS cannot obey a refusal before it has it. What it sent until then comes in less than a round trip, or else
/// before it repeats the refused NOTIFY.
bool Subscription::crossed_refusal(const Notification& notification) {
    if (notification.is_final() || notification.arrived() >= mailbox_.last_change()) return false;
    const auto& refused = dialog_.first_refused().transaction();
    if (!refused.answered) return false;
    const auto is_soon_for = [&](const sip::ClientTransaction& request) {
        // Shorter ones are the noise of the two machines, and no measure of the way between them.
        constexpr Millis least_round_trip{20};
        const auto round_trip = request.is_answered() ? request.finals.front().at - request.sent : Clock::duration{};
        return round_trip >= least_round_trip && notification.arrived() - *refused.answered < round_trip * 3 / 4;
    };
    if (is_soon_for(dialog_.last_transaction()) && is_soon_for(access_.probe())) return true;
    return refusal_was_lost(notification.arrived());
}

void Subscription::expect_silence(Rule rule) {
    auto& record = session_.record();
    for (; excused_ < dialog_.unwanted().size() && crossed_refusal(dialog_.unwanted()[excused_]); ++excused_) {
        record.note("a NOTIFY was sent before the server could have had the refusal, and does not count");
    }
    if (rule == Rule::notify_after_refusal && dialog_.standing() == SubscriberDialog::Standing::over)
        require_not_ended();
    const auto watch = [&] {
        record.step(fmt::format("no NOTIFY for {}", format_duration(session_.timers().silence)));
        return session_.watch("silence", Clock::now() + session_.timers().silence, [&] { return find_unwanted(rule); });
    };
    bool broken = watch();
    if (broken && find_unwanted(rule)->arrived() >= mailbox_.last_change() &&
        refusal_was_lost(mailbox_.last_change())) {
        record.note("the response to the first NOTIFY was lost on the way, so the change is made again");
        session_.watch("settle", Clock::now() + std::max(session_.timers().settle, 8 * session_.timers().t1));
        excused_ = dialog_.unwanted().size();
        mailbox_.deposit();
        broken = watch();
    }
    if (broken) return report_unwanted(rule);
    if (dialog_.standing() == SubscriberDialog::Standing::abandoned && Clock::now() >= dialog_.expiry()) {
        end_as_too_short();
    }
    silence_kept_ = rule;
}

void Subscription::expect_still_silent() {
    if (silence_kept_ && find_unwanted(*silence_kept_) != nullptr) report_unwanted(*std::exchange(silence_kept_, {}));
}

void Subscription::report_unwanted(Rule rule) {
    const auto& notification = *find_unwanted(rule);
    rules::Breach breach{rule, "no further NOTIFY in this dialog", "a new NOTIFY with " + notification.state_text(), 1};
    if (sip::same_uri(notification.message().request_uri(), dialog_.redirect_target())) {
        breach.rule = Rule::notify_redirected;
        breach.actual = "a NOTIFY to the Contact of the 302";
    } else if (dialog_.options().answer == NotifyAnswer::redirect) {
        breach.hint = "TS 24.606 4.9.7.5 makes the 302 count as a 480, which ends the subscription";
    }
    session_.record().report(breach, notification.trace_index());
}

void Subscription::expect_nothing_disclosed() {
    const auto check_all = [this] {
        for (const auto& notification : dialog_.notifications()) notification.expect_nothing_disclosed();
    };
    session_.record().step("nothing about the mailbox is sent");
    session_.watch("silence", std::max(requested_, mailbox_.last_change()) + session_.timers().silence);
    check_all();
    {
        // How the subscription ends is beside the point, but not what its final NOTIFY says.
        const Record::Aside aside(session_.record(), result::Phase::body);
        end();
    }
    check_all();
}

}  // namespace mwispec::roles
