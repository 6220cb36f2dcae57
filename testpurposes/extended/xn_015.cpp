#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_015{
    {.suite = Suite::extended,
     .id = "MWI_XN_015",
     .title = "A retransmitted SUBSCRIBE makes one subscription",
     .purpose = "The same SUBSCRIBE, sent twice, gets the same response twice and starts no second subscription.",
     .clauses = {"RFC 3261 17.2.2"},
     .needs = Need::udp,
     .waits = Waits::silence},
    [](Scscf& te) {
        auto& subscription = te.subscribe();
        subscription.expect_accepted();
        subscription.expect_authorised();

        subscription.expect_retransmission_absorbed();
    }};

}  // namespace mwispec::purposes
