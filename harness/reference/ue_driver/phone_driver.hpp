#pragma once

#include <memory>
#include <vector>

#include "harness/config/pics.hpp"
#include "harness/config/pixit.hpp"
#include "harness/reference/ue/phone.hpp"
#include "harness/upper/driver.hpp"

namespace mwispec::reference {

/// One reference phone for each subscriber, in this process, and the upper tester that works them.
class PhoneDriver : public upper::Driver {
public:
    /// The PICS and the PIXIT decide the identities, credentials, T1, GRUU and access; `options` gives the rest.
    /// Throws UsageError for an unknown behaviour.
    PhoneDriver(const config::Pics& pics, const config::Pixit& pixit, UeOptions options = {});

    upper::Outcome perform(const upper::Request& request) override;

private:
    std::vector<std::unique_ptr<Phone>> phones_;  ///< By lane.
};

}  // namespace mwispec::reference
