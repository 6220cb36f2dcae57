#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "harness/base/address.hpp"

namespace mwispec::sip {

/// The canonical form of a numeric address, which may be in brackets; nothing for a name. Never asks DNS.
std::optional<std::string> numeric_ip(std::string_view host);
/// The numeric address of a name, of the same family as `like_ip` if the name has one. Throws UsageError.
std::string resolve(std::string_view host, std::string_view like_ip = {});
/// The address of the local interface that routes to `remote_ip`. Sends nothing. Throws UsageError.
std::string local_ip_toward(std::string_view remote_ip);
bool is_loopback(std::string_view ip);
/// 0.0.0.0 or ::.
bool is_wildcard(std::string_view ip);

}  // namespace mwispec::sip
