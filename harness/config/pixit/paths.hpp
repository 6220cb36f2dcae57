#pragma once

#include <string>
#include <string_view>

#include "harness/config/xml/values.hpp"

namespace mwispec::config {

enum class Use { read, execute };

/// The absolute path of a file that is fit for that use; a relative one is relative to the PIXIT. Empty when absent.
std::string read_path(const Values& values, std::string_view name, const std::string& pixit_path, Use use);

}  // namespace mwispec::config
