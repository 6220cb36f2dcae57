#pragma once

#include <optional>
#include <string_view>

#include "harness/rules/rule.hpp"
#include "harness/sip/syntax/message.hpp"

namespace mwispec::rules::grammar {

/// How one header line breaks its grammar or repeats a parameter, if it does.
std::optional<Breach> header_fault(const sip::Header& header);

/// Whether the header, named in lower case, is known to take one value.
bool is_single(std::string_view key);

}  // namespace mwispec::rules::grammar
