#include "harness/config/xml/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>

#include "harness/base/text.hpp"

namespace mwispec::config {
namespace {

std::string_view syntax_advice(pugi::xml_parse_status status) {
    switch (status) {
        case pugi::status_bad_attribute:
            return "an attribute is broken. Write name=\"value\" with straight quotes, and a quote within as &quot;.";
        case pugi::status_bad_start_element:
            return "a tag is broken. Look for a missing quote or \"/>\" on this line or the one before.";
        case pugi::status_end_element_mismatch:
            return "the tags do not pair up. End each element with \"/>\" or its own closing tag.";
        case pugi::status_bad_comment:
            return "a comment is not closed. Write it as <!-- text -->.";
        default:
            return "the markup is broken. Look for a stray \"<\" or an unfinished tag.";
    }
}

bool is_for_xml_tools(std::string_view attribute) {
    return attribute == "xmlns" || attribute.starts_with("xmlns:") || attribute.starts_with("xsi:");
}

template <typename Named>
const Named* named(const std::vector<Named>& all, std::string_view name) {
    const auto found = std::find_if(all.begin(), all.end(), [&](const Named& one) { return one.name == name; });
    return found == all.end() ? nullptr : &*found;
}

bool takes(const Shape& shape, std::string_view attribute) {
    return std::find(shape.attributes.begin(), shape.attributes.end(), attribute) != shape.attributes.end();
}

/// Parses in place, so that the address of each name and value gives its line.
class DocumentReader {
public:
    DocumentReader(std::string text, const Shape& format, Problems& problems)
        : text_(std::move(text)), format_(format), problems_(problems) {
        for (auto at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
            line_ends_.push_back(at);
        }
    }

    Document read() {
        auto comments = prepare_markup(text_);
        const auto root = parse();
        check_format(root);
        return {read_element(root, format_), std::move(comments)};
    }

private:
    std::size_t offset_of(const char* text) const { return static_cast<std::size_t>(text - text_.data()); }
    Place place_of(const char* text) const { return place_at(offset_of(text)); }
    Place place_at(std::size_t offset) const {
        const auto before = std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) - line_ends_.begin();
        return {.line = static_cast<std::size_t>(before) + 1};
    }

    pugi::xml_node parse() {
        const auto start = text_.find_first_not_of(" \t\n");
        if (start == std::string::npos || text_[start] != '<') {
            problems_.raise({1}, fmt::format("the file is {}. It should start with <{} version=\"1\">.",
                                             start == std::string::npos ? "empty" : "not XML", format_.name));
        }
        const auto last = text_.find_last_not_of(" \t\n");
        text_ += '\n';  // pugixml puts its terminator in place of the last byte.
        const auto options = pugi::parse_cdata | pugi::parse_doctype | pugi::parse_fragment | pugi::parse_trim_pcdata;
        const auto parsed = xml_.load_buffer_inplace(text_.data(), text_.size(), options, pugi::encoding_utf8);
        if (!parsed) refuse_syntax(parsed.status, std::min(static_cast<std::size_t>(parsed.offset), last));
        for (const auto node : xml_.children()) check_top_level(node);
        if (!xml_.document_element()) {
            problems_.raise({1}, fmt::format("the file has no <{} version=\"1\"> element. Add one.", format_.name));
        }
        return xml_.document_element();
    }

    // An element left open shows only at a later closing tag, so name the one that cannot have children.
    [[noreturn]] void refuse_syntax(pugi::xml_parse_status status, std::size_t offset) const {
        const auto* shape = &format_;
        auto node = xml_.document_element();
        while (status == pugi::status_end_element_mismatch && shape != nullptr && !node.empty()) {
            const auto inner = node.last_child();
            if (inner.type() != pugi::node_element) break;
            const auto* inner_shape = named(shape->children, inner.name());
            if (inner_shape == nullptr && shape != &format_) {
                problems_.raise(
                    place_of(node.name()),
                    fmt::format("not well-formed XML: <{}> is not closed. End it with \"/>\".", shape->name));
            }
            node = inner;
            shape = inner_shape;
        }
        problems_.raise(place_at(offset), fmt::format("not well-formed XML: {}", syntax_advice(status)));
    }

    void check_top_level(const pugi::xml_node& node) {
        if (node.type() == pugi::node_doctype) {
            if (std::string_view(node.value()).find('[') == std::string_view::npos) return;
            problems_.raise(place_of(node.value()), "entities are never expanded. Remove the DOCTYPE.");
        } else if (node.type() != pugi::node_element) {
            refuse_text(node);
        } else if (node != xml_.document_element()) {
            problems_.add(place_of(node.name()), fmt::format("<{}> stands after the end of <{}>. Move it inside.",
                                                             excerpt(node.name(), 40), format_.name));
        }
    }

