#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "harness/reference/behaviour.hpp"

namespace mwispec::reference {

/// Where `name` stands in `known`. `side` is "as" or "ue". Throws UsageError, with the nearest name.
std::size_t find_behaviour(const std::vector<Behaviour>& known, std::string_view name, std::string_view side);

}  // namespace mwispec::reference
