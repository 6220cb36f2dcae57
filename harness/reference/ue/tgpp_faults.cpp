// What the RFCs allow, but the default messages of TS 34.229-1 annex A do not.

#include "harness/reference/common/edits.hpp"
#include "harness/reference/ue/conduct.hpp"

namespace mwispec::reference::ue {
namespace {

constexpr std::string_view access_header = "P-Access-Network-Info";

/// With rport, so that the response still reaches the phone.
void name_other_port_in_via(Wire& wire) {
    const auto via = wire.value("Via");
    const auto parameters = via.find(';');
    wire.set("Via", via.substr(0, via.rfind(':', parameters)) + ":9;rport" + via.substr(parameters));
}

/// A host name, so that the tester goes on sending to where the request came from.
void name_other_contact(Wire& wire) {
    wire.set("Contact", "<sip:phone@phone.invalid:9>");
}

}  // namespace

// clang-format off
const Departures tgpp_faults{
    {"ue-no-reg-event", "Does not subscribe to its registration state", [](Conduct& c) { c.reg_event = RegEvent::never; }},
    {"ue-subscribes-unregistered", "Subscribes without waiting for the answer to REGISTER",
     [](Conduct& c) { c.awaits_registration = false; }},
    {"ue-ignores-reg-notify", "Does not answer the NOTIFY for reg", [](Conduct& c) { c.omitted |= accept_reg; }},
    {"ue-refuses-reg-notify", "Answers the NOTIFY for reg with 489", [](Conduct& c) { c.statuses[accept_reg] = 489; }},

    {"ue-no-route", "Sends a new SUBSCRIBE without Route", subscribe_initial, [](Wire& w) { w.remove("Route"); }},
    {"ue-no-service-route", "Routes a new SUBSCRIBE to the P-CSCF alone", subscribe_initial, [](Wire& w) { keep_first(w, "Route"); }},
    {"ue-route-reversed", "Puts the Service-Route before the P-CSCF", subscribe_initial, [](Wire& w) { w.reverse("Route"); }},
    {"ue-route-strict", "Leaves lr out of the P-CSCF's URI", subscribe_initial, [](Wire& w) { w.replace("Route", ";lr", ""); }},
    {"ue-via-other-port", "Names a port in Via that it did not register", subscribe_initial, name_other_port_in_via},
    {"ue-wildcard-host", "Names 0.0.0.0 as its host in Via and Contact", subscribe_initial,
     [](Wire& w) { w.replace("Via", "127.0.0.1", "0.0.0.0"), w.replace("Contact", "127.0.0.1", "0.0.0.0"); }},
    {"ue-own-gruu", "Subscribes with a GRUU that it has made up", any_subscribe,
     [](Wire& w) { w.set("Contact", "<sip:phone@phone.invalid;gr=1>"); }},
    {"ue-foreign-from", "Subscribes with a From that is not the subscriber's", any_subscribe, [](Wire& w) { set_address(w, "From"); }},
    {"ue-foreign-to", "Subscribes with a To that is not the subscriber's", any_subscribe, [](Wire& w) { set_address(w, "To"); }},
    {"ue-other-contact", "Subscribes with a Contact that is neither the registered one nor the GRUU", any_subscribe, name_other_contact},
    {"ue-max-forwards-zero", "Sends Max-Forwards: 0", subscribe_initial, [](Wire& w) { w.set("Max-Forwards", "0"); }},
    {"ue-no-access-info", "Leaves P-Access-Network-Info out of SUBSCRIBE", subscribe_initial, [](Wire& w) { w.remove(access_header); }},
    {"ue-access-wlan", "Names WLAN as its access", subscribe_initial, [](Wire& w) { w.set(access_header, "IEEE-802.11"); }},
    {"ue-access-no-cell", "Names NR as its access, but no cell", subscribe_initial, [](Wire& w) { w.set(access_header, "3GPP-NR-FDD"); }},
    {"ue-response-no-access-info", "Leaves P-Access-Network-Info out of the 200", accept_active, [](Wire& w) { w.remove(access_header); }},

    {"ue-reg-foreign-to", "Subscribes to reg with a To that is not the subscriber's", subscribe_reg, [](Wire& w) { set_address(w, "To"); }},
    {"ue-reg-no-route", "Subscribes to reg without Route", subscribe_reg, [](Wire& w) { w.remove("Route"); }},
    {"ue-reg-other-contact", "Subscribes to reg with a Contact that it did not register", subscribe_reg, name_other_contact},
    {"ue-reg-short", "Subscribes to reg for an hour", subscribe_reg, [](Wire& w) { w.set("Expires", "3600"); }},
    {"ue-reg-accept-wrong", "Accepts only text/plain for reg", subscribe_reg, [](Wire& w) { w.set("Accept", "text/plain"); }},

    {"ue-register-to-user", "Puts a user in the Request-URI of REGISTER", register_on,
     [](Wire& w) { change_start_line(w, " sip:", " sip:registrar@"); }},
    {"ue-register-no-rport", "Leaves rport out of REGISTER", register_on, [](Wire& w) { w.remove_parameter("Via", "rport"); }},
    {"ue-register-no-instance", "Leaves +sip.instance out of REGISTER", register_on,
     [](Wire& w) { w.set("Contact", w.value("Contact").substr(0, w.value("Contact").find('>') + 1)); }},
    {"ue-register-short", "Registers for an hour", register_on, [](Wire& w) { w.set("Expires", "3600"); }},
    {"ue-register-no-path", "Does not list path in Supported", register_on, [](Wire& w) { w.replace("Supported", "path", "timer"); }},
};
// clang-format on

}  // namespace mwispec::reference::ue
