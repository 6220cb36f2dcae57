#pragma once

#include <functional>
#include <string>

#include "harness/roles/core/session.hpp"
#include "harness/roles/core/upper_tester.hpp"

namespace mwispec::roles {

/// What the two roles have in common, as a script sees it.
class Role {
public:
    const config::Timers& timers() const { return session_.timers(); }
    const config::Subscriber& subscriber() const { return session_.subscriber(); }
    const std::string& variant() const { return variant_; }
    bool is_over_udp() const { return session_.pixit().iut.transport == Protocol::udp; }
    void settle() { session_.settle(); }

protected:
    Role(Lane& lane, result::Case& result) : session_(lane, result), upper_(session_), variant_(result.variant) {}
    ~Role() = default;

    /// Runs a part of the case up to its end, however that comes.
    void attempt(const std::function<void()>& part);
    /// One part of the postamble. Its failure does not keep the next part from running.
    void tidy(const std::function<void()>& part);

    Session session_;
    UpperTester upper_;

private:
    std::string variant_;
};

}  // namespace mwispec::roles
