#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const UeCase xu_011{{.suite = Suite::extended,
                     .id = "MWI_XU_011",
                     .title = "A challenge to SUBSCRIBE is answered",
                     .purpose = "The UE sends a challenged SUBSCRIBE again, with valid credentials and a higher CSeq.",
                     .clauses = {"RFC 3261 22.2", "RFC 3842 3.7"},
                     .reading = "Trying again is a SHOULD, so giving up is a warning.",
                     .needs = Need::credentials},
                    [](Network& te) {
                        const auto subscribe = te.await_subscribe();
                        subscribe.challenge();
                        subscribe.expect_retry_with_credentials().accept();
                    }};

}  // namespace mwispec::purposes
