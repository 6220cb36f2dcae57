#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "harness/sip/net/packet.hpp"
#include "harness/sip/net/socket.hpp"

namespace mwispec::sip {

/// Reads and writes tport's UDP socket, whose ICMP errors tport goes on reporting. Its own reader drops datagrams
/// that look like STUN or SigComp, and its writer can blame one destination for another's error.
class Datagrams {
public:
    explicit Datagrams(int socket);

    int socket() const { return socket_.get(); }
    /// Nothing when no datagram is waiting. From one thread only.
    std::optional<Packet> receive();
    /// From any thread. Returns errno, or 0.
    int send(const Address& remote, std::string_view bytes) const;
    /// Our address as `remote` sees it, which differs from the bound one if that is a wildcard.
    Address local_toward(const Address& remote) const;

private:
    Descriptor socket_;
    Address local_;
    bool wildcard_;
    std::array<char, max_message_size> buffer_{};
};

}  // namespace mwispec::sip
