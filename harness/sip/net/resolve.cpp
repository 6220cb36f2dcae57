#include "harness/sip/net/resolve.hpp"

#include <netdb.h>

#include <memory>

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"
#include "harness/sip/net/socket.hpp"

namespace mwispec::sip {

std::optional<std::string> numeric_ip(std::string_view host) {
    if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
    const auto address = to_socket_address({std::string(host)});
    if (!address) return std::nullopt;
    return to_address(address->get()).ip;
}

std::string resolve(std::string_view host, std::string_view like_ip) {
    if (auto ip = numeric_ip(host)) return *ip;
    const auto cannot = "cannot resolve the host name \"" + printable(host) + "\": ";
    // The resolver would read "10.1.2" as 10.1.0.2, and "010.0.0.1" as 8.0.0.1.
    if (host.find_first_not_of("0123456789.") == std::string_view::npos) {
        throw UsageError(cannot + "an IPv4 address is four numbers from 0 to 255, without leading zeros");
    }
    const addrinfo hints{.ai_socktype = SOCK_DGRAM};
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(std::string(host).c_str(), nullptr, &hints, &found)) {
        throw UsageError(cannot + lower(gai_strerror(error)) + ". Check its spelling, or give an IP address.");
    }
    const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
    const int family = like_ip.find(':') == std::string_view::npos ? AF_INET : AF_INET6;
    for (const auto* entry = found; entry != nullptr; entry = entry->ai_next) {
        if (entry->ai_family == family) return to_address(entry->ai_addr).ip;
    }
    return to_address(found->ai_addr).ip;
}

std::string local_ip_toward(std::string_view remote_ip) {
    const auto remote = to_socket_address({std::string(remote_ip), 5060});
    if (!remote) throw UsageError("\"" + printable(remote_ip) + "\" is not an IP address");
    const Descriptor probe(socket(remote->family(), SOCK_DGRAM | SOCK_CLOEXEC, 0));
    if (probe.get() < 0 || connect(probe.get(), remote->get(), remote->size) != 0) {
        const auto cause = error_text(errno);
        throw UsageError("this machine has no route to " + std::string(remote_ip) + ": " + cause);
    }
    return bound_address(probe.get()).ip;
}

bool is_loopback(std::string_view ip) {
    const auto canonical = numeric_ip(ip).value_or("");
    return canonical == "::1" || canonical.starts_with("127.");
}

bool is_wildcard(std::string_view ip) {
    const auto canonical = numeric_ip(ip);
    return canonical == "0.0.0.0" || canonical == "::";
}

}  // namespace mwispec::sip
