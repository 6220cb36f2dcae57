#include "harness/reference/common/wire.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "harness/base/text.hpp"

namespace mwispec::reference {
namespace {

std::string_view name_of(std::string_view line) {
    return trim(line.substr(0, line.find(':')));
}

std::string_view value_of(std::string_view line) {
    return trim(line.substr(line.find(':') + 1));
}

auto named(std::string_view name) {
    return [name](const std::string& line) { return iequals(name_of(line), name); };
}

std::string line_of(std::string_view name, std::string_view separator, std::string_view value) {
    return std::string(name).append(separator).append(value);
}

void change_first(Wire& wire, std::string_view name, const std::function<std::string(std::string)>& change) {
    const auto line = std::find_if(wire.headers.begin(), wire.headers.end(), named(name));
    if (line != wire.headers.end()) *line = line_of(name_of(*line), ": ", change(std::string(value_of(*line))));
}

/// Pads each semicolon that is outside angle brackets and quotes.
std::string pad_parameters(std::string_view value, std::string_view padding) {
    std::string result;
    char closing = 0;
    for (const char c : value) {
        if (closing == 0 && c == ';') {
            result.append(padding).append(";").append(padding);
            continue;
        }
        if (c == closing) {
            closing = 0;
        } else if (closing == 0 && (c == '<' || c == '"')) {
            closing = c == '<' ? '>' : '"';
        }
        result += c;
    }
    return result;
}

}  // namespace

Wire::Wire(std::string_view bytes) {
    const auto head_size = std::min(bytes.find("\r\n\r\n"), bytes.size());
    body = bytes.substr(std::min(head_size + 4, bytes.size()));
    for (const auto line : split(bytes.substr(0, head_size), '\n')) headers.emplace_back(trim(line));
    start_line = headers.front();
    headers.erase(headers.begin());
}

std::string Wire::bytes() const {
    return start_line + line_end + join(headers, line_end) + line_end + line_end + body;
}

bool Wire::has(std::string_view name) const {
    return std::any_of(headers.begin(), headers.end(), named(name));
}

std::string Wire::value(std::string_view name) const {
    const auto line = std::find_if(headers.begin(), headers.end(), named(name));
    return line == headers.end() ? std::string() : std::string(value_of(*line));
}

void Wire::set(std::string_view name, std::string_view value) {
    const auto line = std::find_if(headers.begin(), headers.end(), named(name));
    if (line == headers.end()) return add(line_of(name, ": ", value));
    *line = line_of(name, ": ", value);
    headers.erase(std::remove_if(line + 1, headers.end(), named(name)), headers.end());
}

void Wire::add(std::string_view line) {
    headers.emplace(std::find_if(headers.begin(), headers.end(), named("Content-Length")), line);
}

void Wire::remove(std::string_view name) {
    std::erase_if(headers, named(name));
}

void Wire::append(std::string_view name, std::string_view text) {
    change_first(*this, name, [text](std::string value) { return value.append(text); });
}

void Wire::replace(std::string_view name, std::string_view from, std::string_view to) {
    change_first(*this, name, [from, to](std::string value) { return replaced(std::move(value), from, to); });
}

void Wire::remove_parameter(std::string_view name, std::string_view parameter) {
    change_first(*this, name, [parameter](std::string value) {
        const auto start = value.rfind(";" + std::string(parameter));
        if (start != std::string::npos) value.erase(start, value.find_first_of(";>", start + 1) - start);
        return value;
    });
}

void Wire::reverse(std::string_view name) {
    std::vector<std::string> lines;
    std::copy_if(headers.begin(), headers.end(), std::back_inserter(lines), named(name));
    for (auto& line : headers) {
        if (!named(name)(line)) continue;
        line = lines.back();
        lines.pop_back();
    }
}

void Wire::set_body(std::string text) {
    body = std::move(text);
    set("Content-Length", std::to_string(body.size()));
}

void Wire::replace_in_body(std::string_view from, std::string_view to) {
    set_body(replaced(body, from, to));
}

void Wire::set_target(std::string_view word) {
    const auto start = start_line.find(' ') + 1;
    start_line.replace(start, start_line.find(' ', start) - start, word);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

void use_compact_names(Wire& wire) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> letters{{{"Via", "v"},
                                                                                     {"From", "f"},
                                                                                     {"To", "t"},
                                                                                     {"Call-ID", "i"},
                                                                                     {"Contact", "m"},
                                                                                     {"Content-Type", "c"},
                                                                                     {"Content-Length", "l"},
                                                                                     {"Event", "o"},
                                                                                     {"Allow-Events", "u"},
                                                                                     {"Supported", "k"}}};
    for (auto& line : wire.headers) {
        for (const auto& [name, letter] : letters) {
            if (named(name)(line)) line = line_of(letter, ":", value_of(line));
        }
    }
}

void fold_headers(Wire& wire) {
    for (auto& line : wire.headers) line = line_of(name_of(line), ":\r\n ", pad_parameters(value_of(line), "\r\n\t"));
}

void use_odd_case(Wire& wire) {
    bool shout = false;
    for (auto& line : wire.headers) {
        auto value = replaced(std::string(value_of(line)), ";tag=", ";TAG=");
        if (named("Subscription-State")(line) || named("Content-Type")(line)) value = upper_case(value);
        if (named("Via")(line)) value = replaced(replaced(value, "/UDP", "/udp"), ";branch=", ";Branch=");
        shout = !shout;
        line = line_of(shout ? upper_case(name_of(line)) : lower(name_of(line)), ": ", value);
    }
}

void use_odd_spacing(Wire& wire) {
    for (auto& line : wire.headers) {
        auto value = pad_parameters(value_of(line), " ");
        value = replaced(replaced(value, " tag=", " tag = "), " expires=", " expires = ");
        if (named("Via")(line)) value = replaced(value, "SIP/2.0/", "SIP / 2.0 / ");
        if (named("CSeq")(line)) value = replaced(value, " ", " \t ");
        if (named("Content-Type")(line)) value = replaced(value, "/", " / ");
        line = line_of(name_of(line), " \t:  \t", value);
    }
}

void pad_content_length(Wire& wire) {
    wire.set("Content-Length", "    00" + wire.value("Content-Length"));
}

void drop_angle_brackets(Wire& wire) {
    for (const auto* name : {"From", "To"}) {
        change_first(wire, name, [](const std::string& value) {
            const bool needed = !value.starts_with('<') || value.find_first_of(",;?") < value.find('>');
            return needed ? value : replaced(replaced(value, "<", ""), ">", "");
        });
    }
}

void join_lists(Wire& wire) {
    for (const auto* name : {"Via", "Route", "Record-Route"}) {
        std::vector<std::string> values;
        for (const auto& line : wire.headers) {
            if (named(name)(line)) values.emplace_back(value_of(line));
        }
        if (!values.empty()) wire.set(name, join(values, " , "));
    }
}

}  // namespace mwispec::reference
