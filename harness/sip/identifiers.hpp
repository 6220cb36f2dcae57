#pragma once

#include <string>

namespace mwispec::sip {

/// Random lower-case hexadecimal digits, for tags, branches and Call-IDs.
std::string random_hex(std::size_t digits);

}  // namespace mwispec::sip
