#pragma once

// The vocabulary of a test purpose.

#include <fmt/core.h>

#include "harness/roles/as/scscf.hpp"
#include "harness/roles/ue/network.hpp"
#include "harness/run/catalogue.hpp"

namespace mwispec::purposes {

using result::Suite;
using roles::Network;
using roles::Notification;
using roles::NotifyAnswer;
using roles::NotifyOrder;
using roles::Scscf;
using rules::Rule;
using run::AsCase;
using run::Need;
using run::UeCase;
using run::Waits;

}  // namespace mwispec::purposes
