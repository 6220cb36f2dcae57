// Unusual messages that the standards allow. None may give a breach of any level.

#include <gmock/gmock.h>

#include "harness/base/text.hpp"
#include "harness/rules/checks.hpp"
#include "harness/rules/tgpp.hpp"
#include "harness/tests/rules/samples.hpp"

namespace mwispec::tests {
namespace {

using enum Sample;

const std::vector<Trial> legal_responses{
    {grant},
    {grant, {}, {}, Protocol::tls},
    {grant, {{"SIP/2.0", "\r\n\r\nSIP/2.0"}}, {}, Protocol::tcp},
    {grant, {{"200 OK", "200 "}}},
    {grant, {{"200 OK", "299 Tout va tr\xc3\xa8s bien, 100%25 (ok)"}}},
    {grant, {{"200 OK", "100 Trying"}, {";tag=as", ""}}},
    {grant, {{";rport", ";received=2001:db8::1;RPORT=5070"}}},
    {grant, {{"z9hG4bKa", "z9hG4bKa;rport=5070"}, {";rport\r", "\r"}}, {{";rport", ""}}},
    {grant, {{"rport\r\nVia:", "rport ,\r\n\t"}}},
    {grant, {line("Via", "v : sip / 2.0 / udp\r\n 192.0.2.1 : 5070 ; rport ; branch = z9hG4bKa")}},
    {grant,
     {line("From", "f: sip:alice@HOME.test ; tag=ue"), line("To", "t:\"A, <b>\"<sip:%61lice@home.test>;tag=as;x")}},
    {grant, {line("CSeq", "cseq: 0007\r\n  SUBSCRIBE"), {"{length}", "     000"}}},
    {grant, {{"{length}", "0   "}}},
    {grant, {{"Record-Route:", "Record-Route: <sip:ibcf.test;lr>\r\nRecord-Route:"}}},
    {grant, {{"x=1, ", "X=1\r\nrecord-route: Proxy "}}},
    {grant, {{"Expires: 600", "Expires: 0"}}},
    {grant, {{"Expires: 600", "Expires: 4294967295"}}, {without("Expires")}},
    {grant, {line("Allow-Events", "u: presence.winfo,message-summary")}},
    {grant, {{"200 OK", "423 Interval Too Brief"}, with("Min-Expires: 7200")}, {{"Expires: 600", "Expires: 3599"}}},
    {grant, {{"200 OK", "489 Bad Event"}, without("Contact"), without("Expires")}},
    {grant, {{"200 OK", "405 Method Not Allowed"}, with("Allow:")}},
    {grant, {{"200 OK", "401 No"}, with("WWW-Authenticate: Digest realm=\"a\""), with("WWW-Authenticate: Other a=b")}},
    {refresh_grant, {without("Record-Route"), without("Allow-Events"), {";gr=1", ""}, {"tag=as", "tag=AS"}}},
    {notify_response},
    {notify_response, {{"200 OK", "415 Unsupported Media Type"}, with("Accept-Encoding: identity")}},
};

const std::vector<Trial> legal_requests{
    {subscribe},
    {subscribe, {without("Accept"), {"Expires: 600", "Expires: 2147483647"}, {"CSeq: 7", "CSeq: 2147483647"}}},
    {subscribe, {line("Accept", "Accept: text/*;q=0, APPLICATION / * ;q=0.001")}},
    {subscribe, {line("Accept", "Accept: application/sdp"), with("Accept: */*")}},
    {subscribe, {line("From", "From: sip:alice@home.test;tag=ue"), line("To", "To: tel:+1-555-0100")}},
    {subscribe, {{"SUBSCRIBE sip:", "SUBSCRIBE sips:"}, {"Contact: <sip:", "Contact: <sips:"}}},
    {subscribe, {with("Subject: " + std::string(2000, 'x'))}, {}, Protocol::tcp},
    {first_notify},
    {first_notify, {body("")}},
    {first_notify, {body(""), without("Content-Type")}},
    {first_notify, {{"CSeq: 21", "CSeq: 0"}, {"Forwards: 70", "Forwards: 1"}}},
    {first_notify, {}, {without("Accept")}},
    {first_notify, {line("Content-Type", "c: Application / Simple-Message-Summary ;charset=\"utf-8\"")}},
    {first_notify, {line("Content-Type", "c: text/plain"), body("anything")}, {with("Accept: text/*")}},
    {first_notify, {with("Content-Encoding: gzip"), body("\x1f\x8b")}, {with("Accept-Encoding: gzip;q=1")}},
    {first_notify, {line("Event", "o: message-summary ; x=y; ID = 7")}, {line("Event", "Event: message-summary;id=7")}},
    {first_notify, {{"active;expires=600", "ACTIVE ; Expires = 0600 ;x"}}},
    {first_notify, {{"active;expires=600", "terminated;reason=anything;retry-after=5"}}},
    {first_notify, {{", <sip:pcscf.test;lr>", "\r\nRoute: <sip:PCSCF.test;LR>"}}},
    {first_notify, {without("Route")}, {without("Record-Route")}},
    {first_notify,
     {line("NOTIFY", "NOTIFY sip:strict.test SIP/2.0"),
      line("Route", "Route: <sip:p.test;lr>,<sip:alice@192.0.2.9:5062>")},
     {line("Record-Route", "Record-Route: <sip:strict.test>, <sip:p.test;lr>")}},
    {later_notify, {{"(0/2)\r\n", "(0/2)\r\n\r\nSubject: a\r\n\r\nSubject: b\r\n"}}},
};

const std::vector<Trial> legal_tgpp_messages{
    {tgpp_register},
    {tgpp_register, {{";rport", ""}}, {}, Protocol::tcp},
    {tgpp_register, {{"Expires: 600000", "Expires: 60"}, {"5062>", "5062>;expires=600000"}}},
    {tgpp_subscribe},
    {tgpp_subscribe, {{":5070;lr", ";transport=udp;lr"}, {"Expires: 600000", "Expires: 1"}, {"NR-FDD", "nr"}}},
    {tgpp_subscribe, {{"sip:alice@home.test", "tel:+15550100"}}},
    {tgpp_gruu_subscribe},
    {tgpp_reg_subscribe},
    {tgpp_reg_subscribe, {with("Accept: application/reginfo+xml")}},
    {tgpp_notify_response},
};

TEST(LegalForms, GiveNoBreach) {
    for (const auto* table : {&legal_responses, &legal_requests, &legal_tgpp_messages}) {
        for (const auto& trial : *table) {
            EXPECT_THAT(ids_of(judge(trial)), testing::IsEmpty())
                << printable(text_of(trial.sample, trial.edits), LineBreaks::keep);
        }
    }
}

TEST(LegalForms, AKeepAliveIsNoMessage) {
    for (const auto& bytes : {std::string("\r\n\r\n"), std::string(" "), std::string(4, '\0')}) {
        EXPECT_TRUE(rules::check_message(sip::Message(bytes), Protocol::udp, sip::Framing::whole).empty());
    }
}

TEST(LegalForms, ASequenceMayCountPast31Bits) {
    const sip::Message notify(text_of(later_notify, {{"CSeq: 21", "CSeq: 2147483648"}}));
    const rules::DialogExpectation dialog{"call@ue.test",        "sip:alice@home.test", "ue",
                                          "sip:alice@home.test", std::nullopt,          2147483647};
    EXPECT_TRUE(rules::check_message(notify, Protocol::udp, sip::Framing::whole).empty());
    EXPECT_TRUE(rules::check_in_dialog(notify, dialog).empty());
}

std::vector<std::string> annex_breaches(const rules::TgppContext& context, const std::vector<Edit>& edits) {
    return ids_of(rules::check_tgpp_summary_subscribe(sip::Message(text_of(tgpp_subscribe, edits)), context));
}

TEST(AnnexA, RowsFollowTheirConditions) {
    rules::TgppContext context{.identities = {"sip:alice@home.test"}, .pcscf = {"192.0.2.1", 5070}};
    EXPECT_THAT(annex_breaches(context, {without("P-Access")}), testing::IsEmpty());

    context.eutran = true;
    EXPECT_THAT(annex_breaches(context, {line("P-Access", "P-Access-Network-Info: 3GPP-E-UTRAN-TDD")}),
                testing::IsEmpty());
    EXPECT_THAT(annex_breaches(context, {}), testing::ElementsAre("tgpp.access-network"));

    context.eutran = false;
    context.account = "sip:box@home.test";
    EXPECT_THAT(annex_breaches(context, {}), testing::ElementsAre("tgpp.request-uri", "tgpp.to"));
    EXPECT_THAT(annex_breaches(context, {{"sip:alice", "sip:box"}, {"To: <sip:alice", "To: <sip:box"}}),
                testing::IsEmpty());
}

}  // namespace
}  // namespace mwispec::tests
