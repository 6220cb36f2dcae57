#pragma once

#include <netinet/in.h>

#include <chrono>
#include <map>
#include <mutex>
#include <string>
#include <thread>

#include "message.hpp"

namespace toy {

/// Stands for your product: a voicemail server on a free UDP port of the loopback interface.
class Server {
public:
    Server();
    ~Server();

    int port() const { return ntohs(address_.sin_port); }
    void clear(const std::string& identity);
    void deposit(const std::string& identity, const std::string& message_class);

private:
    using Clock = std::chrono::steady_clock;

    struct Subscription {
        Message first;  ///< The SUBSCRIBE that made it.
        sockaddr_in peer;
        Clock::time_point expiry{};
        std::string last_subscribe{};  ///< Its CSeq, to tell a retransmission.
        int notifies = 0;
    };

    void serve(const std::stop_token& stop);
    void end_expired();
    void on_subscribe(const Message& request, const sockaddr_in& peer);
    void respond(const Message& request, const sockaddr_in& peer, const std::string& status, const std::string& more);
    void notify(Subscription& subscription);
    void notify_all(const std::string& identity);
    void send(const std::string& message, const sockaddr_in& peer) const;
    std::string contact() const;

    int socket_;
    sockaddr_in address_{};
    std::mutex mutex_;
    std::map<std::string, std::map<std::string, int>> mailboxes_;  ///< By identity, then by class.
    std::map<std::string, Subscription> subscriptions_;            ///< By Call-ID.
    int branches_ = 0;
    std::jthread thread_;
};

}  // namespace toy
