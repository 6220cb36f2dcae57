#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase n01_006{
    {.id = "MWI_N01_006",
     .title = "A 481 to NOTIFY ends the subscription",
     .purpose = "After its NOTIFY is answered with 481, the server sends none for a change of the mailbox.",
     .clauses = {"TS 102 891-2 5.2.2", "TS 24.606 4.7.2.5", "RFC 3265 3.2.2"},
     .reading = "Any new NOTIFY in the dialog within timers.silence fails; a retransmission is not new. The silence "
                "counts only if a new subscription then shows the deposit.",
     .waits = Waits::silence},
    [](Scscf& te) {
        te.mailbox().start_empty();

        auto& subscription = te.subscribe({.answer = NotifyAnswer::refuse});
        subscription.expect_accepted();
        const auto& refused = subscription.expect_authorised();

        te.settle();
        te.mailbox().deposit();
        subscription.expect_silence(Rule::notify_after_refusal);
        te.prove_deposit(refused);
    }};

}  // namespace mwispec::purposes
