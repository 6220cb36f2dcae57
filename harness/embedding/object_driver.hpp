#pragma once

#include "harness/upper/driver.hpp"
#include "mwispec/upper_tester.hpp"

namespace mwispec::embedding {

/// Drives a user's UpperTester.
class ObjectDriver : public upper::Driver {
public:
    explicit ObjectDriver(UpperTester& object) : object_(object) {}

    upper::Outcome perform(const upper::Request& request) override;

private:
    /// Returns what `indication` shows.
    std::string call(const upper::Request& request);

    UpperTester& object_;
};

}  // namespace mwispec::embedding
