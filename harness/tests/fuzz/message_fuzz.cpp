#include <cstdint>

#include "harness/rules/checks.hpp"
#include "harness/rules/tgpp.hpp"
#include "harness/tests/fuzz/invariants.hpp"

namespace {

using namespace mwispec;
using tests::invariant;

const sip::Message& fixed_subscribe() {
    static const sip::Message message(
        "SUBSCRIBE sip:a@h SIP/2.0\r\nVia: SIP/2.0/UDP t;branch=z9hG4bK1;rport, SIP/2.0/UDP u;branch=z9hG4bK2\r\n"
        "From: <sip:a@h>;tag=1\r\nTo: <sip:a@h>\r\nCall-ID: c\r\nCSeq: 1 SUBSCRIBE\r\nRecord-Route: <sip:t;lr>\r\n"
        "P-Charging-Vector: icid-value=1;orig-ioi=h\r\nEvent: message-summary\r\nExpires: 60\r\n\r\n");
    return message;
}

std::vector<rules::Breaches> request_checks(const sip::Message& request, bool variant) {
    const rules::DialogExpectation dialog{
        "c", "sip:a@h", "1", "sip:a@h", "2", 1, {"sip:a@u"}, std::vector<std::string>{variant ? "sip:t" : "sip:t;lr"}};
    const rules::TgppContext context{.gruu = variant,
                                     .eutran = true,
                                     .nr = variant,
                                     .identities = {"sip:a@h", "tel:+1-2"},
                                     .pcscf = {"::1", 5060},
                                     .server_port = 5060};
    return {rules::check_in_dialog(request, dialog),
            rules::check_notify(fixed_subscribe(), request, rules::NotifyPosition::first),
            rules::check_subscribe(request),
            rules::check_tgpp_summary_subscribe(request, context),
            rules::check_tgpp_reg_subscribe(request, context),
            rules::check_tgpp_register(request, context)};
}

std::vector<rules::Breaches> response_checks(const sip::Message& response) {
    const auto& request = fixed_subscribe();
    return {rules::check_response(request, response), rules::check_subscribe_response(request, response),
            rules::check_record_route(request, response), rules::check_charging(request, response)};
}

/// What the engine relies on once a message has passed.
void require_usable(const sip::Message& message) {
    invariant(sip::parse_uri(message.from().uri) && sip::parse_uri(message.to().uri), "From and To hold URIs");
    invariant(!message.call_id().empty() && message.cseq().number, "Call-ID and CSeq are read");
    invariant(sip::is_host(message.top_via().host), "the top Via is read");
    invariant(message.is_request() ? sip::parse_uri(message.request_uri()).has_value() : message.status() >= 100,
              "the start line is read");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const sip::Message message(std::string(data, data + size));
    const auto breaches = rules::check_message(message, Protocol::udp, sip::Framing::whole);
    tests::require_presentable(breaches, message.bytes());
    if (!message.is_request() && !message.is_response()) return 0;
    if (breaches.empty()) require_usable(message);
    for (const auto& more : message.is_request() ? request_checks(message, size % 2 == 0) : response_checks(message)) {
        tests::require_presentable(more, message.bytes());
    }
    const auto& from = message.from().uri;
    const auto& to = message.to().uri;
    invariant(sip::same_uri(from, to) == sip::same_uri(to, from), "URI comparison is symmetric");
    invariant(sip::identity_key(from).size() <= from.size(), "a key is no longer than its URI");
    return 0;
}
