#include "harness/rules/contact.hpp"

#include "harness/base/text.hpp"
#include "harness/rules/evidence.hpp"

namespace mwispec::rules {
namespace {

bool is_sips(std::string_view uri) {
    return iequals(uri.substr(0, 5), "sips:");
}

/// RFC 3261 8.1.1.8 for a request, 12.1.1 for a response.
bool needs_sips_contact(const sip::Message& message, const sip::Message& request) {
    const auto* hop = message.is_request() ? "Route" : has(request, "Record-Route") ? "Record-Route" : "Contact";
    const auto hops = sip::uris_of(request, hop);
    return is_sips(request.request_uri()) || (!hops.empty() && is_sips(hops.front()));
}

}  // namespace

DialogStage stage_of(const sip::Message& subscribe) {
    return subscribe.to().tag.empty() ? DialogStage::creating : DialogStage::established;
}

void check_contact(const sip::Message& message, const sip::Message& request, DialogStage stage, Breaches& found) {
    if (is_faulty(message, "Contact")) return;
    const auto rule = message.is_request() ? Rule::request_contact : Rule::response_contact;
    const auto uris = sip::uris_of(message, "Contact");
    if (uris.empty()) {
        found.push_back(breach_in(message, "Contact", stage == DialogStage::creating ? rule : Rule::dialog_contact,
                                  "a Contact header"));
    } else if (uris.size() > 1 || !(is_sips(uris.front()) || iequals(uris.front().substr(0, 4), "sip:"))) {
        found.push_back(breach_in(message, "Contact", rule, "Contact with exactly one SIP or SIPS URI"));
    } else if (!is_sips(uris.front()) && stage == DialogStage::creating && needs_sips_contact(message, request)) {
        found.push_back(
            breach_in(message, "Contact", rule, "a SIPS URI in Contact, as the request is addressed or routed by one"));
    }
}

}  // namespace mwispec::rules
