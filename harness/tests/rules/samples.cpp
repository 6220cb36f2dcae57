#include "harness/tests/rules/samples.hpp"

#include <stdexcept>

#include "harness/base/text.hpp"
#include "harness/rules/checks.hpp"
#include "harness/rules/tgpp.hpp"

namespace mwispec::tests {
namespace {

// Marks in Edit::from that no message contains.
constexpr char whole_line = '\1';
constexpr char whole_body = '\2';

constexpr std::string_view subscribe_text = R"(SUBSCRIBE sip:alice@home.test SIP/2.0
Via: SIP/2.0/{transport} 192.0.2.1:5070;branch=z9hG4bKa;rport
Via: SIP/2.0/UDP pcscf.test;branch=z9hG4bKb
Max-Forwards: 70
Record-Route: <sip:192.0.2.1:5070;lr>;x=1, <sip:pcscf.test;lr>
P-Charging-Vector: icid-value="Ab=1";orig-ioi=home.test
From: <sip:alice@home.test>;tag=ue
To: <sip:alice@home.test>
Call-ID: call@ue.test
CSeq: 7 SUBSCRIBE
Contact: <sip:alice@192.0.2.9:5062>
Event: message-summary
Accept: application/simple-message-summary
Expires: 600
Content-Length: {length}

)";

constexpr std::string_view grant_text = R"(SIP/2.0 200 OK
Via: SIP/2.0/{transport} 192.0.2.1:5070;branch=z9hG4bKa;rport
Via: SIP/2.0/UDP pcscf.test;branch=z9hG4bKb
Record-Route: <sip:192.0.2.1:5070;lr>;x=1, <sip:pcscf.test;lr>
P-Charging-Vector: icid-value="Ab=1";orig-ioi=home.test;term-ioi=as.test
From: <sip:alice@home.test>;tag=ue
To: <sip:alice@home.test>;tag=as
Call-ID: call@ue.test
CSeq: 7 SUBSCRIBE
Contact: <sip:as.test;gr=1>
Allow-Events: message-summary
Expires: 600
Content-Length: {length}

)";

constexpr std::string_view notify_text = R"(NOTIFY sip:alice@192.0.2.9:5062 SIP/2.0
Via: SIP/2.0/{transport} as.test;branch=z9hG4bKn
Max-Forwards: 70
Route: <sip:192.0.2.1:5070;lr>, <sip:pcscf.test;lr>
From: <sip:alice@home.test>;tag=as
To: <sip:alice@home.test>;tag=ue
Call-ID: call@ue.test
CSeq: 21 NOTIFY
Contact: <sip:as.test;gr=1>
Event: message-summary
Subscription-State: active;expires=600
Content-Type: application/simple-message-summary
Content-Length: {length}

Messages-Waiting: yes
Message-Account: sip:alice@home.test
Voice-Message: 2/8 (0/2)
)";

constexpr std::string_view notify_response_text = R"(SIP/2.0 200 OK
Via: SIP/2.0/{transport} as.test;branch=z9hG4bKn
From: <sip:alice@home.test>;tag=as
To: <sip:alice@home.test>;tag=ue
Call-ID: call@ue.test
CSeq: 21 NOTIFY
P-Access-Network-Info: 3GPP-NR-FDD;utran-cell-id-3gpp=001010000010000000001
Content-Length: {length}

)";

constexpr std::string_view register_text = R"(REGISTER sip:home.test SIP/2.0
Via: SIP/2.0/{transport} 192.0.2.9:5062;branch=z9hG4bKr;rport
Max-Forwards: 70
From: <sip:001010123456789@home.test>;tag=ue
To: <sip:001010123456789@home.test>
Call-ID: registration
CSeq: 1 REGISTER
Contact: <sip:192.0.2.9:5062>;+sip.instance="<urn:gsma:imei:35000000-000000-0>"
Supported: path, gruu
Expires: 600000
Content-Length: {length}

)";

constexpr std::string_view tgpp_subscribe_text = R"(SUBSCRIBE sip:alice@home.test SIP/2.0
Via: SIP/2.0/{transport} 192.0.2.9:5062;branch=z9hG4bKs
Max-Forwards: 70
Route: <sip:192.0.2.1:5070;lr>, <sip:scscf.3gpp.org;lr>
From: <sip:alice@home.test>;tag=ue
To: <sip:alice@home.test>
Call-ID: call@ue.test
CSeq: 1 SUBSCRIBE
Contact: <sip:192.0.2.9:5062>
P-Access-Network-Info: 3GPP-NR-FDD;utran-cell-id-3gpp=001010000010000000001
Event: message-summary
Accept: application/simple-message-summary
Expires: 600000
Content-Length: {length}

)";

void replace_every(std::string& text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
}

void apply_edit(std::string& text, const Edit& edit) {
    if (edit.from.front() == whole_body) {
        text.replace(text.find("\r\n\r\n") + 4, std::string::npos, edit.to);
        return;
    }
    const bool is_line = edit.from.front() == whole_line;
    const auto at = is_line ? ("\n" + text).find("\n" + edit.from.substr(1)) : text.find(edit.from);
    if (at == std::string::npos) throw std::invalid_argument("the sample has no " + printable(edit.from));
    text.replace(at, is_line ? text.find('\n', at) + 1 - at : edit.from.size(), edit.to);
}

