#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace mwispec {

/// The message-context classes of TS 24.606 table 1.
enum class MessageClass { voice, video, fax, pager, multimedia, text, none };

inline constexpr std::array all_message_classes{MessageClass::voice, MessageClass::video,      MessageClass::fax,
                                                MessageClass::pager, MessageClass::multimedia, MessageClass::text,
                                                MessageClass::none};

/// "voice-message", ..., "none".
std::string_view to_string(MessageClass message_class);
/// Ignores letter case.
std::optional<MessageClass> parse_message_class(std::string_view name);

}  // namespace mwispec
