#pragma once

#include <optional>
#include <string>

#include "harness/config/pixit.hpp"

namespace mwispec::run {

/// What a case needs of the PIXIT, beyond being selected by the PICS.
enum class Need { nothing, udp, asserted_identity, generated_summary, account, alias, credentials };

/// Whether a case with this need can use the subscriber.
bool suits(const config::Subscriber& subscriber, Need need);

/// Why a case with this need cannot apply; nothing if it can.
/// Throws UsageError when no subscriber has an account: the PICS has claimed that the UE uses one.
std::optional<std::string> obstacle_to(Need need, const config::Pixit& pixit);

}  // namespace mwispec::run
