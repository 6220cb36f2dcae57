#pragma once

#include "harness/run/plan.hpp"

namespace mwispec::run {

/// What the reports say about how a run that starts now is made.
result::Campaign describe(const Plan& plan);

}  // namespace mwispec::run
