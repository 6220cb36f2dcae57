#include "harness/config/xml/problems.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"

namespace mwispec::config {

std::string Problems::name_of(const Place& place) const {
    return place.option.empty() ? fmt::format("{}:{}", printable(path_), place.line) : place.option;
}

void Problems::add(const Place& place, std::string_view text, std::string_view subject) {
    constexpr std::size_t most_shown = 20;
    ++count_;
    auto key = fmt::format("{} {} {}", place.line, place.option, subject.empty() ? text : subject);
    if (std::any_of(problems_.begin(), problems_.end(), [&](const Problem& known) { return known.key == key; })) return;
    more_ = problems_.size() == most_shown;
    if (!more_) problems_.push_back({place.line, std::move(key), fmt::format("{}: {}", name_of(place), text)});
}

void Problems::raise_if_any() const {
    if (problems_.empty()) return;
    if (problems_.size() == 1) throw UsageError(problems_.front().text);
    auto sorted = problems_;
    std::stable_sort(sorted.begin(), sorted.end(), [](const Problem& a, const Problem& b) { return a.line < b.line; });
    auto text = fmt::format("{}{} problems:", more_ ? "the first " : "", sorted.size());
    for (const auto& problem : sorted) text += "\n" + problem.text;
    throw UsageError(text);
}

void Problems::raise(const Place& place, std::string_view text) const {
    throw UsageError(fmt::format("{}: {}", name_of(place), text));
}

std::string in_quotes(std::string_view value) {
    return "\"" + excerpt(value, 100) + "\"";
}

std::string suggest(std::string_view word, const std::vector<std::string>& names) {
    if (names.empty()) return " Remove it.";
    const auto nearest = did_you_mean(word, names);
    return nearest.empty() ? fmt::format(" Use {}{}.", names.size() > 1 ? "one of: " : "", join(names, ", ")) : nearest;
}

}  // namespace mwispec::config
