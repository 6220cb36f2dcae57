#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/rules/grammar/productions.hpp"
#include "harness/sip/syntax/characters.hpp"
#include "harness/sip/syntax/uri.hpp"

namespace mwispec::rules::grammar {
namespace {

bool judge_uri(Scanner& in, std::string_view text) {
    const auto uri = sip::parse_uri(text);
    if (!uri) {
        const auto advice = uri_advice(text);
        return in.fail(advice.empty() ? fmt::format("\"{}\" is not a URI", excerpt(text)) : advice);
    }
    if (const auto name = repeated_name(uri->parameters)) in.note_repeated(*name);
    return true;
}

bool bracketed_uri(Scanner& in) {
    if (!in.take('<')) return in.fail("the URI must be in angle brackets");
    const auto text = in.take_while([](char c) { return c != '>'; });
    return in.take('>') ? judge_uri(in, text) : in.fail("the closing angle bracket is missing");
}

/// Consumes a display name only if an angle bracket follows it. 20.10 lets the two touch.
bool reaches_angle_bracket(Scanner& in) {
    Scanner ahead(in.rest());
    if (ahead.quoted_string()) {
        ahead.spaces();
    } else {
        while (!ahead.token().empty()) ahead.spaces();
    }
    if (!ahead.next_is('<')) return in.fail(ahead.explanation());
    in.skip(in.rest().size() - ahead.rest().size());
    return true;
}

bool bare_uri(Scanner& in, std::string_view text) {
    const bool display_name = text.find(':') == std::string_view::npos && in.rest().find('<') != std::string_view::npos;
    if (display_name) return in.fail("a display name must be tokens or one quoted string");
    if (text.find('?') != std::string_view::npos) return in.fail("a URI with a question mark needs angle brackets");
    return judge_uri(in, text);
}

/// name-addr / addr-spec
bool address(Scanner& in) {
    if (reaches_angle_bracket(in)) return bracketed_uri(in);
    return bare_uri(in, in.take_while([](char c) { return !sip::is_one_of(c, ";, \t"); }));
}

std::string_view host_text(Scanner& in) {
    if (!in.next_is('[')) return in.token();
    const auto text = in.rest().substr(0, in.rest().find(']') + 1);
    in.skip(text.size());
    return text;
}

bool sent_by(Scanner& in) {
    const auto host = host_text(in);
    if (!sip::is_host(host)) return in.fail(fmt::format("\"{}\" is not a host name or address", excerpt(host)));
    return !in.separator(':') || is_port(in.digits()) || in.fail("a port is a number up to 65535");
}

// Brackets are not in via-received, but with them the value is a legal gen-value.
bool is_received_address(std::string_view text) {
    return sip::is_ip_address(text) || (text.starts_with('[') && sip::is_host(text));
}

bool is_time_to_live(std::string_view text) {
    return text.size() <= 3 && parse_digits(text).value_or(256) < 256;
}

}  // namespace

std::string uri_advice(std::string_view text) {
    if (text.empty()) return "the URI is empty";
    if (text.find_first_of(" \t") != std::string_view::npos) return "a URI has no white space";
    if (!sip::is_token(text.substr(0, text.find(':'))) || text.find(':') == std::string_view::npos) {
        return "a URI begins with a scheme, such as sip:";
    }
    return {};
}

bool party(Scanner& in) {
    return address(in) && parameters(in, {{"tag", sip::is_token, "a token"}});
}

bool contact(Scanner& in) {
    return address(in) &&
           parameters(in, {{"q", is_qvalue, "a number from 0 to 1"}, {"expires", is_digits, "a number of seconds"}});
}

bool reply_address(Scanner& in) {
    return address(in) && parameters(in);
}

bool route(Scanner& in) {
    reaches_angle_bracket(in);
    return bracketed_uri(in) && parameters(in);
}

// This header has no parameters, so those that follow a bare URI are the URI's own.
bool asserted_identity(Scanner& in) {
    if (reaches_angle_bracket(in)) return bracketed_uri(in);
    return bare_uri(in, in.take_while([](char c) { return !sip::is_one_of(c, ", \t"); }));
}

bool information_uri(Scanner& in) {
    return bracketed_uri(in) && parameters(in);
}

bool via(Scanner& in) {
    const bool protocol =
        plain_token(in) && in.separator('/') && plain_token(in) && in.separator('/') && plain_token(in);
    return protocol && in.spaces() && sent_by(in) &&
           parameters(in, {{"branch", sip::is_token, "a token"},
                           {"received", is_received_address, "an IP address"},
                           {"rport", [](std::string_view port) { return port.empty() || is_port(port); }, "a port"},
                           {"maddr", sip::is_host, "a host"},
                           {"ttl", is_time_to_live, "a number up to 255"}});
}

bool warning(Scanner& in) {
    if (in.digits().size() != 3 || !in.take(' ')) return false;
    const auto agent = host_text(in);
    const bool valid_agent =
        in.take(':') ? sip::is_host(agent) && is_port(in.digits()) : sip::is_token(agent) || sip::is_host(agent);
    return valid_agent && in.next_is(' ') && in.spaces() && in.quoted_string();
}

}  // namespace mwispec::rules::grammar
