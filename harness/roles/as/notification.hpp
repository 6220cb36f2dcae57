#pragma once

#include <optional>
#include <string>

#include "harness/roles/as/mailbox.hpp"
#include "harness/rules/summary.hpp"

namespace mwispec::roles {

enum class SubscriptionState { active, pending, terminated, unreadable };

SubscriptionState state_of(const sip::Message& notify);

/// One NOTIFY from the AS. The rules for every NOTIFY have been applied by the time a script sees it; the expect_
/// members add what a purpose demands of it. They report a breach and return, so that checking goes on.
class Notification {
public:
    Notification(Session& session, Mailbox& mailbox, const sip::ServerTransaction& transaction);

    void expect_expires() const;
    void expect_reason_timeout() const;
    void expect_summary() const;
    /// A server that had a state to give in `earlier` still has one.
    void expect_summary_as_in(const Notification& earlier) const;
    /// "no" fails after a deposit, and is inconc where none could be made.
    void expect_waiting() const;
    /// Agrees with whatever is known about the mailbox.
    void expect_mailbox_state() const;
    /// The same, where the NOTIFY may lack a body at the cost of a warning.
    void expect_fetched_state() const;
    void expect_account() const;
    void expect_new_message(MessageClass message_class) const;
    void expect_urgent_message(MessageClass message_class) const;
    void expect_header_block() const;
    /// For the first NOTIFY that gives the state.
    void expect_no_header_block() const;
    void expect_higher_count_than(const Notification& earlier) const;
    /// At most `added` header blocks, and none that `earlier` already had.
    void expect_only_new_headers(const Notification& earlier, std::size_t added) const;
    void expect_nothing_disclosed() const;

    SubscriptionState state() const { return state_; }
    bool is_final() const { return state_ == SubscriptionState::terminated; }
    std::optional<Seconds> expires() const;
    bool has_body() const { return !message().body().empty(); }
    bool says_waiting() const { return summary_.waiting == true; }
    bool says_empty() const { return summary_.waiting == false; }
    bool has_header_block() const { return !summary_.blocks.empty(); }
    /// Of all classes; nothing without summary lines.
    std::optional<std::uint64_t> new_messages() const;
    bool shows_more_than(const Notification& earlier) const;
    /// Of the usual class, since the mailbox was emptied.
    bool counts_more_than_deposited() const;

    const sip::ServerTransaction& transaction() const { return transaction_; }
    const sip::Message& message() const { return transaction_.request.message; }
    TimePoint arrived() const { return transaction_.request.at; }
    EventIndex trace_index() const { return transaction_.request.trace_index; }
    /// "Subscription-State: ..." as written, and where.
    std::string state_text() const;
    std::optional<std::size_t> state_line() const { return message().line_of("subscription-state"); }
    /// The body on one line.
    std::string body_text() const;

private:
    void report(const rules::Breach& breach) const;
    /// A breach if a deposit was made; otherwise the case is inconc.
    void report_missing_message(const rules::Breach& breach) const;
    const rules::SummaryLine* line_for(MessageClass message_class) const;
    std::string text_of_line(std::size_t line) const;

    Session& session_;
    Mailbox& mailbox_;
    const sip::ServerTransaction& transaction_;
    sip::Keyword state_header_;
    SubscriptionState state_;
    rules::Summary summary_;
};

}  // namespace mwispec::roles
