#pragma once

#include <string_view>

namespace mwispec {

std::string_view version();
/// The commit that was built, with "-dirty" after local changes, or "unknown" outside a checkout.
std::string_view commit();

}  // namespace mwispec
