#pragma once

#include <sofia-sip/su_wait.h>

#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "harness/base/time.hpp"
#include "harness/reference/common/handles.hpp"

namespace mwispec::reference {

/// A thread that owns an su_root. Whatever uses that root is made, used and destroyed on this thread.
class Loop {
public:
    using Task = std::function<void()>;

    Loop();
    ~Loop();
    Loop(const Loop&) = delete;
    Loop& operator=(const Loop&) = delete;

    su_root_t* root() const { return root_; }
    /// From any thread, the loop's own included.
    void post(Task task);
    /// From any other thread: waits for the task, and throws what it threw.
    void call(const Task& task);

private:
    void run();
    void run_posted();

    int wake_up_;
    std::mutex mutex_;
    std::vector<Task> posted_;
    su_root_t* root_ = nullptr;
    std::thread thread_;
};

/// Fires once. Its task may restart or destroy it.
class Timer {
public:
    explicit Timer(su_root_t* root);
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;

    /// Replaces whatever was due. Never fires early.
    void start(Millis delay, Loop::Task task);
    void cancel();
    bool running() const { return static_cast<bool>(task_); }

private:
    void arm();
    void fire();

    std::unique_ptr<su_timer_t, DestroyWith<su_timer_destroy>> timer_;
    TimePoint due_;
    Loop::Task task_;
};

}  // namespace mwispec::reference
