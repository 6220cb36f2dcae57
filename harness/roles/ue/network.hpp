#pragma once

#include <optional>

#include "harness/roles/core/role.hpp"
#include "harness/roles/ue/display.hpp"
#include "harness/roles/ue/ue_subscription.hpp"

namespace mwispec::roles {

/// The test equipment facing a phone: outbound proxy, registrar and voicemail server in one.
class Network : public Role {
public:
    using Script = void (*)(Network&);

    /// Plays one attempt at a case, with a reset before and after it, and leaves the outcome in `result`.
    static void play(Script script, Lane& lane, result::Case& result);

    /// These shape the network, before the UE is switched on.
    void show(Topology topology) { downlink_.set_topology(topology); }
    void limit_registration(Seconds lifetime) { registrar_.limit_lifetime(lifetime); }

    /// Switches the UE on, and returns its SUBSCRIBE for message-summary.
    SubscribeRequest expect_subscribe();
    /// The same as a preamble, for purposes that are about what comes next.
    SubscribeRequest await_subscribe();
    UeSubscription established_subscription(const Grant& grant = {});
    /// Has the user end the subscription, and returns the SUBSCRIBE that does so.
    SubscribeRequest expect_unsubscribe(UeSubscription& subscription);
    /// Nothing, and a breach, if the UE has not subscribed to its registration state within timers.action.
    std::optional<UeSubscription> expect_reg_subscription();

    void expect_display(const Notify& notify, rules::Rule rule = rules::Rule::display_wrong);
    std::string summary(std::string_view lines) const { return notifier_.summary(true, lines); }
    std::string identity_in_use() const { return notifier_.identity_in_use(); }
    bool claims(config::Item item) { return session_.lane().environment.pics.claims(item); }
    Record& record() { return session_.record(); }

private:
    Network(Lane& lane, result::Case& result);

    void take_request(sip::ServerTransaction& transaction);
    void reset();
    Subscribe* await_reaction(upper::Action action, const std::string& what, const Notifier::Wanted& wanted);
    [[noreturn]] void end_without_subscribe(TimePoint since);
    void end_subscriptions();
    void review_other_notifies();
    void postamble();

    Downlink downlink_;
    Gatekeeper gatekeeper_;
    Registrar registrar_;
    Notifier notifier_;
    Display display_;
    TimePoint last_reset_;
};

}  // namespace mwispec::roles
