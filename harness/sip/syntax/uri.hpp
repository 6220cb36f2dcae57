#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwispec::sip {

struct Parameter {
    std::string name;
    std::optional<std::string> value;  ///< As written, with its quotes if it has any.
};

using Parameters = std::vector<Parameter>;

/// The unquoted value of the first parameter of that name, in any letter case; "" for one that has no value.
std::optional<std::string> parameter(const Parameters& parameters, std::string_view name);

/// The content of a quoted string, with its escapes resolved; any other text as it is.
std::string unquote(std::string_view text);

struct Uri {
    std::string scheme;  ///< In lower case.
    std::string user;    ///< The number of a tel URI; all that follows the colon for schemes other than sip and sips.
    std::optional<std::string> password;
    std::string host;  ///< An IPv6 reference keeps its brackets.
    std::optional<std::uint16_t> port;
    Parameters parameters;
    Parameters headers;
};

/// Strict: nothing unless the text is a SIP-URI, a SIPS-URI, a tel URI or another absoluteURI.
std::optional<Uri> parse_uri(std::string_view text);

/// A host name, an IPv4 address, or an IPv6 address in brackets.
bool is_host(std::string_view text);
/// IPv4, or IPv6 without brackets.
bool is_ip_address(std::string_view text);
/// Names compare in any letter case, and IPv6 addresses by value, with or without brackets (RFC 5954 4.2).
bool same_host(std::string_view a, std::string_view b);

/// RFC 3261 19.1.4 for SIP and RFC 3966 4 for tel. Texts that are not URIs are equal only byte for byte.
bool same_uri(std::string_view a, std::string_view b);

/// A key that all spellings of one identity share: user@host without scheme, port or parameters, or a telephone
/// number without separators. It also reads broken URIs, so that a faulty message still reaches its case.
std::string identity_key(std::string_view uri);

}  // namespace mwispec::sip
