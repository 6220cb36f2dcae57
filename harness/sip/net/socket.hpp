#pragma once

#include <sys/socket.h>

#include <optional>
#include <string>
#include <utility>

#include "harness/base/address.hpp"

namespace mwispec::sip {

/// Owns a file descriptor.
class Descriptor {
public:
    explicit Descriptor(int fd = -1) : fd_(fd) {}
    ~Descriptor();
    Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(fd_, other.fd_);
        return *this;
    }

    int get() const { return fd_; }

private:
    int fd_;
};

struct SocketAddress {
    sockaddr_storage storage{};
    socklen_t size = sizeof storage;

    sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
    const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&storage); }
    int family() const { return storage.ss_family; }
};

/// Nothing unless the address is numeric.
std::optional<SocketAddress> to_socket_address(const Address& address);
/// An IPv4-mapped IPv6 address reads as IPv4.
Address to_address(const sockaddr* address);
Address bound_address(int socket);
/// A close-on-exec socket of this type (SOCK_DGRAM or SOCK_STREAM), bound to `local`. Throws UsageError.
Descriptor bound_socket(const Address& local, int type);
/// "connection refused".
std::string error_text(int error_number);

}  // namespace mwispec::sip
