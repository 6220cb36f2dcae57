#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "harness/reference/behaviour.hpp"
#include "harness/tests/matrix/row.hpp"
#include "harness/upper/driver.hpp"

namespace mwispec::matrix {

/// One reference implementation, and its half of the matrix.
struct Side {
    std::string_view name;
    const std::vector<reference::Behaviour>& behaviours;
    const std::vector<Row>& rows;
    /// Sets the PICS, the subscriber and the timers of this side, before a row's own adjustments.
    Adjustment prepare;
    /// Starts the implementation for the subscribers of the bench's PIXIT. It runs as long as the driver that works it.
    std::unique_ptr<upper::Driver> (*start)(const std::vector<std::string>& behaviours, Bench& bench);
};

const Side& as_side();
const Side& ue_side();

}  // namespace mwispec::matrix
