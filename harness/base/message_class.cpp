#include "harness/base/message_class.hpp"

#include "harness/base/text.hpp"

namespace mwispec {

std::string_view to_string(MessageClass message_class) {
    constexpr std::array<std::string_view, all_message_classes.size()> names{
        "voice-message", "video-message", "fax-message", "pager-message", "multimedia-message", "text-message", "none"};
    return names.at(static_cast<std::size_t>(message_class));
}

std::optional<MessageClass> parse_message_class(std::string_view name) {
    for (const auto message_class : all_message_classes) {
        if (iequals(name, to_string(message_class))) return message_class;
    }
    return std::nullopt;
}

}  // namespace mwispec
