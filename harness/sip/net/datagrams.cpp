#include "harness/sip/net/datagrams.hpp"

#include <fcntl.h>
#include <poll.h>

#include "harness/base/error.hpp"
#include "harness/sip/net/resolve.hpp"

namespace mwispec::sip {

Datagrams::Datagrams(int socket)
    : socket_(fcntl(socket, F_DUPFD_CLOEXEC, 0)), local_(bound_address(socket)), wildcard_(is_wildcard(local_.ip)) {}

std::optional<Packet> Datagrams::receive() {
    SocketAddress from;
    const auto size = recvfrom(socket(), buffer_.data(), buffer_.size(), MSG_DONTWAIT, from.get(), &from.size);
    if (size < 0) return std::nullopt;
    const auto remote = to_address(from.get());
    Packet packet{.bytes = {buffer_.data(), static_cast<std::size_t>(size)},
                  .flow = {Protocol::udp, remote, local_toward(remote)},
                  .at = Clock::now()};
    // tport sends this to itself when it binds, and reads it back only if the kernel is quick.
    if (packet.bytes == "TEST" && remote == packet.flow.local) return std::nullopt;
    return packet;
}

int Datagrams::send(const Address& remote, std::string_view bytes) const {
    const auto to = to_socket_address(remote);
    if (!to) return EDESTADDRREQ;
    // An ICMP error about any earlier datagram fails one send, and stays queued with its address. So only an error
    // that persists is this datagram's own.
    int error = 0;
    for (int attempt = 0; attempt < 64; ++attempt) {
        if (sendto(socket(), bytes.data(), bytes.size(), MSG_DONTWAIT, to->get(), to->size) >= 0) return 0;
        error = errno;
        pollfd room{.fd = socket(), .events = POLLOUT};
        if (error == EAGAIN) poll(&room, 1, 10);
    }
    // A full queue on the way out is loss like any other, which retransmission repairs.
    return error == EAGAIN || error == ENOBUFS ? 0 : error;
}

Address Datagrams::local_toward(const Address& remote) const {
    try {
        return wildcard_ ? Address{local_ip_toward(remote.ip), local_.port} : local_;
    } catch (const UsageError&) {
        return local_;
    }
}

}  // namespace mwispec::sip
