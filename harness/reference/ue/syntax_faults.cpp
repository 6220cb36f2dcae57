// Messages that are wrong by themselves.

#include "harness/reference/common/edits.hpp"
#include "harness/reference/ue/conduct.hpp"

namespace mwispec::reference::ue {

// clang-format off
const Departures syntax_faults{
    {"ue-garbage", "Answers NOTIFY with bytes that are not SIP", accept_active,
     [](Wire& w) { w = Wire("\x02\x1b[2J<b>]]>\xff\xfe this phone has nothing to say\r\n\r\n"); }},
    {"ue-oversized", "Sends a SUBSCRIBE body of 100 kB", subscribe_initial,
     [](Wire& w) { w.set("Content-Type", "text/plain"), w.set_body(std::string(100'000, 'x')); }},
    {"ue-length-huge", "Claims a SUBSCRIBE body of two gigabytes", subscribe_initial, [](Wire& w) { w.set("Content-Length", "2000000000"); }},
    {"ue-request-line-spaces", "Puts two spaces after the method", subscribe_initial,
     [](Wire& w) { change_start_line(w, "SUBSCRIBE ", "SUBSCRIBE  "); }},
    {"ue-method-lower-case", "Writes the method as subscribe", subscribe_initial,
     [](Wire& w) { change_start_line(w, "SUBSCRIBE ", "subscribe "); }},
    {"ue-request-uri-brackets", "Puts the Request-URI in angle brackets", subscribe_initial,
     [](Wire& w) { change_start_line(w, " sip:", " <sip:"), change_start_line(w, " SIP/", "> SIP/"); }},
    {"ue-status-line-short", "Ends the status line at the code", accept_active, [](Wire& w) { w.start_line = "SIP/2.0 200"; }},
    {"ue-version-wrong", "Sends SUBSCRIBE as SIP/3.0", subscribe_initial, [](Wire& w) { change_start_line(w, "SIP/2.0", "SIP/3.0"); }},
    {"ue-bare-line-feeds", "Ends header lines in LF alone", subscribe_initial, [](Wire& w) { w.line_end = "\n"; }},
    {"ue-no-empty-line", "Leaves out the empty line after the headers", subscribe_initial, cut_after_headers},
    {"ue-length-too-long", "Gives the 200 a Content-Length but no body", accept_active, [](Wire& w) { misstate_length(w, 9); }},
    {"ue-padding", "Adds a line end that Content-Length does not count", subscribe_initial, [](Wire& w) { w.body += "\r\n"; }},
    {"ue-no-content-length", "Leaves Content-Length out of SUBSCRIBE", subscribe_initial, [](Wire& w) { w.remove("Content-Length"); }},
    {"ue-untyped-body", "Sends a body without Content-Type", subscribe_initial, [](Wire& w) { w.set_body("filter\r\n"); }},
    {"ue-large-datagram", "Sends a SUBSCRIBE of over 1300 bytes on UDP",
     [](Conduct& c) {
         c.udp_any_size = true;
         c.edits.emplace_back(subscribe_initial, [](Wire& w) { w.set("X-Filler", std::string(1300, 'x')); });
     }},

    {"ue-to-without-scheme", "Writes To with no URI scheme", subscribe_initial, [](Wire& w) { w.replace("To", "sip:", ""); }},
    {"ue-from-without-scheme", "Writes From with no URI scheme", subscribe_initial, [](Wire& w) { w.replace("From", "sip:", ""); }},
    {"ue-expires-negative", "Asks for Expires: -1", subscribe_initial, [](Wire& w) { w.set("Expires", "-1"); }},
    {"ue-expires-date", "Writes Expires as a date", subscribe_initial, [](Wire& w) { w.set("Expires", "Thu, 01 Dec 2050 16:00:00 GMT"); }},
    {"ue-expires-overflow", "Asks for more than 2^32-1 seconds", subscribe_initial, [](Wire& w) { w.set("Expires", "4294967296"); }},
    {"ue-unsubscribe-negative", "Unsubscribes with Expires: -1", subscribe_end, [](Wire& w) { w.set("Expires", "-1"); }},
    {"ue-contact-not-a-uri", "Sends Contact: phone", subscribe_initial, [](Wire& w) { w.set("Contact", "phone"); }},
    {"ue-header-with-nul", "Puts a zero byte in a header of the 200", accept_active, [](Wire& w) { w.set("X-Note", std::string("a\0b", 3)); }},
    {"ue-user-agent-malformed", "Leaves a comment in User-Agent open", subscribe_initial, [](Wire& w) { w.set("User-Agent", "Phone (1.0"); }},
    {"ue-event-with-space", "Sends Event: message summary", subscribe_initial, [](Wire& w) { w.set("Event", "message summary"); }},
    {"ue-access-malformed", "Sends a P-Access-Network-Info with no access type", subscribe_initial,
     [](Wire& w) { w.set("P-Access-Network-Info", ";cell=1"); }},
    {"ue-no-max-forwards", "Leaves Max-Forwards out of SUBSCRIBE", subscribe_initial, [](Wire& w) { w.remove("Max-Forwards"); }},
    {"ue-no-call-id", "Leaves Call-ID out of SUBSCRIBE", subscribe_initial, [](Wire& w) { w.remove("Call-ID"); }},
    {"ue-no-cseq", "Leaves CSeq out of SUBSCRIBE", subscribe_initial, [](Wire& w) { w.remove("CSeq"); }},
    {"ue-no-via", "Leaves Via out of SUBSCRIBE", subscribe_initial, [](Wire& w) { w.remove("Via"); }},
    {"ue-two-expires", "Sends Expires twice", subscribe_initial, [](Wire& w) { w.add("Expires: 30"); }},
    {"ue-two-from-tags", "Gives From a second tag", subscribe_initial, [](Wire& w) { w.append("From", ";tag=again"); }},
    {"ue-transport-in-to", "Puts a transport parameter in To", any_subscribe, [](Wire& w) { w.replace("To", ">", ";transport=udp>"); }},
    {"ue-event-in-response", "Puts Event in the 200", accept_active, [](Wire& w) { w.set("Event", "message-summary"); }},

    {"ue-cseq-method-wrong", "Names REGISTER in the CSeq of SUBSCRIBE", subscribe_initial,
     [](Wire& w) { w.replace("CSeq", "SUBSCRIBE", "REGISTER"); }},
    {"ue-no-from-tag", "Leaves the tag out of From", subscribe_initial, [](Wire& w) { w.remove_parameter("From", "tag"); }},
    {"ue-branch-without-cookie", "Sends a branch that does not begin with z9hG4bK", subscribe_initial,
     [](Wire& w) { w.replace("Via", "z9hG4bK", ""); }},
    {"ue-via-transport-wrong", "Names SCTP in Via", subscribe_initial,
     [](Wire& w) { w.replace("Via", "/UDP", "/SCTP"), w.replace("Via", "/TCP", "/SCTP"); }},
    {"ue-register-malformed", "Leaves Max-Forwards out of REGISTER", register_on, [](Wire& w) { w.remove("Max-Forwards"); }},
};
// clang-format on

}  // namespace mwispec::reference::ue
