#include "harness/tests/support/properties.hpp"

#include "harness/base/text.hpp"
#include "harness/rules/checks.hpp"
#include "harness/rules/grammar/headers.hpp"
#include "harness/rules/summary.hpp"
#include "harness/tests/rules/samples.hpp"

namespace mwispec::tests {
namespace {

std::string any_text(std::string_view alphabet) {
    std::string text(1 + any_below(8), ' ');
    for (auto& c : text) c = alphabet[any_below(alphabet.size())];
    return text;
}

std::string any_token() {
    return any_text("azAZ09-.!%*_+`'~");
}

std::string in_any_case(std::string_view text) {
    std::string result;
    for (const char c : text) result += any_below(2) == 0 ? lower({&c, 1}) : upper_case({&c, 1});
    return result;
}

std::string any_space() {
    return any_of({"", " ", "\t ", "\r\n ", " \r\n\t"});
}

std::string spaced(std::string_view separator) {
    return any_space() + std::string(separator) + any_space();
}

std::string named(std::string_view name) {
    return in_any_case(name) + any_of({"", " ", "\t"}) + ":" + any_space();
}

std::string any_uri() {
    return any_of({"sip:", "SIPS:"}) + any_text("aZ9-_.!~*'()&=+$,;?/") + any_of({"@", "%20@", ":pw@"}) +
           any_of({"h", "a-1.example.", "192.0.2.1", "[2001:db8::1]"}) + any_of({"", ":5060"}) +
           any_of({"", ";lr;a=[b]"});
}

std::string written_counts(const rules::Counts& counts) {
    return any_of({"", "00"}) + std::to_string(counts.new_messages) + spaced("/") + std::to_string(counts.old_messages);
}

rules::Counts any_counts() {
    return {*rc::gen::arbitrary<std::uint32_t>(), *rc::gen::arbitrary<std::uint32_t>()};
}

void generated_summary_reads_back() {
    const bool waiting = any_below(2) == 0;
    const auto account = any_below(2) == 0 ? std::optional(any_uri()) : std::nullopt;
    auto text = named("Messages-Waiting") + in_any_case(waiting ? "yes" : "no") + "\r\n";
    if (account) text += named("Message-Account") + *account + "\r\n";
    std::vector<rules::SummaryLine> lines(any_below(5));
    for (auto& entry : lines) {
        entry = {all_message_classes.at(any_below(all_message_classes.size())), any_counts()};
        text += named(to_string(entry.message_class)) + written_counts(entry.total);
        if (any_below(2) == 0) entry.urgent = any_counts();
        text += entry.urgent ? spaced("(") + written_counts(*entry.urgent) + spaced(")") + "\r\n" : "\r\n";
    }
    const auto blocks = any_below(3);
    for (std::size_t i = 0; i < blocks; ++i) text += "\r\n" + named(any_token()) + any_text("a <>:\"\x80") + "\r\n";

    const auto parsed = rules::parse_summary(text);
    const auto& summary = parsed.summary;
    RC_LOG() << printable(text);
    RC_ASSERT(parsed.breaches.empty() && summary.waiting == waiting && summary.account == account);
    RC_ASSERT(summary.blocks.size() == blocks);
    RC_ASSERT(std::equal(lines.begin(), lines.end(), summary.lines.begin(), summary.lines.end(), [](auto& a, auto& b) {
        return a.message_class == b.message_class && a.total == b.total && a.urgent == b.urgent;
    }));
}

void generated_address_reads_back() {
    const auto uri = any_uri();
    const auto tag = any_token();
    const auto name = any_of({"", any_token() + " " + any_token(), "\"" + any_text("a <>;,=") + "\\\"\""});
    const auto other = any_of({"", ";x", spaced(";") + "x" + spaced("=") + "\"" + any_text("a<;,") + "\""});
    const sip::Message message("OPTIONS sip:h SIP/2.0\r\n" + named(any_of({"From", "f"})) + name + any_space() + "<" +
                               uri + ">" + other + spaced(";") + in_any_case("tag") + spaced("=") + tag + "\r\n\r\n");
    RC_LOG() << printable(message.bytes());
    RC_ASSERT(!rules::grammar::header_fault(message.headers().at(0)));
    RC_ASSERT(message.from().uri == uri && message.from().tag == tag);
}

void damaged_message_is_judged_in_inert_text() {
    auto text = text_of(any_below(2) == 0 ? Sample::first_notify : Sample::grant);
    for (auto edits = 1 + any_below(4); edits > 0; --edits) {
        text.replace(any_below(text.size()), any_below(10), 1, static_cast<char>(any_below(256)));
    }
    const sip::Message message(text);
    const sip::Message subscribe(text_of(Sample::subscribe));
    for (const auto& breaches :
         {rules::check_message(message, Protocol::udp, sip::Framing::whole), rules::check_response(subscribe, message),
          rules::check_notify(subscribe, message, rules::NotifyPosition::first)}) {
        for (const auto& breach : breaches) {
            const auto words = breach.expected + breach.actual + breach.hint;
            RC_ASSERT(printable(words) == words);
        }
    }
}

void control_character_never_goes_unnoticed() {
    auto text = text_of(Sample::first_notify);
    text.insert(any_below(text.size()), 1, any_text("\x01\x0b\x1b\x7f\xff").front());
    const sip::Message message(text);
    RC_LOG() << printable(text);
    RC_ASSERT(!rules::check_message(message, Protocol::udp, sip::Framing::whole).empty());
}

TEST(Properties, AGeneratedSummaryReadsBack) {
    expect_property(generated_summary_reads_back);
}

TEST(Properties, AGeneratedAddressReadsBack) {
    expect_property(generated_address_reads_back);
}

TEST(Properties, ADamagedMessageIsJudgedInInertText) {
    expect_property(damaged_message_is_judged_in_inert_text);
}

TEST(Properties, AControlCharacterNeverGoesUnnoticed) {
    expect_property(control_character_never_goes_unnoticed);
}

}  // namespace
}  // namespace mwispec::tests
