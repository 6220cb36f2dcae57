#pragma once

#include <optional>

#include "harness/reference/as/service.hpp"

namespace mwispec::reference::as {

/// A 401 or 407, if the conduct asks for a digest and the request has no right one.
std::optional<Response> challenge_to(const sip_t& request, const Service& service);

}  // namespace mwispec::reference::as
