#include "voicemail.hpp"

#include <poll.h>
#include <unistd.h>

#include <sstream>
#include <system_error>

namespace toy {

Server::Server() : socket_(socket(AF_INET, SOCK_DGRAM, 0)) {
    address_.sin_family = AF_INET;
    address_.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address_;
    auto* address = reinterpret_cast<sockaddr*>(&address_);
    if (bind(socket_, address, size) != 0 || getsockname(socket_, address, &size) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot listen");
    }
    thread_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
}

Server::~Server() {
    thread_ = {};
    close(socket_);
}

void Server::clear(const std::string& identity) {
    const std::lock_guard lock(mutex_);
    mailboxes_.erase(identity);
    notify_all(identity);
}

void Server::deposit(const std::string& identity, const std::string& message_class) {
    const std::lock_guard lock(mutex_);
    ++mailboxes_[identity][message_class];
    notify_all(identity);
}

void Server::serve(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        pollfd input{socket_, POLLIN, 0};
        const bool readable = poll(&input, 1, 20) == 1;
        const std::lock_guard lock(mutex_);
        end_expired();
        if (!readable) continue;

        std::string text(65536, '\0');
        sockaddr_in peer{};
        socklen_t size = sizeof peer;
        recvfrom(socket_, text.data(), text.size(), 0, reinterpret_cast<sockaddr*>(&peer), &size);
        const Message message(text);
        if (message.method_or_status() == "SUBSCRIBE") on_subscribe(message, peer);
        if (message.method_or_status() == "481") subscriptions_.erase(message["Call-ID"]);
    }
}

void Server::end_expired() {
    for (auto entry = subscriptions_.begin(); entry != subscriptions_.end();) {
        const bool expired = entry->second.expiry <= Clock::now();
        if (expired) notify(entry->second);
        entry = expired ? subscriptions_.erase(entry) : std::next(entry);
    }
}

void Server::on_subscribe(const Message& request, const sockaddr_in& peer) {
    const bool in_dialog = request["To"].find(";tag=") != std::string::npos;
    if (in_dialog && !subscriptions_.contains(request["Call-ID"])) {
        return respond(request, peer, "481 Subscription Does Not Exist", "");
    }
    auto& subscription = subscriptions_.try_emplace(request["Call-ID"], Subscription{request, peer}).first->second;
    const auto seconds = request["Expires"].empty() ? 3600 : std::stol(request["Expires"]);
    respond(request, peer, "200 OK",
            request.copy("Record-Route", "Record-Route") + contact() + "Expires: " + std::to_string(seconds) + "\r\n");
    if (subscription.last_subscribe == request["CSeq"]) return;
    subscription.last_subscribe = request["CSeq"];
    subscription.expiry = Clock::now() + std::chrono::seconds(seconds);
    if (seconds > 0) notify(subscription);
}

void Server::respond(const Message& request, const sockaddr_in& peer, const std::string& status,
                     const std::string& more) {
    std::ostringstream text;
    text << "SIP/2.0 " << status << "\r\n";
    for (const char* header : {"Via", "From", "Call-ID", "CSeq"}) text << request.copy(header, header);
    if (const auto charging = request["P-Charging-Vector"]; !charging.empty()) {
        text << "P-Charging-Vector: " << charging << ";term-ioi=toy.example\r\n";
    }
    text << "To: " << request["To"] << (request["To"].find(";tag=") == std::string::npos ? ";tag=toy" : "") << "\r\n"
         << more << "Content-Length: 0\r\n\r\n";
    send(text.str(), peer);
}

void Server::notify(Subscription& subscription) {
    const auto& first = subscription.first;
    const auto& mailbox = mailboxes_[uri_in(first["To"])];
    std::ostringstream body;
    body << "Messages-Waiting: " << (mailbox.empty() ? "no" : "yes") << "\r\n";
    for (const auto& [message_class, count] : mailbox) body << message_class << ": " << count << "/0\r\n";

    const auto left = std::chrono::ceil<std::chrono::seconds>(subscription.expiry - Clock::now()).count();
    std::ostringstream text;
    text << "NOTIFY " << uri_in(first["Contact"]) << " SIP/2.0\r\n"
         << "Via: SIP/2.0/UDP 127.0.0.1:" << port() << ";branch=z9hG4bK" << ++branches_ << "\r\n"
         << "Max-Forwards: 70\r\n"
         << first.copy("Record-Route", "Route") << "From: " << first["To"] << ";tag=toy\r\n"
         << first.copy("From", "To") << first.copy("Call-ID", "Call-ID") << "CSeq: " << ++subscription.notifies
         << " NOTIFY\r\n"
         << contact() << first.copy("Event", "Event") << "Subscription-State: "
         << (left > 0 ? "active;expires=" + std::to_string(left) : "terminated;reason=timeout") << "\r\n"
         << "Content-Type: application/simple-message-summary\r\n"
         << "Content-Length: " << body.str().size() << "\r\n\r\n"
         << body.str();
    send(text.str(), subscription.peer);
}

void Server::notify_all(const std::string& identity) {
    for (auto& [call, subscription] : subscriptions_) {
        if (uri_in(subscription.first["To"]) == identity && subscription.expiry > Clock::now()) notify(subscription);
    }
}

void Server::send(const std::string& message, const sockaddr_in& peer) const {
    sendto(socket_, message.data(), message.size(), 0, reinterpret_cast<const sockaddr*>(&peer), sizeof peer);
}

std::string Server::contact() const {
    return "Contact: <sip:127.0.0.1:" + std::to_string(port()) + ">\r\n";
}

}  // namespace toy
