#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase n01_010{
    {.id = "MWI_N01_010",
     .title = "A new message causes a NOTIFY",
     .purpose = "After the first NOTIFY, a deposit causes another in the same dialog, with Messages-Waiting: yes.",
     .clauses = {"TS 102 891-2 5.2.2", "TS 24.606 4.7.2.5", "RFC 3842 3.5", "RFC 3842 3.8"},
     .reading = "That NOTIFY must come within timers.state-change; others may come before it. Both need an expires "
                "parameter, and the first must agree with the emptied mailbox.",
     .waits = Waits::settle},
    [](Scscf& te) {
        te.mailbox().start_empty();

        auto& subscription = te.subscribe();
        subscription.expect_accepted();
        const auto& first = subscription.expect_active();
        first.expect_expires();
        first.expect_mailbox_state();

        te.settle();
        te.mailbox().deposit();
        const auto& second = subscription.expect_change(&Notification::says_waiting);
        second.expect_expires();
        second.expect_waiting();
    }};

}  // namespace mwispec::purposes
