#pragma once

// Recognises where a message may begin in a stream that has lost its framing.

#include <optional>
#include <string_view>

namespace mwispec::sip {

/// The offset in `line`, which has no line break, from which the rest is a plausible request line or status line.
std::optional<std::size_t> find_start_line(std::string_view line);
/// Whether more bytes could make `text` a status line, or the request line of a well-known method.
bool may_become_start_line(std::string_view text);

}  // namespace mwispec::sip
