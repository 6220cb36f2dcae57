#pragma once

#include <atomic>
#include <stop_token>
#include <thread>

namespace mwispec::cli {

/// Turns the first SIGINT, SIGTERM or SIGHUP into a request to stop, and ends the program at a later one.
/// Make it before any other thread: threads inherit the blocked signals, which only its own thread then takes.
class Interruption {
public:
    Interruption();
    ~Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;

    std::stop_token token() const { return source_.get_token(); }
    /// 128 plus the signal's number if one came, and otherwise `status`.
    int exit_status(int status) const;

private:
    void watch();

    std::stop_source source_;
    std::atomic<int> signal_ = 0;
    std::atomic<bool> closing_ = false;
    std::jthread watcher_;
};

}  // namespace mwispec::cli