std::pair<std::string_view, std::vector<Edit>> recipe_of(Sample sample) {
    switch (sample) {
        case Sample::subscribe:
            return {subscribe_text, {}};
        case Sample::grant:
        case Sample::refresh_grant:
            return {grant_text, {}};
        case Sample::first_notify:
        case Sample::later_notify:
            return {notify_text, {}};
        case Sample::notify_response:
        case Sample::tgpp_notify_response:
            return {notify_response_text, {}};
        case Sample::tgpp_register:
            return {register_text, {}};
        case Sample::tgpp_subscribe:
            return {tgpp_subscribe_text, {}};
        case Sample::tgpp_gruu_subscribe:
            return {tgpp_subscribe_text, {line("Contact", "Contact: <sip:alice@home.test;gr=urn:x:1>")}};
        case Sample::tgpp_reg_subscribe:
            break;
    }
    return {tgpp_subscribe_text, {line("Event", "Event: reg"), without("Accept")}};
}

rules::TgppContext context_of(const Trial& trial) {
    return {.gruu = trial.sample == Sample::tgpp_gruu_subscribe || trial.sample == Sample::tgpp_register,
            .nr = true,
            .identities = {"sip:alice@home.test", "tel:+1-555-0100"},
            .public_gruu = "sip:alice@home.test;gr=urn:x:1",
            .pcscf = {"192.0.2.1", 5070},
            .flow = {.protocol = trial.protocol},
            .server_port = 5062};
}

rules::DialogExpectation dialog_of(const sip::Message& subscribe, rules::NotifyPosition position) {
    std::vector<std::string> routes;
    for (const auto& entry : subscribe.list("Record-Route")) routes.push_back(sip::read_name_address(entry).uri);
    rules::DialogExpectation dialog{.call_id = "call@ue.test",
                                    .local_uri = "sip:alice@home.test",
                                    .local_tag = "ue",
                                    .remote_uri = "sip:alice@home.test",
                                    .remote_tag = "as",
                                    .local_targets = {"sip:alice@192.0.2.9:5062"},
                                    .routes = routes};
    if (position == rules::NotifyPosition::later) dialog.last_cseq = 20;
    return dialog;
}

std::vector<rules::Breaches> checks_in_context(const Trial& trial, const sip::Message& message) {
    using namespace rules;
    auto edits = trial.subscribe_edits;
    if (trial.sample == Sample::refresh_grant) edits.push_back(line("To", "To: <sip:alice@home.test>;tag=as"));
    const sip::Message subscribe(text_of(Sample::subscribe, edits, trial.protocol));
    const auto position = trial.sample == Sample::first_notify ? NotifyPosition::first : NotifyPosition::later;
    switch (trial.sample) {
        case Sample::subscribe:
            return {check_subscribe(message)};
        case Sample::grant:
            return {check_response(subscribe, message), check_subscribe_response(subscribe, message),
                    check_record_route(subscribe, message), check_charging(subscribe, message)};
        case Sample::refresh_grant:
            return {check_response(subscribe, message), check_subscribe_response(subscribe, message)};
        case Sample::first_notify:
        case Sample::later_notify:
            return {check_in_dialog(message, dialog_of(subscribe, position)),
                    check_notify(subscribe, message, position)};
        case Sample::notify_response:
            return {check_response(sip::Message(text_of(Sample::first_notify, {}, trial.protocol)), message)};
        case Sample::tgpp_register:
            return {check_tgpp_register(message, context_of(trial))};
        case Sample::tgpp_subscribe:
        case Sample::tgpp_gruu_subscribe:
            return {check_subscribe(message), check_tgpp_summary_subscribe(message, context_of(trial))};
        case Sample::tgpp_reg_subscribe:
            return {check_tgpp_reg_subscribe(message, context_of(trial))};
        case Sample::tgpp_notify_response:
            break;
    }
    return {check_tgpp_notify_response(message, context_of(trial))};
}

}  // namespace

Edit line(std::string_view start, std::string_view text) {
    return {whole_line + std::string(start), std::string(text) + "\r\n"};
}

Edit without(std::string_view start) {
    return {whole_line + std::string(start), ""};
}

Edit with(std::string_view header) {
    return {"Content-Length", std::string(header) + "\r\nContent-Length"};
}

Edit body(std::string_view text) {
    return {std::string(1, whole_body), std::string(text)};
}

std::string text_of(Sample sample, const std::vector<Edit>& edits, Protocol protocol) {
    const auto [original, own_edits] = recipe_of(sample);
    std::string text(original);
    replace_every(text, "\n", "\r\n");
    replace_every(text, "{transport}", upper_case(to_string(protocol)));
    for (const auto& edit : own_edits) apply_edit(text, edit);
    for (const auto& edit : edits) apply_edit(text, edit);
    const auto head_end = text.find("\r\n\r\n", text.find_first_not_of("\r\n"));
    replace_every(text, "{length}", std::to_string(head_end == std::string::npos ? 0 : text.size() - head_end - 4));
    return text;
}

rules::Breaches judge(const Trial& trial) {
    const sip::Message message(text_of(trial.sample, trial.edits, trial.protocol));
    auto breaches = rules::check_message(message, trial.protocol, trial.framing);
    if (!message.is_request() && !message.is_response()) return breaches;
    for (const auto& more : checks_in_context(trial, message))
        breaches.insert(breaches.end(), more.begin(), more.end());
    return breaches;
}

std::vector<std::string> ids_of(const rules::Breaches& breaches) {
    std::vector<std::string> ids;
    ids.reserve(breaches.size());
    for (const auto& breach : breaches) ids.emplace_back(rules::describe(breach.rule).id);
    return ids;
}

}  // namespace mwispec::tests
