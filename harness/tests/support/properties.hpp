#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <sstream>
#include <string>
#include <vector>

namespace mwispec::tests {

/// A fixed seed, so that a failure repeats on any machine.
inline void expect_property(void (*property)()) {
    rc::detail::TestParams parameters;
    parameters.seed = 3842;
    parameters.maxSuccess = 500;
    rc::detail::TestListenerAdapter listener;
    const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters, listener);
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << report.str();
}

inline std::size_t any_below(std::size_t limit) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, limit));
}

inline std::string any_of(const std::vector<std::string>& choices) {
    return choices[any_below(choices.size())];
}

}  // namespace mwispec::tests
