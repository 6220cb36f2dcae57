#include "harness/sip/draft.hpp"

#include <fmt/core.h>
#include <sofia-sip/sip_status.h>

#include <algorithm>
#include <array>

#include "harness/base/text.hpp"
#include "harness/sip/net/resolve.hpp"

namespace mwispec::sip {
namespace {

std::string on_one_line(std::string_view text) {
    std::string line(text);
    std::replace_if(
        line.begin(), line.end(), [](char c) { return c == '\r' || c == '\n' || c == '\0'; }, ' ');
    return line;
}

/// RFC 3261 18.2.1 and RFC 3581 4.
std::string with_source(const std::string& via_text, const Address& source) {
    const auto via = read_via(via_text);
    const bool wants_port = parameter(via.parameters, "rport").has_value();
    if (!wants_port && numeric_ip(via.host) == source.ip) return via_text;

    std::string stamped(trim(split(via_text, ';').front()));
    for (const auto& [name, value] : via.parameters) {
        if (iequals(name, "rport")) {
            stamped += fmt::format(";rport={}", source.port);
        } else if (!iequals(name, "received")) {
            stamped += ";" + name + (value ? "=" + *value : "");
        }
    }
    return stamped + ";received=" + source.ip;
}

std::string unusual_line(std::string_view name, std::string_view value) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 7> compact_forms{{{"Via", "v"},
                                                                                          {"From", "F"},
                                                                                          {"To", "t"},
                                                                                          {"Call-ID", "i"},
                                                                                          {"Contact", "m"},
                                                                                          {"Event", "o"},
                                                                                          {"Content-Length", "l"}}};
    for (const auto& [long_form, compact] : compact_forms) {
        if (name == long_form) return fmt::format("{}:{}\r\n", compact, value);
    }
    const bool folded = name == "Accept" || name == "Expires";
    return fmt::format("{} :{}{}\r\n", folded ? upper_case(name) : lower(name), folded ? "\r\n\t" : "  ", value);
}

}  // namespace

Draft Draft::request(std::string_view method, std::string_view uri) {
    Draft draft;
    draft.method_ = method;
    draft.uri_ = on_one_line(uri);
    draft.start_line_ = fmt::format("{} {} SIP/2.0", method, draft.uri_);
    return draft;
}

Draft Draft::response(const Message& request, const Flow& source, int status, std::string_view to_tag) {
    Draft draft;
    draft.start_line_ = "SIP/2.0 " + status_text(status);
    auto vias = request.list("via");
    if (!vias.empty()) vias.front() = with_source(vias.front(), source.remote);
    const auto tag = request.to().tag.empty() ? fmt::format(";tag={}", to_tag) : "";
    draft.add_each("Via", vias)
        .add("From", request.value("from"))
        .add("To", std::string(request.value("to")) + tag)
        .add("Call-ID", request.call_id())
        .add("CSeq", request.value("cseq"));
    return draft;
}

Draft& Draft::add(std::string_view name, std::string_view value) {
    headers_.push_back({std::string(name), on_one_line(value)});
    return *this;
}

Draft& Draft::add(std::string_view name, Seconds value) {
    return add(name, std::to_string(value.count()));
}

Draft& Draft::add_each(std::string_view name, const std::vector<std::string>& values) {
    for (const auto& value : values) add(name, value);
    return *this;
}

Draft& Draft::add_on_top(std::string_view name, std::string_view value) {
    headers_.insert(headers_.begin(), {std::string(name), on_one_line(value)});
    return *this;
}

Draft& Draft::set_body(std::string_view media_type, std::string body) {
    body_ = std::move(body);
    return body_.empty() ? *this : add("Content-Type", media_type);
}

Draft& Draft::set_spelling(Spelling spelling) {
    spelling_ = spelling;
    return *this;
}

std::string Draft::bytes() const {
    auto text = start_line_ + "\r\n";
    const auto write = [&](const std::string& name, const std::string& value) {
        text += spelling_ == Spelling::plain ? name + ": " + value + "\r\n" : unusual_line(name, value);
    };
    for (const auto& [name, value] : headers_) write(name, value);
    write("Content-Length", std::to_string(body_.size()));
    return text + "\r\n" + body_;
}

std::string status_text(int status) {
    const char* phrase = sip_status_phrase(status);
    return fmt::format("{} {}", status, phrase == nullptr ? "" : phrase);
}

std::string in_brackets(std::string_view uri) {
    return fmt::format("<{}>", uri);
}

}  // namespace mwispec::sip
