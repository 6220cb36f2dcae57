#include "harness/roles/as/notification.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "harness/base/text.hpp"
#include "harness/roles/core/addresses.hpp"

namespace mwispec::roles {
namespace {

using rules::Rule;

std::optional<std::string> message_id(const rules::HeaderBlock& block) {
    for (const auto& [name, value] : block.fields) {
        if (iequals(name, "Message-ID")) return value;
    }
    return std::nullopt;
}

}  // namespace

SubscriptionState state_of(const sip::Message& notify) {
    const auto name = sip::read_keyword(notify.value("subscription-state")).value;
    if (iequals(name, "active")) return SubscriptionState::active;
    if (iequals(name, "pending")) return SubscriptionState::pending;
    return iequals(name, "terminated") ? SubscriptionState::terminated : SubscriptionState::unreadable;
}

Notification::Notification(Session& session, Mailbox& mailbox, const sip::ServerTransaction& transaction)
    : session_(session),
      mailbox_(mailbox),
      transaction_(transaction),
      state_header_(sip::read_keyword(message().value("subscription-state"))),
      state_(state_of(message())) {
    if (has_body()) summary_ = rules::parse_summary(message().body(), message().body_line()).summary;
}

void Notification::report(const rules::Breach& breach) const {
    session_.record().report(breach, trace_index());
}

void Notification::report_missing_message(const rules::Breach& breach) const {
    mailbox_.require_deposit();
    report(breach);
}

std::string Notification::state_text() const {
    const auto* header = message().find("subscription-state");
    return header != nullptr ? "Subscription-State: " + excerpt(header->value) : "no Subscription-State";
}

std::string Notification::body_text() const {
    std::vector<std::string> lines;
    for (const auto line : split(trim(message().body()), '\n')) lines.emplace_back(trim(line));
    return has_body() ? excerpt(join(lines, " | "), 160) : "no body";
}

std::string Notification::text_of_line(std::size_t line) const {
    const auto lines = split(message().bytes(), '\n');
    return line >= 1 && line <= lines.size() ? excerpt(trim(lines[line - 1])) : "";
}

std::optional<Seconds> Notification::expires() const {
    const auto value = parse_digits(sip::parameter(state_header_.parameters, "expires").value_or(""));
    if (!value) return std::nullopt;
    return Seconds{std::min<std::uint64_t>(*value, std::numeric_limits<std::uint32_t>::max())};
}

std::optional<std::uint64_t> Notification::new_messages() const {
    if (summary_.lines.empty()) return std::nullopt;
    std::uint64_t total = 0;
    for (const auto& line : summary_.lines) total += line.total.new_messages;
    return total;
}

bool Notification::shows_more_than(const Notification& earlier) const {
    return says_waiting() && (earlier.says_empty() || new_messages().value_or(0) > earlier.new_messages().value_or(0) ||
                              !earlier.has_body());
}

bool Notification::counts_more_than_deposited() const {
    const auto* line = line_for(mailbox_.usual_class());
    return mailbox_.was_cleared() && line != nullptr && line->total.new_messages > mailbox_.messages().size();
}

const rules::SummaryLine* Notification::line_for(MessageClass message_class) const {
    const rules::SummaryLine* fullest = nullptr;
    for (const auto& line : summary_.lines) {
        if (line.message_class != message_class) continue;
        if (fullest == nullptr || line.total.new_messages > fullest->total.new_messages) fullest = &line;
    }
    return fullest;
}

void Notification::expect_expires() const {
    if (state_ != SubscriptionState::active || sip::parameter(state_header_.parameters, "expires")) return;
    report({Rule::notify_no_expires, "Subscription-State: active;expires=<time left>", state_text(), state_line()});
}

void Notification::expect_reason_timeout() const {
    const auto reason = sip::parameter(state_header_.parameters, "reason");
    if (!is_final() || !reason || iequals(*reason, "timeout")) return;
    report({Rule::notify_reason_not_timeout, "reason=timeout", state_text(), state_line()});
}

void Notification::expect_summary() const {
    if (has_body()) return;
    const rules::Breach breach{Rule::summary_missing, "a body with the mailbox's summary", "no body",
                               message().line_of("content-length")};
    if (mailbox_.was_cleared()) return report(breach);
    report_missing_message(breach);
}

void Notification::expect_summary_as_in(const Notification& earlier) const {
    if (has_body() || !earlier.has_body()) return;
    report({Rule::summary_missing, "a body with the mailbox's summary, as in the first NOTIFY", "no body",
            message().line_of("content-length")});
}

void Notification::expect_waiting() const {
    if (!has_body()) mailbox_.require_deposit();
    expect_summary();
    // A status line that cannot be read has already failed the grammar.
    if (!says_empty()) return;
    report_missing_message({Rule::summary_status, "Messages-Waiting: yes, after a deposit",
                            text_of_line(summary_.status_line), summary_.status_line,
                            "if the deposit has not taken effect when the upper tester returns, make it wait"});
}

void Notification::expect_mailbox_state() const {
    if (!mailbox_.messages().empty()) return expect_waiting();
    expect_summary();
    if (!mailbox_.was_cleared() || !says_waiting()) return;
    report({Rule::summary_status, "Messages-Waiting: no, for an emptied mailbox", text_of_line(summary_.status_line),
            summary_.status_line, "if the mailbox is not empty when `clear` returns, the upper tester is at fault"});
}

void Notification::expect_fetched_state() const {
    if (has_body()) return expect_mailbox_state();
    report({Rule::fetch_without_summary, "a body with the mailbox's summary", "no body"});
}

void Notification::expect_account() const {
    if (!has_body()) return;
    const auto own = mailbox_names_of(session_.subscriber());
    const auto expected = "Message-Account: " + join(own, " or ");
    if (!summary_.account) return report({Rule::summary_account, expected, "no such line", message().body_line()});
    if (std::any_of(own.begin(), own.end(), [&](const auto& uri) { return sip::same_uri(uri, *summary_.account); }))
        return;
    report({Rule::summary_account, expected, text_of_line(summary_.account_line), summary_.account_line,
            "if that is the subscriber's account, name it in the PIXIT's subscriber/@account"});
}

void Notification::expect_new_message(MessageClass message_class) const {
    const auto* line = line_for(message_class);
    if (!has_body() || (line != nullptr && line->total.new_messages > 0)) return;
    report_missing_message({Rule::summary_line,
                            fmt::format("a {} line with at least one new message", to_string(message_class)),
                            line != nullptr ? text_of_line(line->line) : "no such line in: " + body_text(),
                            line != nullptr ? line->line : message().body_line()});
}

void Notification::expect_urgent_message(MessageClass message_class) const {
    const auto* line = line_for(message_class);
    if (line == nullptr || (line->urgent && line->urgent->new_messages > 0)) return;
    if (line->urgent && session_.pixit().upper_tester.driver == config::DriverKind::call) {
        session_.record().inconclusive(
            "the server did not take the call's `Priority: urgent` as an urgent message; "
            "set call.dtmf to the keys that mark one, or use the command driver");
    }
    report_missing_message({Rule::summary_urgent, "urgent counts with at least one new urgent message, as in 1/0 (1/0)",
                            text_of_line(line->line), line->line});
}

void Notification::expect_header_block() const {
    if (!has_body() || has_header_block()) return;
    report({Rule::summary_headers, "a block of headers that describes the new message", "none in: " + body_text(),
            message().body_line()});
}

void Notification::expect_no_header_block() const {
    if (!has_header_block()) return;
    const auto line = summary_.blocks.front().line;
    report(
        {Rule::body_initial_headers, "no message headers in the first NOTIFY after pending", text_of_line(line), line});
}

void Notification::expect_higher_count_than(const Notification& earlier) const {
    if (!new_messages() || !earlier.new_messages() || new_messages() > earlier.new_messages()) return;
    report({Rule::summary_stale, fmt::format("more than the {} new before the deposit", *earlier.new_messages()),
            text_of_line(summary_.lines.front().line), summary_.lines.front().line});
}

void Notification::expect_only_new_headers(const Notification& earlier, std::size_t added) const {
    const auto& blocks = summary_.blocks;
    if (blocks.size() > added) {
        return report({Rule::summary_old_headers,
                       added == 0 ? "no header block, since no message was added"
                                  : fmt::format("at most {} header blocks, one for each new message", added),
                       fmt::format("{} header blocks", blocks.size()), blocks.front().line});
    }
    for (const auto& block : blocks) {
        const auto id = message_id(block);
        const auto& old = earlier.summary_.blocks;
        if (id && std::any_of(old.begin(), old.end(), [&](const auto& other) { return message_id(other) == id; })) {
            report({Rule::summary_old_headers, "the headers of the new message",
                    "those of the previous NOTIFY again: Message-ID " + excerpt(*id), block.line});
        }
    }
}

void Notification::expect_nothing_disclosed() const {
    const auto counts_something = [](const rules::SummaryLine& line) { return line.total != rules::Counts{}; };
    if (says_waiting() || has_header_block() ||
        std::any_of(summary_.lines.begin(), summary_.lines.end(), counts_something)) {
        report(
            {Rule::summary_disclosed, "a refusal, or a NOTIFY that tells nothing", body_text(), summary_.status_line});
    } else if (has_body()) {
        // "no" is a cover story only if there is a message to hide.
        mailbox_.require_deposit();
    }
}

}  // namespace mwispec::roles
