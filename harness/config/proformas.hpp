#pragma once

// The commented files under pics/ and pixit/ that a user starts from, as built into the program.

#include <string_view>

namespace mwispec::config {

std::string_view as_pics_proforma();
std::string_view as_pixit_proforma();
std::string_view as_upper_tester_proforma();

std::string_view ue_pics_proforma();
std::string_view ue_pixit_proforma();
std::string_view ue_upper_tester_proforma();

}  // namespace mwispec::config
