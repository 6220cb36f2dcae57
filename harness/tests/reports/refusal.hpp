#pragma once

#include <gmock/gmock.h>

#include "harness/base/error.hpp"

namespace mwispec::tests {

/// Matches a function that throws a UsageError with this in its text.
inline auto is_refused_with(const std::string& piece) {
    return testing::ThrowsMessage<UsageError>(testing::HasSubstr(piece));
}

}  // namespace mwispec::tests
