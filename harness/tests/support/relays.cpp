#include "harness/tests/support/relays.hpp"

#include <poll.h>

#include <algorithm>
#include <array>
#include <random>
#include <system_error>
#include <utility>

namespace mwispec::tests {
namespace {

constexpr Millis relay_tick{10};
constexpr Millis longest_reordering{30};

void swap_address(std::string& bytes, const Address& from, const Address& to) {
    for (const auto& [old_text, new_text] :
         {std::pair{to_string(from), to_string(to)},
          std::pair{"rport=" + std::to_string(from.port), "rport=" + std::to_string(to.port)}}) {
        for (auto at = bytes.find(old_text); at != std::string::npos; at = bytes.find(old_text, at + new_text.size())) {
            bytes.replace(at, old_text.size(), new_text);
        }
    }
}

/// Who the two ends are, and the address of the relay that each of them talks to.
struct RelayAddresses {
    Address tester;
    Address peer;
    Address seen_by_tester;
    Address seen_by_peer;

    std::string translate(std::string bytes, bool from_tester) const {
        if (from_tester) {
            swap_address(bytes, tester, seen_by_peer);
            swap_address(bytes, seen_by_tester, peer);
        } else {
            swap_address(bytes, seen_by_peer, tester);
            swap_address(bytes, peer, seen_by_tester);
        }
        return bytes;
    }
};

void wait_for_any(const std::vector<int>& sockets) {
    std::vector<pollfd> watched(sockets.size());
    std::transform(sockets.begin(), sockets.end(), watched.begin(), [](int fd) { return pollfd{fd, POLLIN}; });
    poll(watched.data(), watched.size(), static_cast<int>(relay_tick.count()));
}

struct RelayDirection {
    bool from_tester;
    const TestSocket& in;
    const TestSocket& out;
    const Address& destination;
    std::optional<std::string> held;
    TimePoint held_since;

    void release() {
        if (held) out.send_to(destination, *held);
        held.reset();
    }
};

}  // namespace

UdpRelay::UdpRelay(const Address& peer, const Impairment& impairment)
    : tester_side_(TestSocket::udp({peer.ip, free_port()})),
      peer_side_(TestSocket::udp({peer.ip, free_port()})),
      thread_([this, peer, impairment](const std::stop_token& stop) { relay(stop, peer, impairment); }) {}

void UdpRelay::relay(const std::stop_token& stop, const Address& peer, const Impairment& impairment) {
    RelayAddresses addresses{{}, peer, tester_side_.local(), peer_side_.local()};
    std::array<RelayDirection, 2> directions{
        {{true, tester_side_, peer_side_, addresses.peer}, {false, peer_side_, tester_side_, addresses.tester}}};
    std::mt19937 random(impairment.seed);
    const auto happens = [&](double chance, std::atomic<int>& count) {
        return std::bernoulli_distribution(chance)(random) && ++count > 0;
    };
    while (!stop.stop_requested()) {
        wait_for_any({tester_side_.fd(), peer_side_.fd()});
        for (auto& direction : directions) {
            if (Clock::now() - direction.held_since > longest_reordering) direction.release();
            if (!direction.in.readable_within(Millis::zero())) continue;
            const auto datagram = direction.in.receive();
            if (direction.from_tester) addresses.tester = datagram.from;
            if (addresses.tester.ip.empty() || happens(impairment.drop, dropped_)) continue;
            const auto bytes = addresses.translate(datagram.bytes, direction.from_tester);
            if (!direction.held && happens(impairment.reorder, reordered_)) {
                direction.held = bytes;
                direction.held_since = Clock::now();
                continue;
            }
            direction.out.send_to(direction.destination, bytes);
            if (happens(impairment.duplicate, duplicated_)) direction.out.send_to(direction.destination, bytes);
            direction.release();
        }
    }
}

struct TcpRelay::Link {
    TestSocket tester;
    TestSocket peer;
    std::minstd_rand random;
    std::array<std::string, 2> unfinished_line;  ///< Kept back, since an address may be split across reads.
    bool half_closed = false;
};

TcpRelay::TcpRelay(const Address& tester, const Address& peer, const StreamImpairment& impairment)
    : tester_(tester),
      peer_(peer),
      impairment_(impairment),
      tester_side_(TestSocket::listen({peer.ip, free_port()})),
      peer_side_(TestSocket::listen({tester.ip, free_port()})),
      thread_([this](const std::stop_token& stop) { relay(stop); }) {}

void TcpRelay::relay(const std::stop_token& stop) {
    std::vector<Link> links;
    while (!stop.stop_requested()) {
        std::vector<int> sockets{tester_side_.fd(), peer_side_.fd()};
        for (const auto& link : links) sockets.insert(sockets.end(), {link.tester.fd(), link.peer.fd()});
        wait_for_any(sockets);
        std::this_thread::sleep_for(impairment_.gather);
        accept(links, true);
        accept(links, false);
        for (auto link = links.begin(); link != links.end();) {
            link = pass(*link, true) && pass(*link, false) ? link + 1 : links.erase(link);
        }
    }
}

void TcpRelay::accept(std::vector<Link>& links, bool from_tester) {
    const auto& listener = from_tester ? tester_side_ : peer_side_;
    if (!listener.readable_within(Millis::zero())) return;
    auto near = listener.accept();
    try {
        auto far = TestSocket::connect(from_tester ? peer_ : tester_);
        if (!from_tester) std::swap(near, far);
        links.push_back({std::move(near), std::move(far), std::minstd_rand(impairment_.seed)});
    } catch (const std::system_error&) {
        return;  // The other end is not there, and this one sees its connection close.
    }
}

/// False when the link is over.
bool TcpRelay::pass(Link& link, bool from_tester) {
    const auto& in = from_tester ? link.tester : link.peer;
    auto& out = from_tester ? link.peer : link.tester;
    auto& pending = link.unfinished_line[from_tester ? 0 : 1];
    std::size_t ready = pending.size();
    if (in.readable_within(Millis::zero())) {
        const auto read = in.read_some();
        if (read.empty()) return false;
        ready = pending.append(read).rfind('\n') + 1;
    }
    const RelayAddresses addresses{tester_, peer_, tester_side_.local(), peer_side_.local()};
    const auto bytes = addresses.translate(pending.substr(0, ready), from_tester);
    pending.erase(0, ready);

    for (std::string_view rest = bytes; !rest.empty() && (from_tester || !link.half_closed);) {
        const bool counts = !from_tester && !ended_ && impairment_.end_after > 0;
        auto chunk = rest.substr(0, 1 + link.random() % impairment_.largest_chunk);
        if (counts) chunk = chunk.substr(0, impairment_.end_after - passed_to_tester_);
        if (!out.write(chunk)) return false;
        std::this_thread::yield();
        rest.remove_prefix(chunk.size());
        if (!counts || (passed_to_tester_ += chunk.size()) < impairment_.end_after) continue;
        ended_ = true;
        if (impairment_.ending == StreamImpairment::Ending::reset) {
            out.reset();
            return false;
        }
        out.half_close();
        link.half_closed = true;
    }
    return true;
}

}  // namespace mwispec::tests
