#pragma once

#include <chrono>
#include <string>

namespace mwispec {

/// Verdicts are judged on the steady clock; the wall clock only labels reports.
using Clock = std::chrono::steady_clock;
using TimePoint = Clock::time_point;
using Millis = std::chrono::milliseconds;
using Seconds = std::chrono::seconds;

/// "200 ms", "2.5 s", "60 s".
std::string format_duration(Millis duration);

}  // namespace mwispec
