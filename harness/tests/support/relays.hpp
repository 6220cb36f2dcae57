#pragma once

// Relays between the tester and one peer. The tester is told that the peer is at address(). Each relay swaps the
// "ip:port" texts in what it passes, so that the peer too sees only the relay, and NOTIFYs come through it as well.
// All ports have five digits, so no Content-Length changes.

#include <atomic>
#include <cstdint>
#include <thread>

#include "harness/tests/support/sockets.hpp"

namespace mwispec::tests {

struct Impairment {
    std::uint32_t seed = 1;
    double drop = 0.1;
    double duplicate = 0.1;
    double reorder = 0.1;  ///< Such a datagram follows the next one in its direction, or leaves after 30 ms.
};

class UdpRelay {
public:
    /// The tester's address is learnt from its first datagram. For a UE, which speaks first, swap the two roles.
    UdpRelay(const Address& peer, const Impairment& impairment);

    Address address() const { return tester_side_.local(); }
    int dropped() const { return dropped_; }
    int duplicated() const { return duplicated_; }
    int reordered() const { return reordered_; }

private:
    void relay(const std::stop_token& stop, const Address& peer, const Impairment& impairment);

    TestSocket tester_side_;
    TestSocket peer_side_;
    std::atomic<int> dropped_ = 0;
    std::atomic<int> duplicated_ = 0;
    std::atomic<int> reordered_ = 0;
    std::jthread thread_;
};

struct StreamImpairment {
    enum class Ending { half_close, reset };

    std::uint32_t seed = 1;
    std::size_t largest_chunk = 7;  ///< Bytes are passed on in pieces of a random size up to this.
    Millis gather{0};               ///< A pause before reading, so that messages coalesce.
    std::size_t end_after = 0;      ///< The bytes toward the tester after which a connection is ended, once; 0: never.
    Ending ending = Ending::reset;
};

class TcpRelay {
public:
    /// `tester` is where mwispec will listen, so give it a port from free_port().
    TcpRelay(const Address& tester, const Address& peer, const StreamImpairment& impairment);

    Address address() const { return tester_side_.local(); }
    bool has_ended_a_connection() const { return ended_; }

private:
    struct Link;
    void relay(const std::stop_token& stop);
    void accept(std::vector<Link>& links, bool from_tester);
    bool pass(Link& link, bool from_tester);

    Address tester_;
    Address peer_;
    StreamImpairment impairment_;
    TestSocket tester_side_;
    TestSocket peer_side_;
    std::size_t passed_to_tester_ = 0;
    std::atomic<bool> ended_ = false;
    std::jthread thread_;
};

}  // namespace mwispec::tests
