#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/config/xml/values.hpp"
#include "harness/sip/auth/credentials.hpp"

namespace mwispec::config {

/// A subscriber's password or AKA keys, from the file or the environment. Each is also added to `secrets`.
std::optional<sip::Credentials> read_credentials(const Values& subscriber, const std::string& identity,
                                                 std::vector<std::string>& secrets);

}  // namespace mwispec::config
