#pragma once

#include <string>
#include <vector>

#include "harness/config/xml/document.hpp"
#include "harness/result/result.hpp"

namespace mwispec::config {

/// Writes each "element.attribute=value" into every element of that name. Returns them with secrets masked.
std::vector<result::Setting> apply_overrides(const std::vector<std::string>& overrides, Element& root,
                                             Problems& problems);

}  // namespace mwispec::config
