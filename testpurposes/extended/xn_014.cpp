#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_014{{.suite = Suite::extended,
                     .id = "MWI_XN_014",
                     .title = "Only new messages are described",
                     .purpose = "The header blocks of a NOTIFY describe no message that an earlier NOTIFY could have.",
                     .clauses = {"RFC 3842 3.5"},
                     .needs = Need::generated_summary,
                     .waits = Waits::settle},
                    [](Scscf& te) {
                        te.mailbox().start_with();
                        auto& subscription = te.subscribe();
                        subscription.expect_accepted();
                        const auto* earlier = &subscription.expect_authorised();

                        for (int deposits = 0; deposits < 2; ++deposits) {
                            te.settle();
                            te.mailbox().deposit({.described = true});
                            const auto& notify = subscription.expect_change(&Notification::has_header_block);
                            if (!notify.has_header_block())
                                te.inconclusive("the NOTIFY described no message at all; see MWI_N01_011");
                            notify.expect_only_new_headers(*earlier, 1);
                            earlier = &notify;
                        }

                        subscription.refresh();
                        subscription.expect_accepted();
                        subscription.expect_authorised().expect_only_new_headers(*earlier, 0);
                    }};

}  // namespace mwispec::purposes
