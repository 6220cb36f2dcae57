#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mwispec::reports {

/// Writes JSON as it goes: building a document first costs several times the CPU, and cannot hold arbitrary bytes.
class JsonWriter {
public:
    /// The text will stand inside `depth` containers. Those deeper than `deepest_spread` are written on one line.
    JsonWriter(std::size_t depth, std::size_t deepest_spread) : depth_(depth), deepest_spread_(deepest_spread) {}

    JsonWriter& key(std::string_view name);
    /// A byte that is no part of a UTF-8 character becomes the private-use character U+EF00 + byte.
    void string(std::string_view bytes);
    void number(std::int64_t value) { literal(std::to_string(value)); }
    void boolean(bool value) { literal(value ? "true" : "false"); }
    /// Text that is JSON already.
    void literal(std::string_view json);

    template <typename Fill>
    void object(const Fill& fill) {
        open('{');
        fill();
        close('}');
    }

    template <typename Fill>
    void array(const Fill& fill) {
        open('[');
        fill();
        close(']');
    }

    std::string take() { return std::move(text_); }

private:
    enum class Position { at_value, at_first_entry, after_entry };

    void begin_entry();
    void open(char bracket);
    void close(char bracket);
    void new_line(std::size_t indent);

    std::string text_;
    std::size_t depth_;
    std::size_t deepest_spread_;
    Position position_ = Position::at_value;
};

/// The bytes that JsonWriter::string() was given, from the UTF-8 that a JSON parser makes of its output.
std::string original_bytes(std::string_view text);

}  // namespace mwispec::reports
