#include "harness/result/result.hpp"

#include <algorithm>
#include <array>

namespace mwispec::result {
namespace {

template <typename Enum, typename... Names>
std::string_view pick(Enum value, Names... names) {
    return std::array<std::string_view, sizeof...(names)>{names...}.at(static_cast<std::size_t>(value));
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

}  // namespace mwispec::result
