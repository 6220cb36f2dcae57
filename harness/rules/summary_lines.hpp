#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/rules/rule.hpp"

namespace mwispec::rules {

/// A line of a message summary, with its continuation lines joined to it.
struct BodyLine {
    std::string text;
    std::size_t number = 0;
    std::size_t name_size = 0;
    std::size_t value_offset = 0;  ///< Just past the colon, or past the name when there is none.
    bool has_colon = false;

    std::string_view name() const { return std::string_view(text).substr(0, name_size); }
    /// Keeps white space at its end, where the grammar allows it in few places.
    std::string_view value() const;
};

/// Splits at any kind of line end, and reports the first that is not CRLF.
std::vector<BodyLine> read_body_lines(std::string_view body, std::size_t first_line, Breaches& found);

}  // namespace mwispec::rules
