#include "harness/sip/net/socket.hpp"

#include <arpa/inet.h>
#include <netdb.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <system_error>

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"

namespace mwispec::sip {

Descriptor::~Descriptor() {
    if (fd_ >= 0) close(fd_);
}

std::optional<SocketAddress> to_socket_address(const Address& address) {
    SocketAddress result;
    sockaddr_in v4{.sin_family = AF_INET, .sin_port = htons(address.port)};
    if (address.ip.find('\0') != std::string::npos) return std::nullopt;
    if (inet_pton(AF_INET, address.ip.c_str(), &v4.sin_addr) == 1) {
        std::memcpy(&result.storage, &v4, result.size = sizeof v4);
        return result;
    }
    // Unlike inet_pton, this reads the zone of a link-local address.
    const addrinfo hints{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_family = AF_INET6};
    addrinfo* found = nullptr;
    if (getaddrinfo(address.ip.c_str(), std::to_string(address.port).c_str(), &hints, &found) != 0) return std::nullopt;
    std::memcpy(&result.storage, found->ai_addr, result.size = found->ai_addrlen);
    freeaddrinfo(found);
    return result;
}

Address to_address(const sockaddr* address) {
    std::array<char, NI_MAXHOST> text{};
    if (address->sa_family == AF_INET) {
        sockaddr_in v4{};
        std::memcpy(&v4, address, sizeof v4);
        inet_ntop(AF_INET, &v4.sin_addr, text.data(), text.size());
        return {text.data(), ntohs(v4.sin_port)};
    }
    if (address->sa_family != AF_INET6) return {};
    sockaddr_in6 v6{};
    std::memcpy(&v6, address, sizeof v6);
    if (IN6_IS_ADDR_V4MAPPED(&v6.sin6_addr)) {
        inet_ntop(AF_INET, &v6.sin6_addr.s6_addr[12], text.data(), text.size());
    } else {
        getnameinfo(address, sizeof v6, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
    }
    return {text.data(), ntohs(v6.sin6_port)};
}

Address bound_address(int socket) {
    SocketAddress local;
    getsockname(socket, local.get(), &local.size);
    return to_address(local.get());
}

Descriptor bound_socket(const Address& local, int type) {
    const auto address = to_socket_address(local);
    if (!address) throw UsageError("\"" + printable(local.ip) + "\" is not an IP address");
    Descriptor result(socket(address->family(), type | SOCK_CLOEXEC, 0));
    if (result.get() < 0 || bind(result.get(), address->get(), address->size) != 0) {
        const auto cause = error_text(errno);
        throw UsageError("cannot bind " + to_string(local) + ": " + cause);
    }
    return result;
}

std::string error_text(int error_number) {
    return lower(std::generic_category().message(error_number));
}

}  // namespace mwispec::sip
