#include "harness/base/address.hpp"

namespace mwispec {

std::string_view to_string(Protocol protocol) {
    if (protocol == Protocol::udp) return "udp";
    return protocol == Protocol::tcp ? "tcp" : "tls";
}

std::string to_string(const Address& address) {
    const bool ipv6 = address.ip.find(':') != std::string::npos;
    return (ipv6 ? "[" + address.ip + "]" : address.ip) + ":" + std::to_string(address.port);
}

}  // namespace mwispec
