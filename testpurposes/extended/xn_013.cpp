#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_013{
    {.suite = Suite::extended,
     .id = "MWI_XN_013",
     .title = "A burst of deposits ends on the right state",
     .purpose = "After several deposits in a row the last NOTIFY counts them all, and no two came within a second.",
     .clauses = {"RFC 3842 3.11", "RFC 3842 3.8"},
     .reading = "The rate is a SHOULD, so exceeding it is a warning. A wrong final state fails.",
     .waits = Waits::silence},
    [](Scscf& te) {
        static constexpr unsigned burst = 3;
        const auto counts_all = [](const Notification& notify) {
            return notify.says_waiting() && notify.new_messages().value_or(burst) >= burst;
        };
        te.mailbox().start_empty();
        auto& subscription = te.established_subscription();

        te.settle();
        for (unsigned deposits = 0; deposits < burst; ++deposits) te.mailbox().deposit();
        subscription.expect_change_or_refresh(counts_all).expect_waiting();
        subscription.expect_calm_ending(counts_all);
    }};

}  // namespace mwispec::purposes
