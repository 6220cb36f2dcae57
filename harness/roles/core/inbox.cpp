#include "harness/roles/core/inbox.hpp"

namespace mwispec::roles {

void Inbox::post(Delivery delivery) {
    constexpr std::size_t capacity = 256;
    const std::lock_guard lock(mutex_);
    // A nudge that is dropped is not missed: each delivery makes the waiter look at its condition.
    if (queue_.size() < capacity) queue_.push_back(std::move(delivery));
    posted_.notify_one();
}

std::optional<Delivery> Inbox::take(std::optional<TimePoint> deadline) {
    std::unique_lock lock(mutex_);
    const auto has_delivery = [this] { return !queue_.empty(); };
    if (!deadline) {
        posted_.wait(lock, has_delivery);
    } else if (!posted_.wait_until(lock, *deadline, has_delivery)) {
        return std::nullopt;
    }
    auto delivery = std::move(queue_.front());
    queue_.pop_front();
    return delivery;
}

}  // namespace mwispec::roles
