#pragma once

// The application/simple-message-summary body (RFC 3842 5.2).

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/message_class.hpp"
#include "harness/rules/rule.hpp"

namespace mwispec::rules {

inline constexpr std::string_view summary_event = "message-summary";
inline constexpr std::string_view summary_media_type = "application/simple-message-summary";

struct Counts {
    std::uint32_t new_messages = 0;
    std::uint32_t old_messages = 0;

    bool operator==(const Counts&) const = default;
};

struct SummaryLine {
    MessageClass message_class = MessageClass::voice;
    Counts total;
    std::optional<Counts> urgent;
    std::size_t line = 0;
};

/// The headers that describe one message.
struct HeaderBlock {
    struct Field {
        std::string name;
        std::string value;
    };
    std::vector<Field> fields;
    std::size_t line = 0;
};

/// As much as could be read, also of a body that breaks the grammar.
struct Summary {
    std::optional<bool> waiting;
    std::size_t status_line = 0;
    std::optional<std::string> account;  ///< Without angle brackets, even where the body has them.
    std::size_t account_line = 0;
    std::vector<SummaryLine> lines;
    std::vector<HeaderBlock> blocks;  ///< The well-formed ones.
};

struct ParsedSummary {
    Summary summary;
    Breaches breaches;
};

/// Lines are numbered from `first_line`, the body's place in its message.
ParsedSummary parse_summary(std::string_view body, std::size_t first_line = 1);

}  // namespace mwispec::rules
