#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_010{{.suite = Suite::extended,
                     .id = "MWI_XN_010",
                     .title = "An emptied mailbox is indicated",
                     .purpose = "When the last message is removed, the summary goes back to Messages-Waiting: no.",
                     .clauses = {"RFC 3842 3.8"},
                     .reading = "Notifying a change is a SHOULD, so silence is a warning. The tester then refreshes, "
                                "and a wrong state in the answer fails.",
                     .waits = Waits::settle},
                    [](Scscf& te) {
                        te.mailbox().start_with();

                        auto& subscription = te.subscribe();
                        subscription.expect_accepted();
                        const auto& first = subscription.expect_authorised();
                        first.expect_waiting();

                        te.settle();
                        te.mailbox().clear();
                        const auto& emptied = subscription.expect_change_or_refresh(&Notification::says_empty);
                        emptied.expect_mailbox_state();
                        emptied.expect_only_new_headers(first, 0);
                    }};

}  // namespace mwispec::purposes
