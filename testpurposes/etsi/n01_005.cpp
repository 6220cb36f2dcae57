#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase n01_005{
    {.id = "MWI_N01_005",
     .title = "The first NOTIFY is active and gives the time left",
     .purpose = "The NOTIFY that follows a new subscription has the state active, with an expires parameter.",
     .clauses = {"TS 102 891-2 5.2.2", "TS 24.606 4.7.2.5", "RFC 3265 3.2.2"},
     .reading = "The purpose's NOTIFY also says Messages-Waiting: yes, so a message is deposited first. Where none can "
                "be, a no is inconclusive."},
    [](Scscf& te) {
        te.mailbox().start_with();

        auto& subscription = te.subscribe();
        subscription.expect_accepted();
        const auto& notify = subscription.expect_active();
        notify.expect_expires();
        notify.expect_waiting();
    }};

}  // namespace mwispec::purposes
