#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_011{
    {.suite = Suite::extended,
     .id = "MWI_XN_011",
     .title = "Expiry is announced, and silence follows",
     .purpose = "A subscription that is not refreshed ends with a final NOTIFY, and later changes are not notified.",
     .clauses = {"RFC 6665 4.2.1.4", "TS 24.606 4.7.1"},
     .reading = "The final NOTIFY is a SHOULD, so its absence is a warning.",
     .waits = Waits::expiry},
    [](Scscf& te) {
        te.mailbox().start_empty();

        auto& subscription = te.subscribe({.expires = te.timers().short_expires});
        subscription.expect_accepted();
        const auto& first = subscription.expect_authorised();
        subscription.wait_until_expired();
        subscription.expect_expiry_announced();

        te.mailbox().deposit();
        subscription.expect_silence(Rule::notify_after_end);
        te.prove_deposit(first);
    }};

}  // namespace mwispec::purposes
