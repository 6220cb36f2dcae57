#pragma once

#include <string>

#include "harness/reference/ue/exchange.hpp"

namespace mwispec::reference::ue {

/// TS 24.229 has a UE ask for this, both for its registration and for news of it.
inline constexpr Seconds ims_lifetime{600'000};

/// Keeps the phone registered, as in TS 24.229 5.1.1.
class Registration {
public:
    /// `registered` is called after each REGISTER that succeeds.
    Registration(Line& line, Loop::Task registered);

    void start();
    void end();

private:
    Request make_register(Seconds lifetime) const;
    void take_response(int status, const sip_t* response);

    Line& line_;
    Loop::Task registered_;
    std::string identity_;
    Leg leg_;
    Exchange exchange_;
    Timer renewal_;
};

}  // namespace mwispec::reference::ue
