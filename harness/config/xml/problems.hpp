#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mwispec::config {

/// Where a value came from: a line of the file, or an option such as "--set timers.t1".
struct Place {
    std::size_t line = 0;
    std::string option;
};

/// Gathers the faults of one file, so that the user sees them all at once.
class Problems {
public:
    explicit Problems(std::string path) : path_(std::move(path)) {}

    /// Keeps one fault for each place and subject, since any further one would follow from the first.
    void add(const Place& place, std::string_view text, std::string_view subject = {});
    /// How often add() was called.
    std::size_t count() const { return count_; }
    /// Throws UsageError with every fault so far, in the order of the lines.
    void raise_if_any() const;
    [[noreturn]] void raise(const Place& place, std::string_view text) const;

private:
    struct Problem {
        std::size_t line = 0;
        std::string key;
        std::string text;
    };

    std::string name_of(const Place& place) const;

    std::string path_;
    std::vector<Problem> problems_;
    std::size_t count_ = 0;
    bool more_ = false;
};

/// The value between quotes, made harmless and cut short.
std::string in_quotes(std::string_view value);
/// "Did you mean" where a name is near, or else all of the names.
std::string suggest(std::string_view word, const std::vector<std::string>& names);

}  // namespace mwispec::config
