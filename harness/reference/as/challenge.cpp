#include "harness/reference/as/challenge.hpp"

#include <openssl/evp.h>
#include <sofia-sip/msg_header.h>

#include <array>

#include "harness/base/text.hpp"

namespace mwispec::reference::as {
namespace {

// The AS guards nothing, so its nonces need be neither secret nor single-use.
const std::string realm = "voicemail.example.com";
const std::string opaque = "5ccc069c";
const std::string good_nonce = "6672657368";
const std::string stale_nonce = "7374616c65";

std::string digest_of(const std::vector<std::string>& fields, const Conduct& conduct) {
    const auto text = join(fields, ":");
    std::array<unsigned char, EVP_MAX_MD_SIZE> bytes{};
    unsigned size = 0;
    EVP_Digest(text.data(), text.size(), bytes.data(), &size, conduct.sha256 ? EVP_sha256() : EVP_md5(), nullptr);
    constexpr std::string_view digits = "0123456789abcdef";
    std::string hex;
    for (unsigned i = 0; i < size; ++i) hex.append({digits[bytes[i] / 16], digits[bytes[i] % 16]});
    return hex;
}

std::string field_of(const msg_auth_t& credentials, const char* name) {
    return replaced(text_of(msg_params_find(credentials.au_params, name)), "\"", "");
}

/// RFC 7616 3.4.1, with qop=auth.
bool proves_password(const msg_auth_t& credentials, const sip_t& request, const Service& service) {
    const auto field = [&credentials](const char* name) { return field_of(credentials, name); };
    const auto& conduct = service.conduct;
    const auto secret = digest_of({field("username"), realm, service.options.password}, conduct);
    const auto action = digest_of({request.sip_request->rq_method_name, field("uri")}, conduct);
    return field("opaque") == opaque && field("uri") == text_of(request.sip_request->rq_url) &&
           field("response") ==
               digest_of({secret, field("nonce"), field("nc"), field("cnonce"), "auth", action}, conduct);
}

}  // namespace

std::optional<Response> challenge_to(const sip_t& request, const Service& service) {
    const auto& conduct = service.conduct;
    if (conduct.challenge == Conduct::Challenge::none) return std::nullopt;
    const bool by_proxy = conduct.challenge == Conduct::Challenge::by_proxy;
    const auto* credentials = by_proxy ? request.sip_proxy_authorization : request.sip_authorization;
    const bool is_proved =
        credentials != nullptr && conduct.accepts_credentials && proves_password(*credentials, request, service);
    if (is_proved && field_of(*credentials, "nonce") == good_nonce) return std::nullopt;
    const auto& nonce = conduct.first_nonce_is_stale && !is_proved ? stale_nonce : good_nonce;
    const auto header = std::string(by_proxy ? "Proxy-Authenticate" : "WWW-Authenticate") + ": Digest realm=\"" +
                        realm + "\", nonce=\"" + nonce + "\", opaque=\"" + opaque +
                        "\", qop=\"auth\", algorithm=" + (conduct.sha256 ? "SHA-256" : "MD5") +
                        (is_proved ? ", stale=true" : "");
    return Response{.status = by_proxy ? 407 : 401, .headers = {header}};
}

}  // namespace mwispec::reference::as
