#pragma once

#include "harness/roles/ue/notifier.hpp"

namespace mwispec::roles {

/// A NOTIFY that the tester has sent, and what a script expects of the UE's response.
class Notify {
public:
    Notify(Notifier& notifier, NotifierDialog& dialog, SentNotify& sent)
        : notifier_(notifier), dialog_(&dialog), sent_(&sent) {}

    /// A well-formed 200; another status breaks `rule`. Returns whether it came.
    bool expect_ok(rules::Rule rule = rules::Rule::notify_refused);
    /// For a NOTIFY of no subscription.
    void expect_refusal();
    void expect_same_answer_again();

    std::string_view body() const { return sent_->transaction.request.body(); }
    TimePoint sent() const { return sent_->transaction.sent; }
    /// When the final response came, if it has.
    std::optional<TimePoint> answered() const {
        return sent_->transaction.is_answered() ? std::optional{sent_->transaction.finals.front().at} : std::nullopt;
    }

private:
    /// Null after a time-out, which has been reported.
    const sip::Received* await_response();
    bool await_final();
    bool send_with_credentials(const sip::Message& challenge);
    bool send_in_replacement();

    Notifier& notifier_;
    NotifierDialog* dialog_;
    SentNotify* sent_;
    bool follows_replacement_ = false;
};

}  // namespace mwispec::roles
