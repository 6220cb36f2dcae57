// Each row breaks one rule, and must give exactly one breach: that rule's.

#include <gmock/gmock.h>

#include <algorithm>

#include "harness/base/text.hpp"
#include "harness/tests/rules/samples.hpp"

namespace mwispec::tests {
namespace {

using namespace std::string_view_literals;
using enum Sample;
constexpr auto tcp = Protocol::tcp;

struct FaultRow {
    std::string rule;
    Trial trial;
};

const std::vector<FaultRow> framing_faults{
    {"message.unreadable", {grant, {line("SIP/2.0", "<html>")}}},
    {"message.oversized", {grant, {{"{length}", "99999999"}}, {}, tcp, sip::Framing::oversized}},
    {"message.request-line", {subscribe, {{"SUBSCRIBE sip", "SUBSCRIBE  sip"}}}},
    {"message.request-line", {subscribe, {{"SUBSCRIBE sip", "SUBSCRIBE\tsip"}}}},
    {"message.request-line", {subscribe, {{" SIP/2.0\r\n", " SIP/2.0 \r\n"}}}},
    {"message.request-line", {first_notify, {{" SIP/2.0\r\n", "\r\n"}}}},
    {"message.request-line", {first_notify, {{"NOTIFY sip", "notify sip"}}}},
    {"message.request-line", {first_notify, {{"NOTIFY sip", "notify sip"}, {"21 NOTIFY", "21 notify"}}}},
    {"message.request-uri", {first_notify, {line("NOTIFY", "NOTIFY <sip:alice@192.0.2.9:5062> SIP/2.0")}}},
    {"message.request-uri", {subscribe, {{"sip:alice", "alice"}}}},
    {"message.request-uri", {subscribe, {{"home.test", "home.test?Route=x"}}}},
    {"message.status-line", {notify_response, {{"200 OK", "700 OK"}}}},
    {"message.status-line", {notify_response, {{"200 OK", "099 OK"}}}},
    {"message.status-line", {notify_response, {{"200 OK", "2000 OK"}}}},
    {"message.status-line", {grant, {{"200 OK", "200"}}}},
    {"message.status-line", {grant, {{"200 OK", " 200 OK"}}}},
    {"message.status-line", {grant, {{"200 OK", "200 <OK>"}}}},
    {"message.status-line", {grant, {{"200 OK", "200 O\x1bK"}}}},
    {"message.status-line", {grant, {{"SIP/2.0 200", "200"}}}},
    {"message.version", {grant, {{"SIP/2.0", "sip/2.0"}}}},
    {"message.version", {subscribe, {{"SIP/2.0", "SIP/2.1"}}}},
    {"message.line-ending", {grant, {{"OK\r\n", "OK\n"}, {"600\r\n", "600\n"}}}},
    {"message.line-ending", {grant, {{"600\r\n", "600\r\r\n"}}}},
    {"message.line-ending", {grant, {{"\r\n\r\n", "\r\n\n"}}}},
    {"message.empty-line", {grant, {{"\r\n\r\n", "\r\n"}}}},
    {"message.empty-line", {grant, {{"\r\n\r\n", "\r\n"}}, {}, tcp, sip::Framing::cut_short}},
    {"message.empty-line", {first_notify, {{"\r\n\r\n", "\r\n"}}}},
    {"message.content-length", {first_notify, {{"{length}", "0"}}}},
    {"message.content-length", {first_notify, {{"{length}", "85"}}}},
    {"message.content-length", {first_notify, {{"{length}", "88"}}}},
    {"message.content-length", {first_notify, {{"{length}", "99999999999999999999999"}}}},
    {"message.content-length", {grant, {{"{length}", "5"}}, {}, tcp, sip::Framing::cut_short}},
    {"message.padding", {first_notify, {{"{length}", "87"}, {"(0/2)\r\n", "(0/2)\r\n\r\n"}}}},
    {"message.padding", {grant, {{"{length}", "0"}, body("\0"sv)}}},
    {"message.stream-length", {grant, {without("Content-Length")}, {}, tcp}},
    {"message.datagram-length", {first_notify, {without("Content-Length")}}},
    {"message.content-type", {first_notify, {without("Content-Type")}}},
    {"message.udp-size", {first_notify, {with("Subject: " + std::string(900, 'x'))}}},
};

const std::vector<FaultRow> header_faults{
    {"header.syntax", {grant, {{"Expires: 600", "Expires 600"}}}},
    {"header.syntax", {grant, {{"Expires: 600", "Expires\r\n : 600"}}}},
    {"header.syntax", {grant, {{"Expires: 600", "Expires: -1"}}}},
    {"header.syntax", {grant, {{"\r\nVia", "\r\n Via"}}}},
    {"header.syntax", {grant, {{"To: <sip:", "To: <"}}}},
    {"header.syntax", {grant, {line("Contact", "Contact: foo")}}},
    {"header.syntax", {first_notify, {line("Call-ID", "Call-ID:")}}},
    {"header.syntax", {first_notify, {line("CSeq", "CSeq: x NOTIFY")}}},
    {"header.syntax", {first_notify, {{"{length}", "-1"}}}},
    {"header.syntax", {first_notify, {line("Route", "Route: sip:192.0.2.1:5070;lr")}}},
    {"header.informational-syntax", {grant, {with("Server: box [v2]")}}},
    {"header.event-syntax", {first_notify, {{"active;expires", "active expires"}}}},
    {"header.event-syntax", {subscribe, {{"Event: message-summary", "Event: message summary"}}}},
    {"header.ims-syntax", {grant, {line("P-Charging", "P-Charging-Vector: orig-ioi=home.test")}}},
    {"header.missing", {first_notify, {without("Max-Forwards")}}},
    {"header.missing", {first_notify, {without("Via")}}},
    {"header.missing", {first_notify, {without("From")}}},
    {"header.missing", {later_notify, {without("CSeq")}}},
    {"header.missing", {grant, {without("To")}}},
    {"header.missing", {grant, {without("Call-ID")}}},
    {"header.duplicate", {grant, {with("Expires: 600")}}},
    {"header.duplicate", {first_notify, {with("o: presence")}}},
    {"header.duplicate-parameter", {first_notify, {{"tag=as", "tag=b;TAG=as"}}}},
    {"header.duplicate-parameter", {grant, {{"gr=1", "gr=1;gr=2"}}}},
    {"header.duplicate-parameter", {subscribe, {{"home.test", "home.test;a;a"}}}},
    {"header.range", {subscribe, {{"Expires: 600", "Expires: 4294967296"}}}},
    {"header.range", {subscribe, {{"CSeq: 7", "CSeq: 2147483648"}}}},
    {"header.range", {first_notify, {{"CSeq: 21", "CSeq: 2147483648"}}}},
    {"header.range", {later_notify, {{"CSeq: 21", "CSeq: 4294967296"}}}},
    {"header.range", {subscribe, {{"Max-Forwards: 70", "Max-Forwards: 256"}}}},
    {"header.uri-component", {subscribe, {line("To", "To: <sip:alice@home.test:5060>")}}},
    {"header.uri-component", {subscribe, {{">;tag=ue", ";transport=tcp>;tag=ue"}}}},
    {"header.misplaced", {grant, {with("Event: message-summary")}}},
    {"header.misplaced", {subscribe, {with("Subscription-State: active")}}},
    {"request.cseq-method", {first_notify, {{"21 NOTIFY", "21 SUBSCRIBE"}}}},
    {"request.cseq-method", {first_notify, {{"21 NOTIFY", "21 notify"}}}},
    {"request.max-forwards", {first_notify, {{"Forwards: 70", "Forwards: 0"}}}},
    {"request.from-tag", {first_notify, {{";tag=as", ""}}}},
    {"request.via-branch", {first_notify, {{";branch=z9hG4bKn", ""}}}},
    {"request.via-branch", {first_notify, {{"z9hG4bK", "z9hg4bk"}}}},
    {"request.via-transport", {first_notify, {{"/UDP", "/TCP"}}}},
    {"request.via-transport", {first_notify, {{"SIP/2.0/UDP", "SIP/3.0/UDP"}}}},
    {"request.contact", {subscribe, {without("Contact")}}},
    {"request.contact", {subscribe, {line("Contact", "Contact: *")}}},
    {"request.contact", {subscribe, {{"SUBSCRIBE sip:", "SUBSCRIBE sips:"}}}},
    {"request.contact", {first_notify, {line("Contact", "Contact: <tel:+15550100>")}}},
    {"request.contact", {later_notify, {with("Contact: <sip:other.test>")}}},
};

const std::vector<FaultRow> response_faults{
    {"response.via", {grant, {without("Via: SIP/2.0/UDP pcscf")}}},
    {"response.via", {grant, {without("Via"), with("Via: SIP/2.0/UDP 192.0.2.1:5070;branch=z9hG4bKa;rport")}}},
    {"response.via", {grant, {{":5070;branch", ";branch"}}}},
    {"response.via", {grant, {{";rport", ""}}}},
    {"response.via", {grant, {{"z9hG4bKb", "z9hG4bKb;received=192.0.2.1"}}}},
    {"response.from", {grant, {{"tag=ue", "tag=other"}}}},
    {"response.from", {grant, {{";tag=ue", ""}}}},
    {"response.from", {grant, {{"From: <sip:alice", "From: <sip:Alice"}}}},
    {"response.from", {grant, {{"tag=ue", "tag=ue;x=2"}}, {{"tag=ue", "tag=ue;x=1"}}}},
    {"response.to", {grant, {{"To: <sip:alice", "To: <sip:mailbox"}}}},
    {"response.to-tag", {grant, {{";tag=as", ""}}}},
    {"response.to-tag", {refresh_grant, {{"tag=as", "tag=new"}}}},
    {"response.call-id", {grant, {{"call@", "CALL@"}}}},
    {"response.cseq", {grant, {{"7 SUBSCRIBE", "8 SUBSCRIBE"}}}},
    {"response.cseq", {grant, {{"7 SUBSCRIBE", "7 NOTIFY"}}}},
    {"response.required-header", {grant, {{"200 OK", "401 Unauthorized"}}}},
    {"response.required-header", {grant, {{"200 OK", "405 Method Not Allowed"}}}},
    {"response.required-header", {grant, {{"200 OK", "407 Proxy Authentication Required"}}}},
    {"response.required-header", {notify_response, {{"200 OK", "415 Unsupported Media Type"}}}},
    {"response.required-header", {grant, {{"200 OK", "420 Bad Extension"}}}},
    {"response.required-header", {grant, {{"200 OK", "421 Extension Required"}}}},
    {"response.provisional", {grant, {{"200 OK", "180 Ringing"}}}},
    {"response.202", {grant, {{"200 OK", "202 Accepted"}}}},
    {"response.202", {notify_response, {{"200 OK", "202 Accepted"}}}},
    {"response.record-route", {grant, {without("Record-Route")}}},
    {"response.record-route",
     {grant, {line("Record-Route", "Record-Route: <sip:pcscf.test;lr>, <sip:192.0.2.1:5070;lr>;x=1")}}},
    {"response.record-route", {grant, {{"pcscf.test;lr", "pcscf.test"}}}},
    {"response.record-route", {grant, {{";x=1", ""}}}},
    {"response.record-route", {grant, {with("Record-Route: <sip:below.test;lr>")}}},
    {"response.contact", {grant, {without("Contact")}}},
    {"response.contact", {grant, {line("Contact", "Contact: <sip:a.test>, <sip:b.test>")}}},
    {"response.charging", {grant, {without("P-Charging")}}},
    {"response.charging", {grant, {{"Ab=1", "other"}}}},
    {"response.charging", {grant, {{";term-ioi=as.test", ""}}}},
    {"grant.expires-missing", {grant, {without("Expires"), {"gr=1>", "gr=1>;expires=600"}}}},
    {"grant.expires-longer", {grant, {{"Expires: 600", "Expires: 601"}}}},
    {"grant.expires-longer", {refresh_grant, {}, {{"Expires: 600", "Expires: 0"}}}},
    {"grant.too-brief",
     {grant, {{"200 OK", "423 Brief"}, with("Min-Expires: 7200")}, {{"Expires: 600", "Expires: 3600"}}}},
    {"grant.too-brief", {grant, {{"200 OK", "423 Brief"}, with("Min-Expires: 60")}, {{"Expires: 600", "Expires: 0"}}}},
    {"grant.too-brief", {grant, {{"200 OK", "423 Brief"}, with("Min-Expires: 60")}, {without("Expires")}}},
    {"grant.min-expires", {grant, {{"200 OK", "423 Brief"}}}},
    {"grant.min-expires", {grant, {{"200 OK", "423 Brief"}, with("Min-Expires: 600")}}},
    {"grant.bad-event", {grant, {{"200 OK", "489 Bad Event"}, without("Allow-Events")}}},
    {"grant.allow-events", {grant, {without("Allow-Events")}}},
    {"grant.allow-events-incomplete", {grant, {line("Allow-Events", "Allow-Events: presence")}}},
    {"grant.gruu", {grant, {{";gr=1", ""}}}},
};

const std::vector<FaultRow> subscription_faults{
    {"dialog.call-id", {first_notify, {{"call@", "other@"}}}},
    {"dialog.from", {first_notify, {{"From: <sip:alice", "From: <sip:voicemail"}}}},
    {"dialog.from-tag", {later_notify, {{"tag=as", "tag=other"}}}},
    {"dialog.to", {first_notify, {line("To", "To: <sip:alice@192.0.2.9:5062>;tag=ue")}}},
    {"dialog.to-tag", {first_notify, {{"tag=ue", "tag=as"}}}},
    {"dialog.to-tag", {first_notify, {{";tag=ue", ""}}}},
    {"dialog.cseq", {later_notify, {{"CSeq: 21", "CSeq: 20"}}}},
    {"dialog.cseq-gap", {later_notify, {{"CSeq: 21", "CSeq: 22"}}}},
    {"dialog.target", {first_notify, {{"192.0.2.9:5062", "home.test"}}}},
    {"dialog.target",
     {first_notify,
      {line("Route", "Route: <sip:alice@192.0.2.9:5062>")},
      {line("Record-Route", "Record-Route: <sip:strict.test>")}}},
    {"dialog.route", {first_notify, {without("Route")}}},
    {"dialog.route", {first_notify, {line("Route", "Route: <sip:pcscf.test;lr>, <sip:192.0.2.1:5070;lr>")}}},
    {"dialog.route", {first_notify, {{"pcscf.test;lr", "pcscf.test"}}}},
    {"dialog.route", {first_notify, {}, {without("Record-Route")}}},
    {"dialog.route",
     {first_notify,
      {line("NOTIFY", "NOTIFY sip:strict.test SIP/2.0"), without("Route")},
      {line("Record-Route", "Record-Route: <sip:strict.test>")}}},
    {"dialog.contact", {later_notify, {without("Contact")}}},
    {"dialog.contact", {refresh_grant, {without("Contact")}}},
    {"subscribe.event", {subscribe, {without("Event")}}},
    {"subscribe.event", {subscribe, {{"Event: message-summary", "Event: Message-Summary"}}}},
    {"subscribe.expires", {subscribe, {without("Expires")}}},
    {"subscribe.accept", {subscribe, {line("Accept", "Accept: application/sdp")}}},
    {"subscribe.accept", {subscribe, {line("Accept", "Accept:")}}},
    {"subscribe.accept", {subscribe, {line("Accept", "Accept: */*, application/simple-message-summary;q=0.0")}}},
    {"notify.event", {first_notify, {without("Event")}}},
    {"notify.event", {first_notify, {line("Event", "Event: Message-Summary")}}},
    {"notify.event", {first_notify, {line("Event", "Event: message-summary;id=1")}}},
    {"notify.event", {first_notify, {}, {line("Event", "Event: message-summary;id=1")}}},
    {"notify.state", {first_notify, {without("Subscription-State")}}},
    {"notify.state", {first_notify, {{"active;", "running;"}}}},
    {"notify.expires-missing", {first_notify, {{"active;expires=600", "pending"}}}},
    {"notify.reason-missing", {first_notify, {{"active;expires=600", "terminated"}}}},
    {"notify.terminated-expires", {first_notify, {{"active;", "terminated;reason=timeout;"}}}},
    {"notify.content-type", {first_notify, {line("Content-Type", "Content-Type: text/plain")}}},
    {"notify.content-type",
     {first_notify, {line("Content-Type", "c: multipart/mixed;boundary=b")}, {without("Accept")}}},
    {"notify.content-type", {first_notify, {}, {line("Accept", "Accept: application/other")}}},
    {"notify.content-type", {first_notify, {with("Content-Encoding: gzip"), body("\x1f\x8b")}}},
};

const std::vector<FaultRow> body_faults{
    {"body.status-line", {first_notify, {without("Messages-Waiting")}}},
    {"body.status-line", {first_notify, {{": yes", ": true"}}}},
    {"body.status-line", {first_notify, {{": yes", ": yes "}}}},
    {"body.status-line", {first_notify, {{": yes", " yes"}}}},
    {"body.status-line", {first_notify, {{": yes", "\r\n : yes"}}}},
    {"body.status-line", {first_notify, {{"Messages-Waiting", "Message-Waiting"}}}},
    {"body.status-line", {first_notify, {body("\r\n")}}},
    {"body.line-order",
     {first_notify, {body("Messages-Waiting: yes\r\nFax-Message: 1/0\r\nMessage-Account: sip:a@b\r\n")}}},
    {"body.line-order", {first_notify, {body("Message-Account: sip:a@b\r\nMessages-Waiting: yes\r\n")}}},
    {"body.duplicate-line", {first_notify, {line("Voice", "Messages-Waiting: yes")}}},
    {"body.duplicate-line", {first_notify, {line("Voice", "Message-Account: sip:a@b")}}},
    {"body.unknown-line", {later_notify, {line("Voice", "Subject: hello")}}},
    {"body.account", {first_notify, {{"Account: sip:", "Account: "}}}},
    {"body.account", {first_notify, {line("Message-Account", "Message-Account:")}}},
    {"body.account", {first_notify, {line("Message-Account", "Message-Account: sip:alice@")}}},
    {"body.account-brackets", {first_notify, {line("Message-Account", "Message-Account: <sip:alice@home.test>")}}},
    {"body.class", {first_notify, {{"Voice-Message", "Voicemail"}}}},
    {"body.counts", {first_notify, {{"2/8 (0/2)", "2"}}}},
    {"body.counts", {first_notify, {{"2/8 (0/2)", "-1/8"}}}},
    {"body.counts", {first_notify, {{"2/8 (0/2)", "2/8 "}}}},
    {"body.counts", {first_notify, {{"(0/2)", "(0)"}}}},
    {"body.counts", {first_notify, {{"(0/2)", "(0/2"}}}},
    {"body.counts", {first_notify, {{"(0/2)", "(0/2) urgent"}}}},
    {"body.counter-range", {first_notify, {{"(0/2)", "(0/4294967296)"}}}},
    {"body.line-ending", {first_notify, {{"(0/2)\r\n", "(0/2)"}}}},
    {"body.line-ending", {first_notify, {body("Messages-Waiting: yes\nVoice-Message: 1/0\n")}}},
    {"body.line-ending", {first_notify, {{"yes\r\n", "yes\r"}}}},
    {"body.empty-line", {first_notify, {{"(0/2)\r\n", "(0/2)\r\n\r\n\r\n"}}}},
    {"body.empty-line", {first_notify, {{"Messages-Waiting", "\r\nMessages-Waiting"}}}},
    {"body.empty-line", {later_notify, {{"(0/2)\r\n", "(0/2)\r\n\r\n\r\nSubject: a\r\n"}}}},
    {"body.header-syntax", {later_notify, {{"(0/2)\r\n", "(0/2)\r\n\r\nno colon here\r\n"}}}},
    {"body.header-syntax", {later_notify, {{"(0/2)\r\n", "(0/2)\r\n\r\nSubject: caf\xe9 noir\r\n"}}}},
    {"body.initial-headers", {first_notify, {{"(0/2)\r\n", "(0/2)\r\n\r\nSubject: a\r\n"}}}},
};

const std::vector<FaultRow> tgpp_faults{
    {"tgpp.request-uri", {tgpp_subscribe, {{"sip:alice", "sip:bob"}}}},
    {"tgpp.route", {tgpp_subscribe, {without("Route")}}},
    {"tgpp.route", {tgpp_subscribe, {{":5070;lr", ":5071;lr"}}}},
    {"tgpp.route", {tgpp_subscribe, {{"3gpp.org;lr", "3gpp.org"}}}},
    {"tgpp.route", {tgpp_subscribe, {line("Route", "Route: <sip:scscf.3gpp.org;lr>, <sip:192.0.2.1:5070;lr>")}}},
    {"tgpp.via", {tgpp_subscribe, {{":5062;branch", ";branch"}}}},
    {"tgpp.from", {tgpp_subscribe, {{"From: <sip:alice", "From: <sip:bob"}}}},
    {"tgpp.to", {tgpp_subscribe, {{"To: <sip:alice", "To: <sip:bob"}}}},
    {"tgpp.to-tag", {tgpp_subscribe, {line("To", "To: <sip:alice@home.test>;tag=1")}}},
    {"tgpp.contact", {tgpp_subscribe, {{":5062>", ":5064>"}}}},
    {"tgpp.gruu", {tgpp_gruu_subscribe, {{";gr=urn:x:1", ""}}}},
    {"tgpp.gruu", {tgpp_gruu_subscribe, {{"urn:x:1", "urn:x:2"}}}},
    {"tgpp.expires", {tgpp_subscribe, {without("Expires")}}},
    {"tgpp.max-forwards", {tgpp_subscribe, {{"Forwards: 70", "Forwards: 0"}}}},
    {"tgpp.max-forwards", {tgpp_register, {{"Forwards: 70", "Forwards: 0"}}}},
    {"tgpp.access-network", {tgpp_subscribe, {without("P-Access")}}},
    {"tgpp.access-network", {tgpp_subscribe, {{"NR-FDD", "E-UTRAN-FDD"}}}},
    {"tgpp.access-network", {tgpp_subscribe, {line("P-Access", "P-Access-Network-Info: 3GPP-NR")}}},
    {"tgpp.accept", {tgpp_subscribe, {without("Accept")}}},
    {"tgpp.accept", {tgpp_subscribe, {line("Accept", "Accept: */*")}}},
    {"tgpp.reg-identity", {tgpp_reg_subscribe, {{"sip:alice", "sip:bob"}}}},
    {"tgpp.reg-identity", {tgpp_reg_subscribe, {line("From", "From: <tel:+15550100>;tag=1")}}},
    {"tgpp.reg-identity", {tgpp_reg_subscribe, {line("To", "To: <sip:alice@home.test>;tag=1")}}},
    {"tgpp.reg-route", {tgpp_reg_subscribe, {{", <sip:scscf.3gpp.org;lr>", ""}}}},
    {"tgpp.reg-contact", {tgpp_reg_subscribe, {without("Contact")}}},
    {"tgpp.reg-expires", {tgpp_reg_subscribe, {{"600000", "3600"}}}},
    {"tgpp.reg-accept", {tgpp_reg_subscribe, {with("Accept: application/sdp")}}},
    {"tgpp.register-address", {tgpp_register, {{"sip:home.test", "sip:alice@home.test"}}}},
    {"tgpp.register-address", {tgpp_register, {{"sip:home.test", "sip:192.0.2.1"}}}},
    {"tgpp.register-address", {tgpp_register, {line("To", "To: <sip:alice@home.test>")}}},
    {"tgpp.register-address", {tgpp_register, {with("Route: <sip:192.0.2.1;lr>")}}},
    {"tgpp.register-rport", {tgpp_register, {{";rport", ""}}}},
    {"tgpp.register-contact", {tgpp_register, {line("Contact", "Contact: <sip:192.0.2.9:5062>")}}},
    {"tgpp.register-expires", {tgpp_register, {{"5062>", "5062>;expires=3600"}}}},
    {"tgpp.register-expires", {tgpp_register, {without("Expires")}}},
    {"tgpp.register-supported", {tgpp_register, {{"path, ", ""}}}},
    {"tgpp.register-supported", {tgpp_register, {{", gruu", ""}}}},
    {"tgpp.response-access-network", {tgpp_notify_response, {without("P-Access")}}},
};

std::vector<FaultRow> all_fault_rows() {
    std::vector<FaultRow> rows;
    for (const auto* table :
         {&framing_faults, &header_faults, &response_faults, &subscription_faults, &body_faults, &tgpp_faults}) {
        rows.insert(rows.end(), table->begin(), table->end());
    }
    return rows;
}

TEST(Faults, EachGivesOneBreachOfItsRule) {
    for (const auto& [rule, trial] : all_fault_rows()) {
        auto ids = ids_of(judge(trial));
        // Annex A demands what the RFC only advises, so both speak.
        if (rule == "tgpp.expires") std::erase(ids, "subscribe.expires");
        if (rule == "tgpp.max-forwards") std::erase(ids, "request.max-forwards");
        EXPECT_THAT(ids, testing::ElementsAre(rule)) << printable(text_of(trial.sample, trial.edits), LineBreaks::keep);
    }
}

TEST(Faults, EveryMessageRuleHasARow) {
    const std::vector<std::string> catalogue{
#define MWISPEC_RULE(name, id, ...) id,
#include "harness/rules/tables/messages.inc"
#include "harness/rules/tables/tgpp.inc"
#undef MWISPEC_RULE
    };
    const auto rows = all_fault_rows();
    for (const auto& id : catalogue) {
        EXPECT_TRUE(std::any_of(rows.begin(), rows.end(), [&](const FaultRow& row) { return row.rule == id; })) << id;
    }
}

TEST(Faults, ABreachQuotesTheOffendingLineAndGivesItsNumber) {
    const auto header = judge({first_notify, {{"expires=600", "expires=soon"}}}).at(0);
    EXPECT_EQ(header.actual, "Subscription-State: active;expires=soon");
    EXPECT_EQ(header.line, 11U);
    EXPECT_EQ(header.hint, "the expires parameter takes a number of seconds");

    const auto in_body = judge({first_notify, {{"NOTIFY", "\r\nNOTIFY"}, {"Voice-Message", "Voicemail"}}}).at(0);
    EXPECT_EQ(in_body.actual, "Voicemail: 2/8 (0/2)");
    EXPECT_EQ(in_body.line, 18U);

    EXPECT_EQ(judge({grant, {{"z9hG4bKb", "z9hG4bKc"}}}).at(0).line, 3U);
    EXPECT_EQ(judge({grant, {{"OK\r\n", "OK\r\n \r\n"}}}).back().actual, "a line of white space");
}

TEST(Faults, CheckingGoesOnAfterTheFirst) {
    EXPECT_THAT(
        ids_of(judge({first_notify, {without("Max-Forwards"), without("Route"), {"Voice-Message", "Voicemail"}}})),
        testing::ElementsAre("header.missing", "dialog.route", "body.class"));
}

TEST(Faults, ThousandsOfBadLinesGiveAFewBreaches) {
    const auto lines = join(std::vector<std::string>(5000, "?"), "\r\n");
    EXPECT_THAT(judge({first_notify, {with(lines), line("Voice", lines)}, {}, tcp}), testing::SizeIs(10));
}

}  // namespace
}  // namespace mwispec::tests
