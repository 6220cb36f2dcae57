#pragma once

#include <string>

#include "harness/base/error.hpp"

namespace mwispec::tests {

/// What the user would be told, or "accepted".
template <typename Function>
std::string refusal_of(const Function& function) {
    try {
        function();
    } catch (const UsageError& error) {
        return error.what();
    }
    return "accepted";
}

}  // namespace mwispec::tests
