#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace mwispec::reference {

/// The bytes of a message about to be sent, in pieces that are easy to spoil. Header names match in any letter case.
struct Wire {
    explicit Wire(std::string_view bytes);

    std::string start_line;
    std::vector<std::string> headers;  ///< Whole lines, without their line ends.
    std::string body;                  ///< Change it with set_body() to keep Content-Length true.
    std::string line_end = "\r\n";     ///< Of the start line and the headers.

    std::string bytes() const;

    bool has(std::string_view name) const;
    /// Of the first such header; empty if there is none.
    std::string value(std::string_view name) const;
    /// Gives the first such header this value and drops the others; adds it if there is none.
    void set(std::string_view name, std::string_view value);
    /// Adds a line, as written, above Content-Length.
    void add(std::string_view line);
    void remove(std::string_view name);
    /// Adds text to the end of the first such header.
    void append(std::string_view name, std::string_view text);
    /// Replaces text within the first such header.
    void replace(std::string_view name, std::string_view from, std::string_view to);
    /// Drops `;parameter` or `;parameter=value` from the first such header.
    void remove_parameter(std::string_view name, std::string_view parameter);
    /// Reverses the order of the lines of that name.
    void reverse(std::string_view name);

    void set_body(std::string text);
    void replace_in_body(std::string_view from, std::string_view to);
    /// Replaces the start line's second word: the Request-URI or the status code.
    void set_target(std::string_view word);
};

using Edit = std::function<void(Wire&)>;

/// Replaces every occurrence.
std::string replaced(std::string text, std::string_view from, std::string_view to);

// Legal ways to write any message. Names are still found afterwards, except for the compact ones.
void use_compact_names(Wire& wire);
void fold_headers(Wire& wire);
void use_odd_case(Wire& wire);
void use_odd_spacing(Wire& wire);
void pad_content_length(Wire& wire);
/// From and To, where the URI allows it.
void drop_angle_brackets(Wire& wire);
/// Via, Route and Record-Route as one comma-separated line each.
void join_lists(Wire& wire);

}  // namespace mwispec::reference
