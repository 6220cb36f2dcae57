#include <fmt/core.h>

#include <algorithm>

#include "harness/base/text.hpp"
#include "harness/rules/evidence.hpp"
#include "harness/rules/grammar/productions.hpp"
#include "harness/rules/message/parts.hpp"
#include "harness/sip/syntax/characters.hpp"

namespace mwispec::rules {
namespace {

bool is_defined_method(std::string_view method) {
    const auto methods =
        split("ACK BYE CANCEL INFO INVITE MESSAGE NOTIFY OPTIONS PRACK PUBLISH REFER REGISTER SUBSCRIBE UPDATE", ' ');
    return std::find(methods.begin(), methods.end(), method) != methods.end();
}

bool is_one_word(std::string_view text) {
    return !text.empty() && text.find('\t') == std::string_view::npos;
}

bool is_reason_phrase(std::string_view text) {
    while (!text.empty()) {
        const char c = text.front();
        const bool plain = sip::is_unreserved(c) || sip::is_one_of(c, sip::reserved_characters) || sip::is_blank(c) ||
                           sip::starts_with_escape(text) || grammar::is_utf8_continuation(c);
        const auto length = plain ? 1 : grammar::text_character_length(text);
        if (!plain && length < 2) return false;
        text.remove_prefix(length);
    }
    return true;
}

void check_version(const sip::Message& message, std::string_view version, Breaches& found) {
    if (version != "SIP/2.0")
        found.push_back(breach_in_start_line(message, Rule::message_version, "the version SIP/2.0"));
}

void check_request_uri(const sip::Message& request, Breaches& found) {
    const auto& text = request.request_uri();
    const auto uri = sip::parse_uri(text);
    if (!uri) {
        found.push_back(breach_in_start_line(
            request, Rule::message_request_uri, "a URI after the method",
            text.starts_with('<') ? "a Request-URI has no angle brackets" : grammar::uri_advice(text)));
    } else if (!uri->headers.empty()) {
        found.push_back(breach_in_start_line(request, Rule::message_request_uri, "a Request-URI without ?headers"));
    } else if (const auto name = grammar::repeated_name(uri->parameters)) {
        found.push_back(breach_in_start_line(request, Rule::header_duplicate_parameter,
                                             fmt::format("at most one {} parameter", excerpt(*name))));
    }
}

void check_request_line(const sip::Message& request, Breaches& found) {
    const auto words = split(request.start_line(), ' ');
    if (words.size() != 3 || !std::all_of(words.begin(), words.end(), is_one_word)) {
        found.push_back(
            breach_in_start_line(request, Rule::message_request_line, "a method, a URI and SIP/2.0, one space apart"));
        return;
    }
    if (words[0] != request.method() && is_defined_method(request.method())) {
        found.push_back(breach_in_start_line(request, Rule::message_request_line, request.method() + " in upper case"));
    }
    check_request_uri(request, found);
    check_version(request, words[2], found);
}

void check_status_line(const sip::Message& response, Breaches& found) {
    const auto report = [&](std::string expected, std::string hint = {}) {
        found.push_back(
            breach_in_start_line(response, Rule::message_status_line, std::move(expected), std::move(hint)));
    };
    grammar::Scanner in(response.start_line());
    const auto version = in.take_while([](char c) { return !sip::is_blank(c); });
    const bool has_code = !version.empty() && in.take(' ') && in.digits().size() == 3;
    if (!has_code || !in.take(' ')) {
        report("SIP/2.0, three digits and a phrase, one space apart",
               has_code && in.at_end() ? "the space after the code is needed even with no phrase" : "");
        return;
    }
    check_version(response, version, found);
    if (response.status() < 100 || response.status() > 699) {
        report("a status code from 100 to 699");
    } else if (!is_reason_phrase(in.rest())) {
        report("a reason phrase of UTF-8 text, without controls or any of \"#%<>[\\]^`{|}");
    }
}

}  // namespace

std::string_view written_method(const sip::Message& request) {
    return trim(request.start_line()).substr(0, request.method().size());
}

void check_start_line(const sip::Message& message, Breaches& found) {
    if (message.is_request()) {
        check_request_line(message, found);
    } else {
        check_status_line(message, found);
    }
}

}  // namespace mwispec::rules
