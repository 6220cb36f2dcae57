#pragma once

#include <csignal>

#include "harness/cli/command.hpp"

namespace mwispec::cli {

/// `mwispec reference ue`. Runs until one of the signals comes, and returns the exit status.
int run_reference_ue(const Arguments& arguments, sigset_t ending_signals);

}  // namespace mwispec::cli
