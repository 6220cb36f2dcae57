#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mwispec {

enum class Protocol { udp, tcp, tls };

/// "udp", "tcp" or "tls".
std::string_view to_string(Protocol protocol);

/// A numeric IPv4 or IPv6 address, without brackets, and a port.
struct Address {
    std::string ip;
    std::uint16_t port = 0;

    bool operator==(const Address&) const = default;
};

/// "127.0.0.1:5060" or "[::1]:5060".
std::string to_string(const Address& address);

}  // namespace mwispec
