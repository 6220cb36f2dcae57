#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_006{
    {.suite = Suite::extended,
     .id = "MWI_XN_006",
     .title = "A stranger learns nothing",
     .purpose = "A subscriber whose asserted identity has no right to the mailbox is not shown its state.",
     .clauses = {"TS 24.606 4.7.2.5", "RFC 3842 3.7"},
     .reading = "A refusal, a challenge, a pending subscription and a summary that hides the deposit all pass.",
     .needs = Need::asserted_identity,
     .waits = Waits::silence},
    [](Scscf& te) {
        te.mailbox().start_with();
        te.prove_service();

        auto& subscription = te.subscribe({.from = te.stranger(), .challenges = roles::Challenges::leave});
        if (subscription.is_accepted()) subscription.expect_notify();
        subscription.expect_nothing_disclosed();
    }};

}  // namespace mwispec::purposes
