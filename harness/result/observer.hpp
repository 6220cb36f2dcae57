#pragma once

#include <optional>
#include <string_view>

#include "harness/base/time.hpp"
#include "harness/result/result.hpp"

namespace mwispec::result {

/// Follows a run as it goes. Calls come from several threads, but never two at once, and must return quickly.
/// `index` is a position in Run::cases, and `lane` counts from 0.
class Observer {
public:
    virtual ~Observer() = default;

    /// The plan: cases that are not selected are already skipped, and every other is an error until it has finished.
    virtual void run_started(const Run& /*plan*/) {}
    virtual void case_started(std::size_t /*lane*/, std::size_t /*index*/) {}
    virtual void case_waiting(std::size_t /*lane*/, std::string_view /*what*/, std::optional<TimePoint> /*until*/) {}
    virtual void lane_idle(std::size_t /*lane*/) {}
    /// Once for each selected case, after its last attempt.
    virtual void case_finished(std::size_t /*index*/, const Case& /*finished*/) {}
    /// May throw, to say that results could not be written.
    virtual void run_finished(const Run& /*run*/) {}
};

}  // namespace mwispec::result
