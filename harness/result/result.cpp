#include "harness/result/result.hpp"

#include <algorithm>
#include <array>

namespace mwispec::result {
namespace {

template <typename Enum, typename... Names>
std::string_view pick(Enum value, Names... names) {
    return std::array<std::string_view, sizeof...(names)>{names...}.at(static_cast<std::size_t>(value));
}

void carry_findings(Case& kept, const Case& other) {
    for (auto finding : other.findings) {
        const bool failed = finding.severity == Severity::fail && other.verdict == Verdict::fail;
        const bool present = std::any_of(kept.findings.begin(), kept.findings.end(), [&](const Finding& mine) {
            return mine.rule == finding.rule && mine.severity == finding.severity;
        });
        if (present || !(failed || finding.severity == Severity::warning)) continue;
        // Its step and message belong to a trace that is not kept.
        finding.step = finding.event = finding.line = std::nullopt;
        constexpr std::string_view mark = " (in another attempt)";
        if (!finding.actual.ends_with(mark)) finding.actual += mark;
        kept.findings.push_back(std::move(finding));
    }
}

}  // namespace

std::string_view to_string(Verdict verdict) {
    return pick(verdict, "pass", "fail", "inconc", "error", "skipped");
}

std::string_view to_string(Severity severity) {
    return pick(severity, "fail", "warning", "note");
}

std::string_view to_string(Phase phase) {
    return pick(phase, "preamble", "body", "postamble");
}

std::string_view to_string(Suite suite) {
    return pick(suite, "etsi", "itu", "3gpp", "extended");
}

std::string_view to_string(Role role) {
    return pick(role, "as", "ue");
}

std::string_view to_string(EventKind kind) {
    return pick(kind, "sent", "received", "action", "wait", "note");
}

Verdict worse(Verdict a, Verdict b) {
    for (const auto verdict : {Verdict::fail, Verdict::error, Verdict::inconc, Verdict::pass}) {
        if (a == verdict || b == verdict) return verdict;
    }
    return Verdict::skipped;
}

std::string name_of(const Case& test) {
    return test.variant.empty() ? test.id : test.id + "/" + test.variant;
}

bool is_unstable(const Case& test) {
    return std::adjacent_find(test.attempts.begin(), test.attempts.end(), std::not_equal_to{}) != test.attempts.end();
}

void absorb(Case& kept, Case other) {
    if (other.verdict == Verdict::skipped) return;
    if (kept.verdict == Verdict::skipped) {
        kept = std::move(other);
        return;
    }
    auto attempts = std::move(kept.attempts);
    if (attempts.empty()) attempts.push_back(kept.verdict);
    if (other.attempts.empty()) attempts.push_back(other.verdict);
    attempts.insert(attempts.end(), other.attempts.begin(), other.attempts.end());
    if (worse(kept.verdict, other.verdict) != kept.verdict) std::swap(kept, other);
    kept.attempts = std::move(attempts);
    carry_findings(kept, other);
}

}  // namespace mwispec::result
