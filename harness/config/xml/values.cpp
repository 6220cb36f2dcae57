#include "harness/config/xml/values.hpp"

#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/config/duration.hpp"

namespace mwispec::config {

std::optional<bool> parse_yes_no(std::string_view text) {
    const auto word = lower(text);
    if (word == "yes" || word == "y" || word == "true" || word == "on" || word == "1") return true;
    if (word == "no" || word == "n" || word == "false" || word == "off" || word == "0") return false;
    return std::nullopt;
}

bool Values::has(std::string_view name) const {
    const auto* attribute = element_.find(name);
    return attribute != nullptr && !tidy(attribute->value).empty();
}

void Values::require(std::string_view name, std::string_view example) const {
    if (has(name)) return;
    reject(name, fmt::format("is missing. Write, for example, <{} {}=\"{}\"/>.", element_.name, name, example));
}

void Values::reject(std::string_view name, std::string_view complaint) const {
    const auto* attribute = element_.find(name);
    const auto subject = fmt::format("{}.{}", element_.name, name);
    problems_->add(attribute == nullptr ? element_.place : attribute->place, fmt::format("{} {}", subject, complaint),
                   subject);
}

std::optional<std::string> Values::checked(std::string_view name, std::string value) const {
    if (value.size() > longest_value) {
        reject(name, fmt::format("is longer than the limit of {} bytes. Is a closing quote missing?", longest_value));
    } else if (has_control_character(value)) {
        reject(name, "holds a line break, a tab or another control character. Remove it.");
    } else {
        return value;
    }
    return std::nullopt;
}

std::optional<std::string> Values::exact(std::string_view name) const {
    const auto* attribute = element_.find(name);
    return attribute == nullptr ? std::nullopt : checked(name, attribute->value);
}

std::optional<std::string> Values::token(std::string_view name) const {
    const auto* attribute = element_.find(name);
    return attribute == nullptr ? std::nullopt : checked(name, std::string(tidy(attribute->value)));
}

std::optional<std::string> Values::text(std::string_view name) const {
    return has(name) ? token(name) : std::nullopt;
}

std::optional<std::string> Values::words(std::string_view name) const {
    return has(name) ? checked(name, single_spaced(element_.find(name)->value)) : std::nullopt;
}

std::optional<bool> Values::yes_no(std::string_view name) const {
    const auto value = token(name);
    if (!value) return std::nullopt;
    const auto answer = parse_yes_no(*value);
    if (!answer) reject(name, fmt::format("is {}. Write yes or no.", in_quotes(*value)));
    return answer;
}

std::optional<std::uint64_t> Values::number(std::string_view name, std::uint64_t least, std::uint64_t most) const {
    const auto value = token(name);
    if (!value) return std::nullopt;
    const auto parsed = parse_digits(*value);
    if (parsed && *parsed >= least && *parsed <= most) return parsed;
    reject(name, fmt::format("is {}. Write a whole number from {} to {}.", in_quotes(*value), least, most));
    return std::nullopt;
}

std::optional<Millis> Values::duration(std::string_view name, Millis least, Millis most) const {
    const auto value = token(name);
    if (!value) return std::nullopt;
    const auto parsed = parse_duration(*value);
    if (parsed && *parsed >= least && *parsed <= most) return parsed;
    if (parsed) {
        reject(name, fmt::format("is {}. It must be from {} to {}.", in_quotes(*value), write_duration(least),
                                 write_duration(most)));
    } else if (parse_duration(*value + "s")) {
        reject(name, fmt::format("is {}, which has no unit. Write \"{}s\" for seconds, or use ms or min.",
                                 in_quotes(*value), excerpt(*value)));
    } else {
        reject(name,
               fmt::format("is {}, which is not a duration. Write it like 200ms, 1.5s or 2min.", in_quotes(*value)));
    }
    return std::nullopt;
}

std::optional<Seconds> Values::seconds(std::string_view name, Seconds most) const {
    const auto millis = duration(name, Seconds{1}, most);
    if (!millis) return std::nullopt;
    const auto whole = std::chrono::ceil<Seconds>(*millis);
    if (whole == *millis) return whole;
    reject(name,
           fmt::format("goes into an Expires header, which counts whole seconds. Write {}.", write_duration(whole)));
    return std::nullopt;
}

std::optional<std::size_t> Values::index_in(std::string_view name, const std::vector<std::string>& names) const {
    const auto value = token(name);
    if (!value) return std::nullopt;
    for (std::size_t index = 0; index < names.size(); ++index) {
        if (iequals(*value, names[index])) return index;
    }
    const auto nearest = value->empty() ? "" : did_you_mean(*value, names);
    reject(name, fmt::format("is {}, which is not one of: {}.{}", in_quotes(*value), join(names, ", "), nearest));
    return std::nullopt;
}

}  // namespace mwispec::config
