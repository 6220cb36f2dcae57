#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const UeCase xu_010{
    {.suite = Suite::extended,
     .id = "MWI_XU_010",
     .title = "A 202 is taken as a 200",
     .purpose = "A subscription that is accepted with 202 works like any other: its NOTIFYs are accepted, and it is "
                "refreshed.",
     .clauses = {"RFC 6665 8.3.1"},
     .reading = "Many phones accept any NOTIFY, so only the refresh shows that the subscription is held.",
     .waits = Waits::expiry},
    [](Network& te) {
        auto subscription = te.await_subscribe().accept({.at_most = te.timers().short_expires, .status = 202});
        if (!subscription.first_notify().expect_ok(Rule::accepted_not_ok)) return;

        if (!subscription.notify(te.summary("Voice-Message: 1/0\r\n")).expect_ok(Rule::accepted_not_ok)) return;
        subscription.expect_refresh(Rule::accepted_not_ok, "if MWI_U01_003 fails too, the 202 is not the cause")
            .accept_again();
    }};

}  // namespace mwispec::purposes
