#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/time.hpp"
#include "harness/config/xml/document.hpp"

namespace mwispec::config {

/// Yes, y, true, on or 1, and their opposites, in any letter case.
std::optional<bool> parse_yes_no(std::string_view text);

/// The typed attributes of one element. Each reader gives nothing for an absent attribute, and for a bad one,
/// which it reports.
class Values {
public:
    Values(Element element, Problems& problems) : element_(std::move(element)), problems_(&problems) {}

    bool mentions(std::string_view name) const { return element_.find(name) != nullptr; }
    /// Present and not blank.
    bool has(std::string_view name) const;
    /// Reports the attribute unless has(); `example` is a value to show.
    void require(std::string_view name, std::string_view example) const;
    /// Reports "ELEMENT.NAME complaint" at the attribute's place.
    void reject(std::string_view name, std::string_view complaint) const;

    /// One line, exactly as written.
    std::optional<std::string> exact(std::string_view name) const;
    /// One line, without blanks at its ends. A blank value counts as absent.
    std::optional<std::string> text(std::string_view name) const;
    /// Text that may be wrapped over lines, joined by single spaces.
    std::optional<std::string> words(std::string_view name) const;
    std::optional<bool> yes_no(std::string_view name) const;
    std::optional<std::uint64_t> number(std::string_view name, std::uint64_t least, std::uint64_t most) const;
    std::optional<Millis> duration(std::string_view name, Millis least, Millis most) const;
    std::optional<Seconds> seconds(std::string_view name, Seconds most) const;

    /// `names` are in the order of the enumeration.
    template <typename Enum, typename Names = std::initializer_list<std::string_view>>
    std::optional<Enum> choice(std::string_view name, const Names& names) const {
        const auto index = index_in(name, std::vector<std::string>(names.begin(), names.end()));
        return index ? std::optional(static_cast<Enum>(*index)) : std::nullopt;
    }

private:
    std::optional<std::string> checked(std::string_view name, std::string value) const;
    std::optional<std::string> token(std::string_view name) const;
    std::optional<std::size_t> index_in(std::string_view name, const std::vector<std::string>& names) const;

    Element element_;
    Problems* problems_;
};

}  // namespace mwispec::config
