#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const UeCase xu_002{{.suite = Suite::extended,
                     .id = "MWI_XU_002",
                     .title = "No retry where the network has no MWI",
                     .purpose = "After a 489 or a 405 the UE does not subscribe again until it has de-registered.",
                     .clauses = {"TS 24.606 4.7.2.1"},
                     .reading = "The UE is watched for timers.retry. Its registration is granted for half of that, so "
                                "that a re-REGISTER falls within it.",
                     .variants = {"489", "405"},
                     .waits = Waits::retry},
                    [](Network& te) {
                        te.limit_registration(std::max(Seconds{2}, std::chrono::floor<Seconds>(te.timers().retry / 2)));

                        const auto subscribe = te.await_subscribe();
                        subscribe.refuse(te.variant() == "489" ? 489 : 405);
                        subscribe.expect_no_retry();
                    }};

}  // namespace mwispec::purposes
