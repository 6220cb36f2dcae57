#include "harness/reference/as/summary.hpp"

#include <algorithm>
#include <limits>

#include "harness/base/text.hpp"
#include "harness/reference/common/wire.hpp"

namespace mwispec::reference::as {
namespace {

/// "Voice-Message".
std::string title_of(MessageClass message_class) {
    const auto name = replaced(std::string(to_string(message_class)), "-m", "-M");
    return upper_case(name.substr(0, 1)) + name.substr(1);
}

std::string pair_of(std::uint32_t unread, std::uint32_t read) {
    return std::to_string(unread) + "/" + std::to_string(read);
}

std::optional<Counts> read_counts(std::string_view value) {
    const auto numbers_only = replaced(replaced(std::string(value), "(", "/"), ")", "");
    std::vector<std::uint32_t> numbers;
    for (const auto piece : split(numbers_only, '/')) {
        const auto number = parse_digits(trim(piece));
        if (!number) return std::nullopt;
        constexpr std::uint64_t largest = std::numeric_limits<std::uint32_t>::max();
        numbers.push_back(static_cast<std::uint32_t>(std::min(*number, largest)));
    }
    if (numbers.size() != 2 && numbers.size() != 4) return std::nullopt;
    numbers.resize(4);
    return Counts{numbers[0], numbers[1], numbers[2], numbers[3]};
}

bool read_line(std::string_view line, bool is_first, Summary& summary) {
    const auto name = trim(line.substr(0, line.find(':')));
    const auto value = trim(line.substr(line.find(':') + 1));
    if (is_first) {
        summary.waiting = iequals(value, "yes");
        return iequals(name, "Messages-Waiting") && (summary.waiting || iequals(value, "no"));
    }
    if (iequals(name, "Message-Account")) {
        summary.account = value;
        return true;
    }
    const auto message_class = parse_message_class(name);
    const auto counts = read_counts(value);
    if (message_class && counts) summary.counts[*message_class] = *counts;
    return message_class && counts;
}

}  // namespace

std::string write_summary(const Summary& summary) {
    std::string body = summary.waiting ? "Messages-Waiting: yes\r\n" : "Messages-Waiting: no\r\n";
    body += "Message-Account: " + summary.account + "\r\n";
    for (const auto& [message_class, counts] : summary.counts) {
        body += title_of(message_class) + ": " + pair_of(counts.unread, counts.read) + " (" +
                pair_of(counts.urgent_unread, counts.urgent_read) + ")\r\n";
    }
    for (const auto& block : summary.header_blocks) body += "\r\n" + block;
    return body;
}

std::optional<Summary> read_summary(std::string_view body) {
    Summary summary;
    bool is_first = true;
    for (const auto padded : split(trim(body), '\n')) {
        const auto line = trim(padded);
        if (line.empty() && !is_first) {
            summary.header_blocks.emplace_back();
        } else if (!summary.header_blocks.empty()) {
            summary.header_blocks.back().append(line).append("\r\n");
        } else if (!read_line(line, is_first, summary)) {
            return std::nullopt;
        }
        is_first = false;
    }
    std::erase(summary.header_blocks, "");
    return summary;
}

}  // namespace mwispec::reference::as
