#pragma once

#include <optional>

#include "harness/roles/ue/notifier.hpp"

namespace mwispec::roles {

class UeSubscription;

/// A SUBSCRIBE that a script was waiting for: what the purpose demands of it, and the ways to answer it.
class SubscribeRequest {
public:
    SubscribeRequest(Notifier& notifier, Subscribe& subscribe) : notifier_(notifier), subscribe_(subscribe) {}

    /// Optional in the RFCs, but in the "SIP header" box of some purposes.
    void expect_expires_and_accept() const;
    void expect_addressed_to_account() const;
    void expect_addressed_to_identity() const;
    /// For the purposes that are not about the Request-URI: one that the PIXIT does not know makes the case inconc.
    void require_known_target() const;

    UeSubscription accept(const Grant& grant = {}) const;
    /// As the subscription was accepted before.
    void accept_again() const;
    /// In a dialog, every later SUBSCRIBE of that Call-ID gets the same status.
    void refuse(int status) const;
    void refuse_for(Seconds retry_after) const;
    /// Returns the Min-Expires. The case does not apply to a UE that asks for an hour or more (RFC 6665 4.2.1.1).
    Seconds refuse_as_too_brief() const;
    void challenge() const;
    /// Leaves it unanswered, as if lost, until it has come again.
    void expect_retransmission() const;

    /// Each waits for the UE to try again, after the answer above.
    void expect_no_retry() const;
    void expect_retry_not_before(Seconds pause) const;
    void expect_any_retry_to_ask(Seconds least) const;
    SubscribeRequest expect_retry_with_credentials() const;

private:
    Session& session() const { return notifier_.session(); }
    void report(const rules::Breach& breach) const;
    void let_other_subscribes_arrive() const;
    void respond(int status, std::string_view header = {}, std::string_view value = {}) const;
    void expect_target_among(const std::vector<std::string>& uris) const;
    Subscribe* await_retry(const std::string& step, Millis limit) const;
    void require_ue_alive() const;

    Notifier& notifier_;
    Subscribe& subscribe_;
};

/// The part of a pause that a UE is held to: its timers may run a little fast.
inline Millis with_timer_slack(Seconds pause) {
    return Millis{pause} * 95 / 100;
}

/// Sends OPTIONS. If the UE's port is closed, says so in the words of a verdict's reason.
std::optional<std::string> sign_of_departure(Session& session, NotifierDialog& dialog);
/// Silence from a UE that has gone away proves nothing: ends the case as inconc if its port is closed.
void require_alive(Session& session, NotifierDialog& dialog);

}  // namespace mwispec::roles
