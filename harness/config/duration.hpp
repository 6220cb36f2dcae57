#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "harness/base/time.hpp"

namespace mwispec::config {

/// A number and a unit: "200ms", "1.5 s", "2 min", "1h". Nothing for a bare number other than 0, for a part of a
/// millisecond, or for more than 2^32-1 seconds.
std::optional<Millis> parse_duration(std::string_view text);

/// Exact, and readable by parse_duration(): "1500ms", "60s".
std::string write_duration(Millis duration);

}  // namespace mwispec::config
