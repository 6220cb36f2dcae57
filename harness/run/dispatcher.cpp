#include "harness/run/dispatcher.hpp"

#include <algorithm>

namespace mwispec::run {

Dispatcher::Dispatcher(std::deque<Attempt> attempts, const std::vector<config::Subscriber>& subscribers)
    : subscribers_(subscribers), attempts_(std::move(attempts)) {
    for (std::size_t lane = 0; lane < subscribers.size(); ++lane) free_lanes_.insert(lane);
}

std::optional<Dispatcher::Assignment> Dispatcher::try_to_assign() {
    for (auto attempt = attempts_.begin(); attempt != attempts_.end(); ++attempt) {
        const auto lane = std::find_if(free_lanes_.begin(), free_lanes_.end(),
                                       [&](std::size_t free) { return suits(subscribers_[free], attempt->needs); });
        if (lane == free_lanes_.end()) continue;
        const Assignment assignment{attempt->index, *lane};
        free_lanes_.erase(lane);
        attempts_.erase(attempt);
        return assignment;
    }
    return std::nullopt;
}

std::optional<Dispatcher::Assignment> Dispatcher::next() {
    std::unique_lock lock(mutex_);
    std::optional<Assignment> assignment;
    changed_.wait(lock, [&] { return (assignment = try_to_assign()) || attempts_.empty(); });
    if (attempts_.empty()) changed_.notify_all();
    return assignment;
}

void Dispatcher::release(std::size_t lane) {
    const std::lock_guard lock(mutex_);
    free_lanes_.insert(lane);
    changed_.notify_one();
}

void Dispatcher::cancel() {
    const std::lock_guard lock(mutex_);
    attempts_.clear();
    changed_.notify_all();
}

std::optional<std::size_t> Dispatcher::retire_lane() {
    const std::lock_guard lock(mutex_);
    if (free_lanes_.empty()) return std::nullopt;
    return free_lanes_.extract(free_lanes_.begin()).value();
}

}  // namespace mwispec::run
