#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const UeCase u01_005{
    {.id = "MWI_U01_005",
     .title = "The UE unsubscribes",
     .purpose = "When the user ends the service, the UE sends a SUBSCRIBE with Expires 0 in the dialog.",
     .clauses = {"TS 102 891-2 5.2.1", "TS 24.606 4.7.2.1", "RFC 3265 3.1.4.3"},
     .reading = "A de-REGISTER may come at any point. The answer to the final NOTIFY is not in the chart, so it can "
                "only cause a warning.",
     .waits = Waits::settle},
    [](Network& te) {
        const auto subscribe = te.expect_subscribe();
        subscribe.require_known_target();
        auto subscription = subscribe.accept();

        const auto unsubscribe = te.expect_unsubscribe(subscription);
        unsubscribe.expect_expires_and_accept();
        unsubscribe.accept_again();
    }};

}  // namespace mwispec::purposes
