#pragma once

#include <vector>

#include "harness/roles/as/caller.hpp"
#include "harness/roles/as/publisher.hpp"
#include "harness/roles/core/upper_tester.hpp"

namespace mwispec::roles {

/// The subscriber's mailbox as the upper tester works it, and what is therefore known about it.
class Mailbox {
public:
    Mailbox(Access& access, UpperTester& upper);

    /// Preambles. They do what the upper tester can, and a case goes on with less knowledge where it cannot.
    void start_empty();
    void start_with(Deposit deposit = {});
    /// Stimuli. The case is inconc if the upper tester cannot do them.
    void clear();
    void deposit(Deposit deposit = {});
    /// For a case that also means something without the change. Returns whether it was made.
    bool deposit_if_possible() { return try_to_deposit({}).status == upper::Status::done; }

    /// Those deposited since it was last cleared.
    const std::vector<Deposit>& messages() const { return messages_; }
    bool was_cleared() const { return cleared_; }
    TimePoint last_change() const { return last_change_; }
    /// When the first of messages() was begun.
    TimePoint first_deposit() const { return filled_since_; }
    /// Voice, unless the PIXIT leaves that out.
    MessageClass usual_class() const;
    /// Ends the case as inconc, for want of the deposit that start_with() could not make.
    void require_deposit();

    Caller& caller() { return caller_; }
    Publisher& publisher() { return publisher_; }

private:
    config::DriverKind driver() const { return session_.pixit().upper_tester.driver; }
    upper::Outcome try_to_clear();
    upper::Outcome try_to_deposit(Deposit deposit);
    upper::Outcome act_over_sip(const upper::Request& request, const std::function<void()>& act);

    Session& session_;
    UpperTester& upper_;
    Publisher publisher_;
    Caller caller_;
    std::vector<Deposit> messages_;
    bool cleared_ = false;
    TimePoint last_change_;
    TimePoint filled_since_;
    upper::Outcome first_deposit_{upper::Status::unsupported, {}};
};

}  // namespace mwispec::roles