    void check_format(const pugi::xml_node& root) {
        const auto place = place_of(root.name());
        if (root.name() != format_.name) {
            const bool swapped = root.name() == pics_shape().name || root.name() == pixit_shape().name;
            problems_.raise(
                place,
                fmt::format("the file holds <{}> where <{}> is needed. {}", excerpt(root.name(), 40), format_.name,
                            swapped ? "Are the files swapped?" : "Check the spelling and the path."));
        }
        const auto version = tidy(root.attribute("version").value());
        if (version == "1" || version == "1.0") return;
        if (parse_digits(split(version, '.').front()).value_or(0) > 1) {
            problems_.raise(place, fmt::format("version {} is newer than this mwispec, which reads version 1. "
                                               "Upgrade mwispec.",
                                               excerpt(version, 20)));
        }
        problems_.add(place, fmt::format("<{}> needs version=\"1\".", format_.name));
    }

    // The text is not quoted: it could be a password.
    void refuse_text(const pugi::xml_node& node) {
        if (tidy(node.value()).empty()) return;
        problems_.add(place_of(node.value()), "stray text. Values go in attributes, and remarks in <!-- comments -->.");
    }

    Element read_element(const pugi::xml_node& node, const Shape& shape) {
        Element element{.name = shape.name, .place = place_of(node.name())};
        for (const auto attribute : node.attributes()) read_attribute(attribute, shape, element);
        for (const auto child : node.children()) {
            if (child.type() == pugi::node_element) {
                read_child(child, shape, element);
            } else {
                refuse_text(child);
            }
        }
        return element;
    }

    void read_child(const pugi::xml_node& node, const Shape& parent_shape, Element& parent) {
        const auto* shape = named(parent_shape.children, node.name());
        const auto* earlier = shape == nullptr || shape->repeats ? nullptr : named(parent.children, shape->name);
        if (shape == nullptr) {
            std::vector<std::string> names;
            for (const auto& child : parent_shape.children) names.push_back(child.name);
            const auto advice = names.empty() ? " Nothing may be nested in it." : suggest(node.name(), names);
            problems_.add(place_of(node.name()), fmt::format("unknown element <{}> in <{}>.{}",
                                                             excerpt(node.name(), 40), parent.name, advice));
        } else if (earlier != nullptr) {
            problems_.add(place_of(node.name()),
                          fmt::format("<{}> is already on line {}. Merge the two.", shape->name, earlier->place.line));
        } else {
            parent.children.push_back(read_element(node, *shape));
        }
    }

    std::string advice_for_attribute(std::string_view name, const Shape& shape) const {
        if (did_you_mean(name, shape.attributes).empty()) {
            for (const auto& other : format_.children) {
                if (takes(other, name)) return fmt::format(" It belongs in <{}>.", other.name);
            }
        }
        return suggest(name, shape.attributes);
    }

    void read_attribute(const pugi::xml_attribute& attribute, const Shape& shape, Element& element) {
        const std::string name = attribute.name();
        const std::string_view raw = attribute.value();
        const auto place = place_of(attribute.name());
        if (is_for_xml_tools(name)) return;
        if (!takes(shape, name)) {
            return problems_.add(place, fmt::format("unknown attribute {} in <{}>.{}", in_quotes(name), shape.name,
                                                    advice_for_attribute(name, shape)));
        }
        const auto subject = shape.name + "." + name;
        if (element.find(name) != nullptr) return problems_.add(place, subject + " is given twice. Keep one.");
        const auto value = resolve_references(raw);
        if (!value) {
            problems_.add(place, subject + " holds an unknown entity. Write \"&\" as &amp;.", subject);
        }
        const Span written{raw.empty() ? 0 : offset_of(raw.data()), raw.size()};
        element.attributes.push_back({name, value.value_or(std::string(raw)), place, written});
    }

    std::string text_;
    const Shape& format_;
    Problems& problems_;
    std::vector<std::size_t> line_ends_;
    pugi::xml_document xml_;
};

}  // namespace

const Attribute* Element::find(std::string_view attribute) const {
    return named(attributes, attribute);
}

Element Element::child(std::string_view child_name) const {
    const auto* found = named(children, child_name);
    return found == nullptr ? Element{.name = std::string(child_name), .place = place} : *found;
}

Document read_document(std::string text, const Shape& shape, Problems& problems) {
    return DocumentReader(std::move(text), shape, problems).read();
}

}  // namespace mwispec::config
