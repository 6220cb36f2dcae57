#pragma once

// Pure functions from messages to breaches. Each fault is reported once: a header that is missing or ungrammatical is
// check_message()'s to report, and the other checks pass over it.

#include <optional>
#include <string>
#include <vector>

#include "harness/rules/rule.hpp"
#include "harness/sip/net/packet.hpp"
#include "harness/sip/syntax/message.hpp"

namespace mwispec::rules {

/// Any message by itself: framing, the grammar of each line, mandatory and repeated headers, and the top Via.
Breaches check_message(const sip::Message& message, Protocol protocol, sip::Framing framing);

/// Any response against its request: what it must copy, the To tag, 202, and the headers that its status calls for.
Breaches check_response(const sip::Message& request, const sip::Message& response);

/// A final response to SUBSCRIBE: Expires, Contact, 423, 489 and Allow-Events.
Breaches check_subscribe_response(const sip::Message& subscribe, const sip::Message& response);

/// The 2xx that creates a dialog: the request's Record-Route comes back in order, below any entries added further on.
Breaches check_record_route(const sip::Message& request, const sip::Message& response);

/// An AS's 2xx on ISC: it repeats the request's charging identifiers and adds its own.
Breaches check_charging(const sip::Message& request, const sip::Message& response);

/// What a request from the peer must carry to be in a dialog.
struct DialogExpectation {
    std::string call_id;
    std::string local_uri;  ///< Ours: its To.
    std::string local_tag;
    std::string remote_uri;                 ///< The peer's: its From.
    std::optional<std::string> remote_tag;  ///< Nothing while it is unknown.
    std::optional<std::uint64_t> last_cseq;
    std::vector<std::string> local_targets;          ///< Our Contact URIs, any of which is its Request-URI.
    std::optional<std::vector<std::string>> routes;  ///< Its Route URIs in order; nothing where they cannot be judged.
};

Breaches check_in_dialog(const sip::Message& request, const DialogExpectation& dialog);

enum class NotifyPosition { first, later };

/// A NOTIFY against the SUBSCRIBE that asked for it: Contact, Event, Subscription-State, the body's type against
/// Accept, and the body itself. How `expires` compares with the time left is for the role, which has the clock.
Breaches check_notify(const sip::Message& subscribe, const sip::Message& notify, NotifyPosition position);

/// A UE's SUBSCRIBE for message-summary: Contact, Event, Expires and Accept as the RFCs have them.
Breaches check_subscribe(const sip::Message& subscribe);

/// Whether the Accept headers of `message` admit the media type, wildcards and q=0 included. False without Accept.
bool accepts(const sip::Message& message, std::string_view media_type);

}  // namespace mwispec::rules
