#pragma once

#include <string>
#include <vector>

#include "harness/result/result.hpp"

namespace mwispec::reports {

/// For each case, a name for its files and its anchor: MWI_N01_001, MWI_N01_009-fax-message, or itu-MWI_N01_001 when
/// an earlier suite has the same case. Whatever the ids hold, the names are safe, and distinct even ignoring case.
std::vector<std::string> stems_of(const std::vector<result::Case>& cases);

}  // namespace mwispec::reports
