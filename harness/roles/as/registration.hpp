#pragma once

#include <optional>

#include "harness/roles/as/access.hpp"

namespace mwispec::roles {

/// On the Gm interface the tester is a UE, and must be registered before anything else gets through.
class Registration {
public:
    explicit Registration(Access& access) : access_(access) {}

    /// Ends the case as inconc unless the registrar accepts.
    void begin();
    void end();

private:
    const sip::Message& request(Seconds lifetime);

    Access& access_;
    std::optional<sip::Dialog> leg_;
    bool registered_ = false;
};

}  // namespace mwispec::roles
