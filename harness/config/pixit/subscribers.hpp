#pragma once

#include "harness/config/pixit.hpp"
#include "harness/config/xml/document.hpp"

namespace mwispec::config {

inline constexpr std::size_t most_subscribers = 10'000;
inline constexpr std::size_t most_aliases = 16;

/// Fills in pixit.subscribers and pixit.secrets.
void read_subscribers(const Element& root, Pixit& pixit, Problems& problems);

}  // namespace mwispec::config
