#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_006{
    {.suite = Suite::extended,
     .id = "MWI_XN_006",
     .title = "A stranger learns nothing",
     .purpose = "A subscriber whose asserted identity has no right to the mailbox is not shown its state.",
     .clauses = {"TS 24.606 4.7.2.5", "RFC 3842 3.7"},
     .reading = "A refusal, a challenge, a pending subscription and a summary that hides the deposits all pass. The "
                "stranger tries twice: openly, and with the owner's name in From.",
     .needs = Need::asserted_identity,
     .waits = Waits::silence},
    [](Scscf& te) {
        te.mailbox().start_with();
        te.prove_service();

        auto& open = te.subscribe({.from = te.stranger(), .challenges = roles::Challenges::leave});
        const bool open_accepted = open.is_accepted();
        if (open_accepted) open.expect_notify();
        auto& disguised =
            te.subscribe({.asserted = te.stranger(), .device = 2, .challenges = roles::Challenges::leave});
        const bool disguised_accepted = disguised.is_accepted();
        if (disguised_accepted) disguised.expect_notify();

        if (open_accepted || disguised_accepted) te.mailbox().deposit_if_possible();
        open.expect_nothing_disclosed();
        disguised.expect_nothing_disclosed();
    }};

}  // namespace mwispec::purposes
