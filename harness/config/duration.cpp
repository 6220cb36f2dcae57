#include "harness/config/duration.hpp"

#include <array>

#include "harness/base/text.hpp"
#include "harness/config/xml/lexical.hpp"

namespace mwispec::config {
namespace {

std::optional<std::uint64_t> millis_in(std::string_view unit) {
    constexpr std::array<std::pair<std::string_view, std::uint64_t>, 4> units{{
        {"ms msec msecs millisecond milliseconds", 1},
        {"s sec secs second seconds", 1'000},
        {"m min mins minute minutes", 60'000},
        {"h hour hours", 3'600'000},
    }};
    for (const auto& [spellings, millis] : units) {
        for (const auto spelling : split(spellings, ' ')) {
            if (iequals(unit, spelling)) return millis;
        }
    }
    return std::nullopt;
}

std::optional<std::uint64_t> millis_in_fraction(std::string_view digits, std::uint64_t unit) {
    const auto numerator = parse_digits(digits);
    if (!numerator || digits.size() > 9) return std::nullopt;
    std::uint64_t denominator = 1;
    for (std::size_t i = 0; i < digits.size(); ++i) denominator *= 10;
    if (*numerator * unit % denominator != 0) return std::nullopt;
    return *numerator * unit / denominator;
}

}  // namespace

std::optional<Millis> parse_duration(std::string_view text) {
    constexpr std::uint64_t longest = 0xffff'ffffULL * 1000;
    text = tidy(text);
    if (text == "0") return Millis{0};
    const auto number = text.substr(0, text.find_first_not_of("0123456789.,"));
    const auto unit = millis_in(tidy(text.substr(number.size())));
    const auto point = number.find_first_of(".,");
    const auto whole = point == 0 ? 0 : parse_digits(number.substr(0, point));
    if (!unit || !whole || *whole > longest / *unit) return std::nullopt;
    if (point == std::string_view::npos) return Millis(*whole * *unit);

    const auto digits = number.substr(point + 1);
    // "1,500 s" and "1.000 ms" could each be meant as thousands.
    if (digits.size() == 3 && (number[point] == ',' || *unit == 1)) return std::nullopt;
    const auto fraction = millis_in_fraction(digits, *unit);
    if (!fraction || *whole * *unit + *fraction > longest) return std::nullopt;
    return Millis(*whole * *unit + *fraction);
}

std::string write_duration(Millis duration) {
    const auto millis = duration.count();
    return millis % 1000 == 0 ? std::to_string(millis / 1000) + "s" : std::to_string(millis) + "ms";
}

}  // namespace mwispec::config
