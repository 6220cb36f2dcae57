#pragma once

#include <string>
#include <string_view>

#include "harness/result/result.hpp"

namespace mwispec::config {

inline constexpr std::size_t largest_file = 4 << 20;

/// Reads no further than it takes to know that the file is too large. Throws UsageError.
std::string read_input(const std::string& path);

/// The file's digest, and its text as UTF-8 with LF line ends, whatever it was saved as. Throws UsageError.
result::InputFile decode_input(std::string_view bytes, const std::string& path);

}  // namespace mwispec::config
