#pragma once

// What is done to XML text before and after pugixml, which knows no Unicode blanks and cuts a value at "&#0;".

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwispec::config {

struct Span {
    std::size_t offset = 0;
    std::size_t length = 0;
};

/// Drops blanks from both ends, also the non-breaking and zero-width ones that come with text copied from a document.
std::string_view tidy(std::string_view text);
/// The same, and each run of blanks within becomes one space.
std::string single_spaced(std::string_view text);
bool has_control_character(std::string_view text);

/// Turns Unicode blanks outside values into as many spaces as they have bytes. Returns the comments, with
/// declarations and processing instructions.
std::vector<Span> prepare_markup(std::string& text);

/// Resolves character references and XML's five entities; nothing for any other reference. A lone "&" is itself.
std::optional<std::string> resolve_references(std::string_view raw);

}  // namespace mwispec::config
