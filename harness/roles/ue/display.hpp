#pragma once

#include <string_view>

#include "harness/roles/core/upper_tester.hpp"

namespace mwispec::roles {

/// What the user sees, read through the upper tester's `indication` action.
class Display {
public:
    Display(Session& session, UpperTester& upper) : session_(session), upper_(upper) {}

    /// It comes to agree with the summary `body` within timers.response, or `rule` is broken.
    void expect(std::string_view body, rules::Rule rule);

private:
    Session& session_;
    UpperTester& upper_;
    bool readable_ = true;
};

enum class Agreement { agrees, differs, counter_wrapped, unreadable };

/// A display may show less than the summary has: only the lamp, only some classes, only the new messages.
/// Text in which no line is a summary line is unreadable; no text at all is a dark lamp.
Agreement compare_display(std::string_view shown, std::string_view body);

}  // namespace mwispec::roles
