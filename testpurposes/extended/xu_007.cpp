#include "testpurposes/script.hpp"

namespace mwispec::purposes {

namespace {

roles::Comeback comeback_after(std::string_view reason) {
    if (reason == "deactivated" || reason == "probation") return roles::Comeback::expected;
    return reason == "timeout" || reason == "giveup" ? roles::Comeback::optional : roles::Comeback::unwanted;
}

}  // namespace

const UeCase xu_007{
    {.suite = Suite::extended,
     .id = "MWI_XU_007",
     .title = "The reason for a termination is followed",
     .purpose = "After a terminated NOTIFY the UE leaves the dialog, and subscribes anew, waits or stays away as the "
                "reason says.",
     .clauses = {"RFC 6665 4.1.3", "RFC 3265 3.2.4"},
     .reading = "Using the dialog again fails. What each reason asks is a SHOULD, so the rest are warnings. Probation "
                "and giveup carry a retry-after of timers.silence.",
     .variants = {"deactivated", "probation", "rejected", "timeout", "giveup", "noresource", "invariant"},
     .waits = Waits::retry},
    [](Network& te) {
        const auto& reason = te.variant();
        const bool with_pause = reason == "probation" || reason == "giveup";
        const auto pause = with_pause ? std::chrono::ceil<Seconds>(te.timers().silence) : Seconds{0};
        auto subscription = te.established_subscription({.at_most = te.timers().short_expires});

        subscription.terminate("reason=" + reason + (with_pause ? fmt::format(";retry-after={}", pause.count()) : ""));
        subscription.expect_dialog_given_up(comeback_after(reason), pause);
    }};

}  // namespace mwispec::purposes
