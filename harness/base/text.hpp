#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwispec {

/// ASCII only, whatever the locale.
bool iequals(std::string_view a, std::string_view b);
std::string lower(std::string_view text);
std::string upper_case(std::string_view text);
/// Drops spaces, tabs, CR and LF from both ends.
std::string_view trim(std::string_view text);
/// Keeps empty pieces.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);
/// Digits and nothing else. A number too large for the type reads as its maximum.
std::optional<std::uint64_t> parse_digits(std::string_view text);

enum class LineBreaks { escape, keep };

/// Any bytes as valid UTF-8 that is inert on a terminal and legal in XML: controls, direction overrides and broken
/// sequences become \xNN. With LineBreaks::keep, tabs and LF stay and CRLF becomes LF.
std::string printable(std::string_view bytes, LineBreaks line_breaks = LineBreaks::escape);
/// printable(), cut to about `limit` bytes.
std::string excerpt(std::string_view bytes, std::size_t limit = 200);

/// ` Did you mean "x"?` for the candidate nearest to `word`, or nothing when none is near.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace mwispec
