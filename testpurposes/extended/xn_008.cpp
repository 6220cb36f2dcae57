#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_008{
    {.suite = Suite::extended,
     .id = "MWI_XN_008",
     .title = "A redirected NOTIFY is not followed",
     .purpose = "A 302 to NOTIFY counts as a 480: no NOTIFY goes to the new Contact, and the subscription ends.",
     .clauses = {"TS 24.606 4.9.7.5"},
     .waits = Waits::silence},
    [](Scscf& te) {
        te.mailbox().start_empty();

        auto& subscription = te.subscribe({.answer = NotifyAnswer::redirect});
        subscription.expect_accepted();
        const auto& redirected = subscription.expect_authorised();

        te.settle();
        te.mailbox().deposit();
        subscription.expect_silence(Rule::notify_after_refusal);
        te.prove_deposit(redirected);
    }};

}  // namespace mwispec::purposes
