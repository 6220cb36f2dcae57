#include "harness/reference/as/challenge.hpp"

#include "harness/reference/common/digest.hpp"

namespace mwispec::reference::as {
namespace {

// The AS guards nothing, so its nonces need be neither secret nor single-use.
const std::string realm = "voicemail.example.com";
const std::string opaque = "5ccc069c";
const std::string good_nonce = "6672657368";
const std::string stale_nonce = "7374616c65";

bool answers_challenge(const msg_auth_t& credentials, const sip_t& request, const Service& service) {
    const auto field = [&credentials](const char* name) { return auth_field(credentials, name); };
    return field("realm") == realm && field("opaque") == opaque && field("qop") == "auth" &&
           field("uri") == text_of(request.sip_request->rq_url) &&
           (field("algorithm") == "SHA-256") == service.conduct.sha256 &&
           proves_password(credentials, request, service.options.password);
}

}  // namespace

std::optional<Response> challenge_to(const sip_t& request, const Service& service) {
    const auto& conduct = service.conduct;
    if (conduct.challenge == Conduct::Challenge::none) return std::nullopt;
    const bool by_proxy = conduct.challenge == Conduct::Challenge::by_proxy;
    const auto* credentials = by_proxy ? request.sip_proxy_authorization : request.sip_authorization;
    const bool is_proved =
        credentials != nullptr && conduct.accepts_credentials && answers_challenge(*credentials, request, service);
    if (is_proved && auth_field(*credentials, "nonce") == good_nonce) return std::nullopt;
    const auto& nonce = conduct.first_nonce_is_stale && !is_proved ? stale_nonce : good_nonce;
    const auto header = std::string(by_proxy ? "Proxy-Authenticate" : "WWW-Authenticate") + ": Digest realm=\"" +
                        realm + "\", nonce=\"" + nonce + "\", opaque=\"" + opaque +
                        "\", qop=\"auth\", algorithm=" + (conduct.sha256 ? "SHA-256" : "MD5") +
                        (is_proved ? ", stale=true" : "");
    return Response{.status = by_proxy ? 407 : 401, .headers = {header}};
}

}  // namespace mwispec::reference::as
