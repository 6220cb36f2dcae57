#pragma once

#include <optional>

#include "harness/roles/as/access.hpp"
#include "harness/roles/as/deposit.hpp"

namespace mwispec::sip {
class RtpSender;
}

namespace mwispec::roles {

/// The `call` driver: it leaves a voice message as a correspondent would (TS 24.606 A.1.4).
class Caller {
public:
    explicit Caller(Access& access) : access_(access), session_(access.session()) {}

    /// Ends the case as inconc unless the call is taken.
    void leave_message(const Deposit& deposit);
    /// Answers a request that belongs to the call; false for any other.
    bool take_request(sip::ServerTransaction& transaction);
    void hang_up();

private:
    const sip::Message& connect(const Deposit& deposit, const Address& rtp);
    void speak(sip::RtpSender& sender, const sip::Message& answer);

    Access& access_;
    Session& session_;
    std::optional<sip::Dialog> dialog_;
    bool connected_ = false;
};

}  // namespace mwispec::roles
