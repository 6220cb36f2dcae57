#pragma once

// Changes to a message that behaviours of both sides are made of.

#include <sofia-sip/sip.h>

#include <string>
#include <string_view>

#include "harness/reference/common/wire.hpp"

namespace mwispec::reference {

void change_start_line(Wire& wire, std::string_view from, std::string_view to);
void misstate_length(Wire& wire, int error);
/// Leaves out the empty line, and whatever follows it.
void cut_after_headers(Wire& wire);
void set_tag(Wire& wire, std::string_view header, const std::string& tag);
/// Gives From or To a stranger's URI, and keeps its parameters.
void set_address(Wire& wire, std::string_view header);
void keep_first(Wire& wire, std::string_view header);
void reorder_headers(Wire& wire);
/// Writes the first SIP URI in the text in another way that RFC 3261 19.1.4 calls equal.
std::string respelt(const std::string& text);

/// Makes nta take a retransmission of this request for a new one.
void forget_transaction(const sip_t& request);

}  // namespace mwispec::reference
