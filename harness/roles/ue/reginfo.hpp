#pragma once

#include <string>
#include <vector>

#include "harness/roles/ue/registrar.hpp"

namespace mwispec::roles {

inline constexpr std::string_view reg_event = "reg";
inline constexpr std::string_view reginfo_media_type = "application/reginfo+xml";

/// The full registration state of RFC 3680 5, with the ids of TS 34.229-1 A.1.6.
std::string reginfo(const std::vector<std::string>& identities, const std::vector<Binding>& bindings,
                    std::size_t version);

}  // namespace mwispec::roles
