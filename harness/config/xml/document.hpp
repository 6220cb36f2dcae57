#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/config/xml/lexical.hpp"
#include "harness/config/xml/problems.hpp"

namespace mwispec::config {

inline constexpr std::size_t longest_value = 1024;

/// What an element of a file format may hold. Nothing nests deeper than its format's Shape.
struct Shape {
    std::string name;
    std::vector<std::string> attributes;
    std::vector<Shape> children;
    bool repeats = false;
};

const Shape& pics_shape();
const Shape& pixit_shape();
const Shape& selection_shape();

struct Attribute {
    std::string name;
    std::string value;
    Place place;
    Span written;  ///< Where the value stands in the file's text.
};

struct Element {
    std::string name;
    Place place;
    std::vector<Attribute> attributes;
    std::vector<Element> children;

    const Attribute* find(std::string_view attribute) const;
    /// The first child of that name, or an empty one at this element's place.
    Element child(std::string_view child_name) const;
};

struct Document {
    Element root;
    std::vector<Span> comments;
};

/// Throws UsageError unless the text is XML with the root and version of the format. Lesser faults go to `problems`.
Document read_document(std::string text, const Shape& shape, Problems& problems);

}  // namespace mwispec::config
