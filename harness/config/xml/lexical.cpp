#include "harness/config/xml/lexical.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cstdint>

namespace mwispec::config {
namespace {

constexpr std::array<std::string_view, 15> blanks{" ",      "\t",     "\n",     "\r",     "\u00a0",
                                                  "\u2002", "\u2003", "\u2007", "\u2009", "\u200b",
                                                  "\u200e", "\u202f", "\u2060", "\u3000", "\ufeff"};

std::size_t leading_blank(std::string_view text) {
    if (text.empty() || (text.front() > ' ' && text.front() <= '~')) return 0;
    const auto* found = std::find_if(blanks.begin(), blanks.end(), [&](auto blank) { return text.starts_with(blank); });
    return found == blanks.end() ? 0 : found->size();
}

std::size_t trailing_blank(std::string_view text) {
    const auto* found = std::find_if(blanks.begin(), blanks.end(), [&](auto blank) { return text.ends_with(blank); });
    return found == blanks.end() ? 0 : found->size();
}

std::size_t length_through(std::string_view text, std::string_view closer, std::size_t from) {
    const auto at = text.find(closer, from);
    return at == std::string_view::npos ? text.size() : at + closer.size();
}

std::string as_utf8(std::uint32_t code) {
    if (code < 0x80) return {static_cast<char>(code)};
    const unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    std::string bytes{static_cast<char>((0xff80U >> tail) | (code >> (6 * tail)))};
    for (auto left = tail; left-- > 0;) bytes += static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3fU));
    return bytes;
}

std::optional<std::string> referenced_text(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, char>, 5> entities{
        {{"lt", '<'}, {"gt", '>'}, {"amp", '&'}, {"quot", '"'}, {"apos", '\''}}};
    for (const auto& [entity, character] : entities) {
        if (name == entity) return std::string{character};
    }
    if (!name.starts_with('#')) return std::nullopt;
    const bool hex = name.starts_with("#x");
    name.remove_prefix(hex ? 2 : 1);
    std::uint32_t code = 0;
    const auto [end, error] = std::from_chars(name.begin(), name.end(), code, hex ? 16 : 10);
    const bool is_character = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    if (error != std::errc{} || end != name.end() || !is_character) return std::nullopt;
    return as_utf8(code);
}

/// The name in "&name;" at the front of `text`, or nothing.
std::string_view reference_name(std::string_view text) {
    if (!text.starts_with('&')) return {};
    text.remove_prefix(1);
    const auto* end = std::find_if(text.begin(), text.end(),
                                   [](unsigned char c) { return std::isalnum(c) == 0 && c != '#' && c != '_'; });
    return end != text.end() && *end == ';' ? std::string_view(text.begin(), end) : std::string_view();
}

}  // namespace

std::string_view tidy(std::string_view text) {
    while (const auto length = leading_blank(text)) text.remove_prefix(length);
    while (const auto length = trailing_blank(text)) text.remove_suffix(length);
    return text;
}

std::string single_spaced(std::string_view text) {
    std::string result;
    for (text = tidy(text); !text.empty();) {
        const auto blank = leading_blank(text);
        if (blank == 0 || !result.ends_with(' ')) result += blank == 0 ? text.front() : ' ';
        text.remove_prefix(std::max<std::size_t>(blank, 1));
    }
    return result;
}

bool has_control_character(std::string_view text) {
    unsigned char previous = 0;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < 0x20 || byte == 0x7f || (previous == 0xc2 && byte < 0xa0)) return true;
        previous = byte;
    }
    return text.find("\u2028") != std::string_view::npos || text.find("\u2029") != std::string_view::npos;
}

std::vector<Span> prepare_markup(std::string& text) {
    std::vector<Span> comments;
    bool in_tag = false;
    for (std::size_t at = 0, length = 0; at < text.size(); at += length) {
        const auto rest = std::string_view(text).substr(at);
        length = 1;
        if (rest.starts_with("<!--") || rest.starts_with("<?")) {
            length = rest[1] == '!' ? length_through(rest, "-->", 4) : length_through(rest, "?>", 2);
            comments.push_back({at, length});
        } else if (in_tag && (rest[0] == '"' || rest[0] == '\'')) {
            length = length_through(rest, rest.substr(0, 1), 1);
        } else if (rest[0] == '<' || rest[0] == '>') {
            in_tag = rest[0] == '<';
        } else if (const auto blank = leading_blank(rest); blank > 1) {
            length = blank;
            std::fill_n(&text[at], blank, ' ');
        }
    }
    return comments;
}

std::optional<std::string> resolve_references(std::string_view raw) {
    std::string value;
    while (!raw.empty()) {
        const auto name = reference_name(raw);
        if (name.empty()) {
            value += raw.front();
            raw.remove_prefix(1);
            continue;
        }
        const auto text = referenced_text(name);
        if (!text) return std::nullopt;
        value += *text;
        raw.remove_prefix(name.size() + 2);
    }
    return value;
}

}  // namespace mwispec::config
