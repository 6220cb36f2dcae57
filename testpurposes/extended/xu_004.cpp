#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const UeCase xu_004{{.suite = Suite::extended,
                     .id = "MWI_XU_004",
                     .title = "A NOTIFY of no subscription is refused",
                     .purpose = "A NOTIFY that matches none of the UE's subscriptions gets 481, or another 4xx or 5xx.",
                     .clauses = {"RFC 6665 4.1.3", "RFC 3265 3.2.4"},
                     .waits = Waits::settle},
                    [](Network& te) {
                        auto subscription = te.established_subscription();

                        subscription.notify_outside_subscription(te.summary("Voice-Message: 1/0\r\n")).expect_refusal();
                    }};

}  // namespace mwispec::purposes
