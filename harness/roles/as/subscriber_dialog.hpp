#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "harness/roles/as/exchange.hpp"
#include "harness/roles/as/notification.hpp"
#include "harness/rules/checks.hpp"

namespace mwispec::roles {

/// A server counts in whole seconds, and may round at both ends.
inline constexpr Seconds expires_rounding{2};

/// What the tester does with the first NOTIFY that is not `pending`, and with any that overlap it.
enum class NotifyAnswer { accept, refuse, redirect, ignore };

struct SubscribeOptions {
    std::optional<Seconds> expires = Seconds{7200};
    std::string event{rules::summary_event};
    std::optional<std::string> accept{rules::summary_media_type};
    std::string from;      ///< Empty: the subscriber.
    std::string asserted;  ///< Empty: the identity in From.
    std::string to;        ///< Empty: the subscriber's mailbox.
    int device = 1;
    sip::Spelling spelling = sip::Spelling::plain;
    NotifyAnswer answer = NotifyAnswer::accept;
    Challenges challenges = Challenges::answer;
};

/// The subscriber's side of one subscription. It keeps the dialog, answers each NOTIFY, and applies the rules that
/// hold for every subscription, whatever the purpose.
class SubscriberDialog {
public:
    enum class Standing {
        requested,
        live,
        over,      ///< The AS refused or terminated it.
        abandoned  ///< The tester did not accept a NOTIFY.
    };

    SubscriberDialog(Access& access, Mailbox& mailbox, SubscribeOptions options);

    void send_subscribe(std::optional<Seconds> expires);
    /// Follows challenges and a 423.
    const sip::Received& await_response();
    sip::ClientTransaction& last_transaction() { return exchange_->transaction(); }

    bool has_call_id(const sip::Message& notify) const;
    bool has_tag(const sip::Message& notify) const;
    void take_notify(sip::ServerTransaction& transaction);

    const SubscribeOptions& options() const { return options_; }
    Standing standing() const { return standing_; }
    bool is_established() const { return dialog_.remote_tag.has_value(); }
    std::optional<Seconds> asked() const { return asked_; }
    Seconds granted() const { return granted_; }
    /// The latest moment at which the AS can hold that it ends.
    TimePoint expiry() const { return lifetime_.since + lifetime_.length; }
    /// Those of the subscription, in the order of their CSeq.
    const std::deque<Notification>& notifications() const { return notifications_; }
    /// Those that came after the tester had abandoned it.
    const std::deque<Notification>& unwanted() const { return unwanted_; }
    std::string redirect_target() { return access_.contact("redirected"); }
    /// A NOTIFY came out of order, and got the 500 that RFC 3261 12.2.2 demands.
    bool met_disorder() const { return met_disorder_; }
    /// The first NOTIFY that was not accepted, once the subscription is abandoned.
    const Notification& first_refused() const { return notifications_.at(first_refused_); }
    bool holds_answers() const { return !held_.empty(); }
    bool refusal_is_due() const { return holds_answers() && options_.answer != NotifyAnswer::ignore; }
    /// Answers the NOTIFYs that are held. Any that comes from now on is unwanted.
    void release_answers();
    /// Stops answering as `SubscribeOptions::answer` says, and takes the subscription for live.
    void resume();
    /// Where no response came, a NOTIFY still shows a subscription that has to be ended (RFC 3265 3.3.4).
    void establish_by_notify();

private:
    struct Lifetime {
        TimePoint since;
        Seconds length{0};
    };

    void fill(sip::Draft& draft) const;
    void take_response(const sip::Received& response);
    void take_acceptance(const sip::Received& response);
    bool was_overtaken(const sip::Received& notify) const;
    void answer(sip::ServerTransaction& transaction, const Notification& notification);
    void respond(sip::ServerTransaction& transaction, NotifyAnswer answer);
    void judge_waiting(const std::optional<Lifetime>& earlier);
    void judge(const Notification& notification, const std::optional<Lifetime>& earlier);
    void judge_expires(const Notification& notification, const std::optional<Lifetime>& earlier);
    bool follows_only_pending() const;
    Seconds most_left_of(const Lifetime& lifetime) const;
    rules::DialogExpectation expectation();
    void report_after_end(const Notification& notification);

    Access& access_;
    Session& session_;
    Mailbox& mailbox_;
    SubscribeOptions options_;
    std::string contact_;
    sip::Dialog dialog_;
    std::optional<Exchange> exchange_;
    bool awaiting_response_ = false;
    bool met_disorder_ = false;
    TimePoint last_subscribe_;
    std::optional<Seconds> asked_;
    Seconds granted_{0};
    Seconds longest_grant_{0};
    Lifetime lifetime_;
    Standing standing_ = Standing::requested;
    std::deque<Notification> notifications_;
    std::deque<Notification> unwanted_;
    std::size_t judged_ = 0;
    std::size_t first_refused_ = 0;
    std::vector<sip::ServerTransaction*> held_;
    TimePoint released_;
};

}  // namespace mwispec::roles
