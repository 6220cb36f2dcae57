#pragma once

#include <functional>
#include <optional>
#include <string>

#include "harness/roles/as/subscriber_dialog.hpp"

namespace mwispec::roles {

/// The steps that a script takes on one subscription to the AS. A step that the chart cannot go on from ends the case.
class Subscription {
public:
    using Wanted = std::function<bool(const Notification&)>;

    /// Sends the SUBSCRIBE.
    Subscription(Access& access, Mailbox& mailbox, const SubscribeOptions& options);

    void refresh();
    void refresh_too_late();
    void unsubscribe();
    void expect_retransmission_absorbed();

    /// Any 2xx.
    void expect_accepted();
    /// Any other status breaks `rule`; a 2xx is described with `hint`. Returns whether it was a 2xx.
    bool expect_response(int status, rules::Rule rule, const std::string& hint = {});
    /// Either outcome is allowed, though a refusal with another status than `proper` breaks `rule`.
    bool is_accepted_or_refused_with(int proper, rules::Rule rule);
    bool is_accepted();
    void expect_grant_of_at_most(Seconds limit, rules::Rule rule);

    /// The next NOTIFY, in whatever state.
    const Notification& expect_notify();
    /// The same, and then the one that ends `pending`, should that come.
    void expect_notify_of_state();
    /// The next that is not `pending`. A subscription that is terminated by then makes the case inconc.
    const Notification& expect_authorised();
    /// The same, where the purpose demands `active`.
    const Notification& expect_active();
    const Notification& expect_terminated();
    /// The first NOTIFY after the last change of the mailbox that is `wanted`; others may come before it.
    const Notification& expect_change(const Wanted& wanted);
    /// Where notifying is only recommended: without such a NOTIFY it warns, refreshes and returns the answer to that.
    const Notification& expect_change_or_refresh(const Wanted& wanted);

    /// Until the final NOTIFY has been answered, or timers.expiry-grace after expiry.
    void wait_until_expired();
    void expect_expiry_announced();
    /// For the NOTIFY that was ignored: it is sent again over UDP, until the AS gives up.
    void expect_retransmissions_until_time_out();
    /// For timers.silence after a change of the mailbox, no new NOTIFY comes: one that does breaks `rule`.
    void expect_silence(rules::Rule rule);
    /// Nor has one come since expect_silence() returned.
    void expect_still_silent();
    /// For purposes that bind a NOTIFY without demanding one. It waits for at most timers.silence.
    void await_any_notify_of_change();
    /// Whatever comes within timers.silence, or when the subscription is then ended, gives nothing away.
    void expect_nothing_disclosed();
    /// Watches a little longer; the last summary is `wanted` and counts no more than was deposited, and no two
    /// NOTIFYs came within a second.
    void expect_calm_ending(const Wanted& wanted);

    /// Unsubscribes, if there is anything to end. The postamble does so for a script that has not.
    void end();
    SubscriberDialog& dialog() { return dialog_; }

private:
    const sip::Received& await_response();
    void require_live();
    void require_not_ended();
    void require_order();
    [[noreturn]] void end_as_too_short();
    void send_in_dialog(std::string name, std::optional<Seconds> expires);
    const Notification* await(const std::string& what, Millis limit, const Wanted& wanted);
    const Notification* await_end_of_pending();
    const Notification& await_decision();
    const Notification* await_change(const Wanted& wanted);
    const Notification* find_unwanted(rules::Rule rule) const;
    void report_unwanted(rules::Rule rule);
    bool refusal_was_lost(TimePoint by);
    bool crossed_refusal(const Notification& notification);

    Access& access_;
    Session& session_;
    Mailbox& mailbox_;
    SubscriberDialog dialog_;
    std::string request_name_ = "SUBSCRIBE";
    const sip::Received* response_ = nullptr;
    TimePoint requested_;
    std::size_t next_ = 0;
    std::size_t excused_ = 0;
    std::optional<rules::Rule> silence_kept_;
    bool was_pending_ = false;
};

}  // namespace mwispec::roles
