#pragma once

// The parts of check_message(). Each adds what it finds to `found`.

#include "harness/rules/checks.hpp"

namespace mwispec::rules {

void check_start_line(const sip::Message& message, Breaches& found);
void check_framing(const sip::Message& message, Protocol protocol, Breaches& found);
void check_headers(const sip::Message& message, Breaches& found);
void check_request_headers(const sip::Message& request, Protocol protocol, Breaches& found);

/// The method as it was written.
std::string_view written_method(const sip::Message& request);
/// The body together with any bytes that a wrong Content-Length cuts off.
std::string_view intended_body(const sip::Message& message);

}  // namespace mwispec::rules
