#pragma once

#include <deque>

#include "harness/roles/as/registration.hpp"
#include "harness/roles/as/subscription.hpp"
#include "harness/roles/core/role.hpp"

namespace mwispec::roles {

/// The test equipment facing a voicemail server: the S-CSCF, with the subscriber's phones behind it.
class Scscf : public Role {
public:
    using Script = void (*)(Scscf&);

    /// Plays one attempt at a case, postamble included, and leaves the outcome in `result`.
    static void play(Script script, Lane& lane, result::Case& result);
    /// Removes what the lane's cases have left on the server.
    static void close(Lane& lane);

    Mailbox& mailbox() { return mailbox_; }
    /// The class that the variant names, or else the mailbox's usual one.
    MessageClass message_class() const;
    const std::string& stranger() const { return session_.pixit().mailbox.stranger; }

    Subscription& subscribe(const SubscribeOptions& options = {});
    /// A preamble: a subscription that is accepted and active.
    Subscription& established_subscription();
    /// A preamble for cases that a refusal passes: the server does serve an ordinary SUBSCRIBE.
    void prove_service();
    /// Silence proves nothing unless the deposit took effect: a new subscription must show more than `before` did.
    void prove_deposit(const Notification& before);
    [[noreturn]] void inconclusive(const std::string& reason) { session_.record().inconclusive(reason); }

private:
    Scscf(Lane& lane, result::Case& result);

    void connect();
    const Notification& probe_mailbox();
    void take_request(sip::ServerTransaction& transaction);
    Subscription* owner_of(const sip::Message& notify);
    void postamble();

    Access access_;
    Registration registration_;
    Mailbox mailbox_;
    std::deque<Subscription> subscriptions_;
};

}  // namespace mwispec::roles
