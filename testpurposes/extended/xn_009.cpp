#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_009{
    {.suite = Suite::extended,
     .id = "MWI_XN_009",
     .title = "An unanswered NOTIFY ends the subscription",
     .purpose = "A NOTIFY that gets no response is sent again over UDP, and once it has timed out no other follows.",
     .clauses = {"TS 24.606 4.7.1", "RFC 6665 4.2.2", "RFC 3261 17.1.2.2"},
     .reading = "Retransmitting is a MUST. Removing the subscription is a SHOULD, so a later NOTIFY is a warning.",
     .waits = Waits::expiry},
    [](Scscf& te) {
        te.mailbox().start_empty();

        auto& subscription = te.subscribe({.answer = NotifyAnswer::ignore});
        subscription.expect_accepted();
        const auto& ignored = subscription.expect_authorised();
        subscription.expect_retransmissions_until_time_out();

        te.mailbox().deposit();
        subscription.expect_silence(Rule::notify_after_time_out);
        te.prove_deposit(ignored);
    }};

}  // namespace mwispec::purposes
