#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/message_class.hpp"

namespace mwispec::reference::as {

inline constexpr std::string_view summary_type = "application/simple-message-summary";

struct Counts {
    std::uint32_t unread = 0;
    std::uint32_t read = 0;
    std::uint32_t urgent_unread = 0;
    std::uint32_t urgent_read = 0;

    bool operator==(const Counts&) const = default;
};

/// The body of RFC 3842 5.2.
struct Summary {
    bool waiting = false;
    std::string account;
    std::map<MessageClass, Counts> counts;
    std::vector<std::string> header_blocks;  ///< Each is whole lines, with their line ends.
};

std::string write_summary(const Summary& summary);
/// Nothing if the text is not a summary.
std::optional<Summary> read_summary(std::string_view body);

}  // namespace mwispec::reference::as
