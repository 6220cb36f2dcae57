#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "harness/sip/net/transport.hpp"
#include "harness/tests/support/sockets.hpp"

namespace mwispec::tests {

inline std::string notify_with(const std::string& last_headers, const std::string& body = "") {
    return "NOTIFY sip:alice@home1.net SIP/2.0\r\nVia: SIP/2.0/TCP as.test;branch=z9hG4bK1\r\nCSeq: 1 NOTIFY\r\n" +
           last_headers + "\r\n" + body;
}

inline std::string notify_of(const std::string& body) {
    return notify_with("Content-Length: " + std::to_string(body.size()) + "\r\n", body);
}

inline const std::string summary_body = "Messages-Waiting: yes\r\nVoice-Message: 4/1\r\n";
inline const std::string sample_notify = notify_of(summary_body);
inline const std::string sample_ok = "SIP/2.0 200 OK\r\nv: SIP/2.0/TCP as.test\r\nCSeq: 1 SUBSCRIBE\r\nl: 0\r\n\r\n";

template <typename Item>
class Arrivals {
public:
    void add(Item item) {
        const std::lock_guard lock(mutex_);
        items_.push_back(std::move(item));
        arrived_.notify_all();
    }

    Item next() {
        std::unique_lock lock(mutex_);
        if (!arrived_.wait_for(lock, patience, [&] { return !items_.empty(); }))
            throw std::runtime_error("nothing came");
        auto item = std::move(items_.front());
        items_.pop_front();
        return item;
    }

    bool empty() {
        const std::lock_guard lock(mutex_);
        return items_.empty();
    }

private:
    std::mutex mutex_;
    std::condition_variable arrived_;
    std::deque<Item> items_;
};

/// A transport, and what it has reported.
struct Endpoint {
    explicit Endpoint(const sip::TransportOptions& options = {.listen = {"127.0.0.1"}, .stall = patience})
        : transport(options, {.on_packet = [this](sip::Packet packet) { packets.add(std::move(packet)); },
                              .on_failure = [this](const sip::FlowFailure& failure) { failures.add(failure); }}) {}

    const Address& address() const { return transport.local(); }

    Arrivals<sip::Packet> packets;
    Arrivals<sip::FlowFailure> failures;
    sip::Transport transport;
};

}  // namespace mwispec::tests
