#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_005{
    {.suite = Suite::extended,
     .id = "MWI_XN_005",
     .title = "No body of a type that was not accepted",
     .purpose = "A subscriber that accepts only an unknown type is refused, or is notified without a summary.",
     .clauses = {"RFC 6665 3.2.1", "RFC 6665 4.1.2.1"},
     .waits = Waits::settle},
    [](Scscf& te) {
        te.mailbox().start_with();
        te.prove_service();

        auto& subscription = te.subscribe({.accept = "application/x-unknown-type"});
        if (!subscription.is_accepted_or_refused_with(406, Rule::unacceptable_type)) return;
        subscription.expect_notify_of_state();

        te.settle();
        if (te.mailbox().deposit_if_possible()) subscription.await_any_notify_of_change();
        subscription.end();
    }};

}  // namespace mwispec::purposes
