#pragma once

#include <stdexcept>

namespace mwispec {

/// Something the user must put right (exit status 2). The text names the place, the fault and the fix.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace mwispec
