#pragma once

// What the words of a row mean.

#include <string>
#include <string_view>
#include <vector>

#include "harness/tests/matrix/side.hpp"

namespace mwispec::matrix {

struct CaseGlob {
    std::vector<result::Suite> suites;
    std::string glob;
};

struct StatedFinding {
    std::string rule;
    result::Severity severity = result::Severity::fail;
    bool is_demanded = true;

    bool fits(const result::Finding& finding) const { return finding.rule == rule && finding.severity == severity; }
};

std::vector<std::string> behaviours_in(const Row& row);
bool has_fault(const Side& side, const Row& row);
std::vector<CaseGlob> globs_in(const Row& row);
std::vector<StatedFinding> findings_in(const Row& row);

}  // namespace mwispec::matrix
