#pragma once

#include <sys/types.h>

#include <mutex>
#include <string>
#include <vector>

#include "harness/upper/descriptor.hpp"

namespace mwispec::upper {

/// A pipe that takes what a program prints, and keeps the end of it.
class Output {
public:
    Output();

    int writing_end() const { return writing_.get(); }
    void close_writing_end() { writing_ = {}; }
    /// -1 once every writer has gone.
    int reading_end() const { return reading_.get(); }

    /// Reads what is in the pipe now, without waiting for more.
    void collect();
    const std::string& text() const { return text_; }
    std::size_t total_size() const { return total_size_; }

private:
    Descriptor reading_;
    Descriptor writing_;
    std::string text_;
    std::size_t total_size_ = 0;
};

/// Discards what programs left running in the background go on printing. Each pipe gets a `cat` rather than a
/// thread, so that a program which outlives mwispec is still spared SIGPIPE. The `cat` ends with its last writer.
class Drains {
public:
    Drains() = default;
    ~Drains() { reap(); }
    Drains(const Drains&) = delete;
    Drains& operator=(const Drains&) = delete;

    void take_over(const Output& output);

private:
    void reap();

    std::mutex mutex_;
    std::vector<pid_t> running_;
};

}  // namespace mwispec::upper
