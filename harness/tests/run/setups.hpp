#pragma once

#include <string>
#include <string_view>

#include "harness/run/campaign.hpp"

namespace mwispec::tests {

/// Every item of the role is claimed.
std::string pics_for(result::Role role);

/// For the AS at `server`. Waits for something to come are long, and those that must be sat out are short.
std::string pixit_for(const Address& server, std::size_t subscribers, std::string_view upper_tester = "");

run::Plan plan_for(const Address& server, std::size_t subscribers = 20);
/// For phones that send to `tester`, as sip:user1@home1.net and so on.
run::Plan plan_for_phones(const Address& tester, std::size_t subscribers);

result::Run execute_unobserved(const run::Plan& plan, upper::Driver& driver, const std::stop_token& interrupted = {});

/// "MWI_N01_001 fail: reason" for each case that is to run and has another verdict.
std::string other_than(result::Verdict verdict, const result::Run& run);

}  // namespace mwispec::tests
