#pragma once

#include <string>

#include "harness/result/result.hpp"
#include "harness/sip/draft.hpp"
#include "harness/sip/transactions.hpp"

namespace mwispec::roles {

/// The proper answer to a request that no test is about; nothing for an ACK.
std::optional<sip::Draft> routine_answer(const sip::Received& request, std::string_view to_tag);

/// "NOTIFY", "200 OK (SUBSCRIBE)".
std::string label_of(const sip::Message& message);
/// "404 Not Found", as the peer wrote it.
std::string status_of(const sip::Message& response);
bool is_success(const sip::Message& response);
/// The event type of its Event header.
std::string event_of(const sip::Message& request);

result::Event trace_event(result::EventKind kind, const sip::Message& message, const sip::Flow& flow);

/// How long ago or ahead, for a reader: "2.5 s".
std::string span_between(TimePoint from, TimePoint to);

}  // namespace mwispec::roles
