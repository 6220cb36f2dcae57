#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

#include "harness/run/needs.hpp"

namespace mwispec::run {

/// Pairs the attempts that are left with free lanes, in the order given. For any thread.
class Dispatcher {
public:
    struct Attempt {
        std::size_t index;  ///< Of the case.
        Need needs;
    };

    struct Assignment {
        std::size_t index;
        std::size_t lane;
    };

    Dispatcher(std::deque<Attempt> attempts, const std::vector<config::Subscriber>& subscribers);

    /// Blocks while every lane that suits what is left is busy. Nothing once no attempt is left.
    std::optional<Assignment> next();
    void release(std::size_t lane);
    /// Drops the attempts that are left.
    void cancel();
    /// Once next() has returned nothing: a free lane, for good, so that it can be closed.
    std::optional<std::size_t> retire_lane();

private:
    std::optional<Assignment> try_to_assign();

    const std::vector<config::Subscriber>& subscribers_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Attempt> attempts_;
    std::set<std::size_t> free_lanes_;
};

}  // namespace mwispec::run
