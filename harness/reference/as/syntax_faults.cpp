// Messages that are wrong by themselves.

#include "harness/reference/as/departure.hpp"
#include "harness/reference/common/edits.hpp"

namespace mwispec::reference::as {

// clang-format off
const Departures syntax_faults{
    {"garbage", "Answers SUBSCRIBE with bytes that are not SIP", accept_initial,
     [](Wire& w) { w = Wire("\x02\x1b[2J<b>]]>\xff\xfe voicemail says no\r\n\r\n"); }},
    {"oversized", "Sends a NOTIFY of 100 kilobytes", notify_initial,
     [](Wire& w) { w.set_body(w.body + "\r\nSubject: " + std::string(100'000, 'x') + "\r\n"); }},
    {"length-huge", "Claims a NOTIFY body of two gigabytes", notify_initial,
     [](Wire& w) { w.set("Content-Length", "2000000000"); }},
    {"request-line-spaces", "Puts two spaces after the method", notify_initial,
     [](Wire& w) { change_start_line(w, "NOTIFY ", "NOTIFY  "); }},
    {"method-lower-case", "Writes the method as notify", notify_initial,
     [](Wire& w) { change_start_line(w, "NOTIFY ", "notify "); }},
    {"request-uri-brackets", "Puts the Request-URI in angle brackets", notify_initial,
     [](Wire& w) { change_start_line(w, "NOTIFY ", "NOTIFY <"), change_start_line(w, " SIP/", "> SIP/"); }},
    {"status-line-short", "Ends the status line at the code", accept_initial,
     [](Wire& w) { w.start_line = "SIP/2.0 200"; }},
    {"status-700", "Answers with status 700", accept_initial, [](Wire& w) { w.set_target("700"); }},
    {"version-wrong", "Sends NOTIFY as SIP/3.0", notify_initial,
     [](Wire& w) { change_start_line(w, "SIP/2.0", "SIP/3.0"); }},
    {"bare-line-feeds", "Ends header lines in LF alone", notify_initial, [](Wire& w) { w.line_end = "\n"; }},
    {"no-empty-line", "Leaves out the empty line after the headers of a 2xx", accept_initial, cut_after_headers},
    {"length-too-long", "Overstates Content-Length", notify_initial, [](Wire& w) { misstate_length(w, 9); }},
    {"length-too-short", "Understates Content-Length", notify_initial, [](Wire& w) { misstate_length(w, -9); }},
    {"length-not-a-number", "Writes Content-Length as a word", notify_initial,
     [](Wire& w) { w.set("Content-Length", "many"); }},
    {"padding", "Adds a line end that Content-Length does not count", notify_initial,
     [](Wire& w) { w.body += "\r\n"; }},
    {"no-content-length", "Leaves Content-Length out of the 2xx", accept_initial,
     [](Wire& w) { w.remove("Content-Length"); }},
    {"no-content-type", "Sends a body without Content-Type", any_notify, [](Wire& w) { w.remove("Content-Type"); }},
    {"large-datagram", "Sends a NOTIFY of over 1300 bytes on UDP",
     [](Conduct& c) {
         c.udp_any_size = true;
         c.edits.emplace_back(any_notify, [](Wire& w) { w.set("X-Filler", std::string(1300, 'x')); });
     }},

    {"to-without-scheme", "Writes the To of NOTIFY with no URI scheme", notify_initial,
     [](Wire& w) { w.replace("To", "sip:", ""); }},
    {"header-without-colon", "Sends a header line that has no colon", notify_initial,
     [](Wire& w) { w.add("X-Voicemail ready"); }},
    {"header-with-nul", "Puts a zero byte in a header", notify_initial,
     [](Wire& w) { w.set("Subject", std::string("a\0b", 3)); }},
    {"expires-negative", "Grants Expires: -1", accept_initial, [](Wire& w) { w.set("Expires", "-1"); }},
    {"expires-date", "Grants Expires as a date", accept_initial,
     [](Wire& w) { w.set("Expires", "Thu, 01 Dec 2050 16:00:00 GMT"); }},
    {"expires-empty", "Sends an Expires with no value", accept_initial, [](Wire& w) { w.set("Expires", ""); }},
    {"contact-not-a-uri", "Sends Contact: voicemail", notify_initial, [](Wire& w) { w.set("Contact", "voicemail"); }},
    {"contact-port-99999", "Names port 99999 in Contact", notify_initial,
     [](Wire& w) { w.set("Contact", "<sip:mwi@127.0.0.1:99999;gr>"); }},
    {"date-malformed", "Writes Date in ISO form", notify_initial, [](Wire& w) { w.set("Date", "2024-03-01 12:00"); }},
    {"event-with-space", "Sends Event: message summary", notify_initial,
     [](Wire& w) { w.set("Event", "message summary"); }},
    {"state-without-semicolon", "Sends active expires=N", notify_active,
     [](Wire& w) { w.replace("Subscription-State", ";", " "); }},
    {"state-expires-word", "Sends active;expires=soon", notify_active,
     [](Wire& w) { w.set("Subscription-State", "active;expires=soon"); }},
    {"charging-malformed", "Sends a P-Charging-Vector with no icid-value", notify_initial,
     [](Wire& w) { w.set("P-Charging-Vector", "term-ioi=example.com"); }},
    {"no-max-forwards", "Leaves Max-Forwards out of NOTIFY", notify_initial, [](Wire& w) { w.remove("Max-Forwards"); }},
    {"notify-without-call-id", "Leaves Call-ID out of NOTIFY", notify_initial, [](Wire& w) { w.remove("Call-ID"); }},
    {"notify-without-via", "Leaves Via out of NOTIFY", notify_initial, [](Wire& w) { w.remove("Via"); }},
    {"response-without-cseq", "Leaves CSeq out of the 2xx", accept_initial, [](Wire& w) { w.remove("CSeq"); }},
    {"two-expires", "Sends Expires twice", accept_initial, [](Wire& w) { w.add("Expires: 30"); }},
    {"two-events", "Sends Event twice", notify_initial, [](Wire& w) { w.add("o: presence"); }},
    {"two-from-tags", "Gives From a second tag", notify_initial, [](Wire& w) { w.append("From", ";tag=again"); }},
    {"max-forwards-zero", "Sends Max-Forwards: 0", notify_initial, [](Wire& w) { w.set("Max-Forwards", "0"); }},
    {"max-forwards-300", "Sends Max-Forwards: 300", notify_initial, [](Wire& w) { w.set("Max-Forwards", "300"); }},
    {"expires-overflow", "Grants more than 2^32-1 seconds", accept_initial,
     [](Wire& w) { w.set("Expires", "4294967297"); }},
    {"from-with-port", "Puts a port in the From URI", notify_initial, [](Wire& w) { w.replace("From", ">", ":5060>"); }},
    {"event-in-response", "Puts Event in the 2xx", any_accept, [](Wire& w) { w.set("Event", "message-summary"); }},

    {"cseq-method-wrong", "Names SUBSCRIBE in the CSeq of NOTIFY", notify_initial,
     [](Wire& w) { w.replace("CSeq", "NOTIFY", "SUBSCRIBE"); }},
    {"no-from-tag", "Leaves the tag out of the From of NOTIFY", notify_initial,
     [](Wire& w) { w.remove_parameter("From", "tag"); }},
    {"no-branch", "Leaves the branch out of Via", notify_initial, [](Wire& w) { w.remove_parameter("Via", "branch"); }},
    {"branch-without-cookie", "Sends a branch that does not begin with z9hG4bK", notify_initial,
     [](Wire& w) { w.replace("Via", "z9hG4bK", ""); }},
    {"via-transport-wrong", "Names SCTP in Via", notify_initial,
     [](Wire& w) { w.replace("Via", "/UDP", "/SCTP"), w.replace("Via", "/TCP", "/SCTP"); }},
};
// clang-format on

}  // namespace mwispec::reference::as
