#pragma once

#include <deque>
#include <map>
#include <set>
#include <variant>
#include <vector>

#include "harness/sip/net/framer.hpp"
#include "harness/sip/net/sofia.hpp"
#include "harness/sip/net/tls.hpp"

namespace mwispec::sip {

using TransportEvent = std::variant<Packet, FlowFailure>;

/// The TCP or TLS connections of one listening tport. Every call needs the event loop's turn.
class Streams {
public:
    /// `tls` is null for TCP. What happens is appended to `events`.
    Streams(tport_t* listener, TlsSetup* tls, Millis stall, std::vector<TransportEvent>& events);
    ~Streams();
    Streams(const Streams&) = delete;
    Streams& operator=(const Streams&) = delete;

    /// With no bytes, it only connects.
    Flow send(const Flow& flow, std::string_view bytes);
    bool is_open(ConnectionId id) const { return connections_.contains(id); }
    void receive(tport_t* transport, std::string_view chunk);

    /// tport tells nobody when it accepts a connection, and cannot list them all.
    void adopt_accepted();
    /// Sends what was held back, cuts stalled frames and reports ended connections. Returns when to call again.
    Millis tend();

private:
    struct Connection {
        Flow flow;
        tport_t* transport = nullptr;
        int socket = -1;
        int error_watch = 0;
        Framer framer;
        bool has_received = false;
        TimePoint last_received;
        std::deque<std::string> outbox;  ///< tport's own queue is short, and unsafe during a TLS handshake.
        std::size_t outbox_size = 0;
        std::optional<FlowFailure> failure;
    };

    Connection* find_usable(const Flow& flow);
    Connection* open(const Flow& flow);
    Connection& adopt(tport_t* transport);
    bool adopt_from_descriptor(int first);
    tport_t* find_unadopted(const Address& remote) const;
    void enqueue(Connection& connection, std::string_view bytes);
    void drain(Connection& connection);
    void take_bytes(Connection& connection, std::string_view bytes);
    void deliver(Connection& connection, std::vector<Frame> frames);
    void note_end(Connection& connection, int error);
    void fail(Connection& connection, Trouble trouble, std::string cause);
    void retire(Connection& connection);

    tport_t* listener_;
    TlsSetup* tls_;
    Protocol protocol_;
    Millis stall_;
    std::vector<TransportEvent>& events_;
    std::uint64_t last_id_ = 0;
    std::map<ConnectionId, Connection> connections_;
    std::set<int> sockets_;
    std::set<ConnectionId> untended_;  ///< Those with an outbox, a part of a frame or a failure.
};

}  // namespace mwispec::sip
