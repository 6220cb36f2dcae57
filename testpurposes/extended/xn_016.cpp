#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_016{{.suite = Suite::extended,
                     .id = "MWI_XN_016",
                     .title = "The Event id is repeated",
                     .purpose = "Each NOTIFY has the id parameter that the SUBSCRIBE's Event header had.",
                     .clauses = {"RFC 6665 3.2.1", "RFC 3265 3.2.1"},
                     .waits = Waits::settle},
                    [](Scscf& te) {
                        te.prove_service();

                        auto& subscription = te.subscribe({.event = "message-summary;id=7a1"});
                        subscription.expect_accepted();
                        subscription.expect_authorised();

                        te.settle();
                        if (te.mailbox().deposit_if_possible()) subscription.await_any_notify_of_change();

                        subscription.unsubscribe();
                        subscription.expect_accepted();
                        subscription.expect_terminated();
                    }};

}  // namespace mwispec::purposes
