#pragma once

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "harness/base/text.hpp"
#include "harness/rules/rule.hpp"

namespace mwispec::tests {

inline void invariant(bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "broken invariant: %s\n", what);
    std::abort();
}

/// Whatever the input, each breach can be shown as it is and points at a line that exists.
inline void require_presentable(const rules::Breaches& breaches, std::string_view input) {
    const auto lines = static_cast<std::size_t>(std::count(input.begin(), input.end(), '\n')) + 1;
    for (const auto& breach : breaches) {
        invariant(!breach.expected.empty() && !breach.actual.empty(), "a breach has expected and actual");
        const auto text = breach.expected + breach.actual + breach.hint;
        invariant(printable(text) == text, "a breach is inert text");
        invariant(text.size() < 5000, "a breach is short");
        invariant(!breach.line || (*breach.line >= 1 && *breach.line <= lines), "the line of a breach exists");
    }
}

}  // namespace mwispec::tests
