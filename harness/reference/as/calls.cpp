#include "harness/reference/as/calls.hpp"

#include <arpa/inet.h>
#include <sofia-sip/sdp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

#include "harness/base/text.hpp"

namespace mwispec::reference::as {
namespace {

constexpr auto longest_call = std::chrono::minutes(10);

/// Nothing listens until the call ends: the first packets wait in the socket, and they are proof enough.
class MediaPort {
public:
    explicit MediaPort(const std::string& ip) {
        su_sockaddr_t address{};
        address.su_family = ip.find(':') == std::string::npos ? AF_INET : AF_INET6;
        inet_pton(address.su_family, ip.c_str(), SU_ADDR(&address));
        socket_ = socket(address.su_family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
        auto size = static_cast<socklen_t>(sizeof address);
        if (bind(socket_, &address.su_sa, size) == 0 && getsockname(socket_, &address.su_sa, &size) == 0) {
            number_ = ntohs(address.su_port);
        }
    }
    ~MediaPort() { close(socket_); }
    MediaPort(const MediaPort&) = delete;
    MediaPort& operator=(const MediaPort&) = delete;

    /// 0 if no port could be opened.
    std::uint16_t number() const { return number_; }

    bool has_received_pcmu() const {
        constexpr ssize_t header_size = 12;
        std::array<unsigned char, 2048> packet{};
        for (ssize_t size = 0; size >= 0; size = recv(socket_, packet.data(), packet.size(), 0)) {
            if (size > header_size && packet[0] >> 6U == 2 && (packet[1] & 0x7fU) == 0) return true;
        }
        return false;
    }

private:
    int socket_ = -1;
    std::uint16_t number_ = 0;
};

bool offers_pcmu(const sip_t& invite) {
    if (invite.sip_payload == nullptr) return false;
    const std::unique_ptr<sdp_parser_t, DestroyWith<sdp_parser_free>> parser(
        sdp_parse(nullptr, invite.sip_payload->pl_data, static_cast<issize_t>(invite.sip_payload->pl_len), 0));
    const auto* session = sdp_session(parser.get());
    const auto* media = session != nullptr ? session->sdp_media : nullptr;
    if (media == nullptr || media->m_next != nullptr || media->m_type != sdp_media_audio) return false;
    for (const auto* format = media->m_rtpmaps; format != nullptr; format = format->rm_next) {
        if (format->rm_pt == 0) return true;
    }
    return false;
}

std::string session_answer(const std::string& ip, std::uint16_t port) {
    const auto address = (ip.find(':') == std::string::npos ? "IN IP4 " : "IN IP6 ") + ip;
    return "v=0\r\no=voicemail 1 1 " + address + "\r\ns=-\r\nc=" + address + "\r\nt=0 0\r\nm=audio " +
           std::to_string(port) + " RTP/AVP 0\r\na=rtpmap:0 PCMU/8000\r\na=recvonly\r\n";
}

}  // namespace

struct Calls::Call {
    Call(Service& service, const Received& invite, const Handler& handler)
        : dialog(service, invite, handler),
          mailbox(service.mailboxes.of(*invite->sip_request->rq_url)),
          urgent(invite->sip_priority != nullptr && iequals(invite->sip_priority->g_string, "urgent")),
          media(service.agent.address().ip),
          limit(service.root) {}

    Dialog dialog;
    Mailbox& mailbox;
    bool urgent;
    MediaPort media;
    Timer limit;
};

Calls::Calls(Service& service) : service_(service) {}

Calls::~Calls() = default;

void Calls::receive(const Received& invite) {
    if (!offers_pcmu(*invite)) return service_.respond(invite, other_response, {.status = 488});
    const auto slot = calls_.emplace(calls_.end());
    *slot = std::make_unique<Call>(service_, invite,
                                   [this, slot](const Received& request) { receive_in_dialog(slot, request); });
    auto& call = **slot;
    if (call.media.number() == 0) {
        calls_.erase(slot);
        return service_.respond(invite, other_response, {.status = 503});
    }
    call.limit.start(longest_call, [this, slot] { calls_.erase(slot); });
    service_.respond(invite, other_response,
                     {.headers = {service_.contact_header(call.dialog.protocol()), "Allow-Events: message-summary",
                                  "Content-Type: application/sdp"},
                      .body = session_answer(service_.agent.address().ip, call.media.number())});
}

void Calls::receive_in_dialog(Slot slot, const Received& request) {
    const auto method = request->sip_request->rq_method;
    if (method == sip_method_ack) return;
    if (method != sip_method_bye) {
        return service_.respond(request, other_response, {.status = 405, .headers = {"Allow: ACK, BYE"}});
    }
    service_.respond(request, other_response, {});
    const auto& call = **slot;
    if (call.media.has_received_pcmu()) call.mailbox.deposit(MessageClass::voice, call.urgent);
    calls_.erase(slot);
}

}  // namespace mwispec::reference::as
