#pragma once

#include <sys/types.h>

#include <condition_variable>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "harness/base/time.hpp"

namespace mwispec::tests {

/// How long a test waits for something that should happen at once. It only bounds a failing test.
inline constexpr Millis patience{60'000};

struct ProcessOptions {
    std::filesystem::path folder;                    ///< Empty: the test's own.
    std::map<std::string, std::string> environment;  ///< Added to the test's own.
};

struct Finished {
    int status = -1;  ///< The exit status, or 128+N after signal N.
    std::string out;
    std::string err;
};

/// A child in a process group of its own. That group is killed with the object, and the child also if the test dies.
class Process {
public:
    /// The program is looked up in PATH, and there is no shell. One that cannot start exits with 127.
    explicit Process(const std::vector<std::string>& command, const ProcessOptions& options = {});
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    pid_t pid() const { return pid_; }
    /// The first whole line of either output that holds `text`. Throws, quoting the output, if none comes.
    std::string wait_for_line(std::string_view text, Millis limit = patience);
    /// What it has printed so far: standard output, then standard error.
    std::string output() const;
    bool is_running() const;

    void write(std::string_view input) const;
    void close_input();
    /// To the child alone.
    void signal(int number) const;
    /// Waits for the child's exit, even if something that it started keeps its output open. Throws after `limit`.
    Finished wait(Millis limit = 8 * patience);

private:
    void collect_output(int out, int err);

    pid_t pid_ = -1;
    int input_ = -1;
    mutable std::mutex mutex_;
    std::condition_variable changed_;
    Finished result_;
    bool exited_ = false;
    std::thread collector_;
};

/// Runs to completion, with nothing on standard input.
Finished run_process(const std::vector<std::string>& command, const ProcessOptions& options = {});
/// The same for the mwispec that was built with the tests.
Finished run_mwispec(std::vector<std::string> arguments, const ProcessOptions& options = {});
/// Looks in PATH and in /usr/sbin.
std::optional<std::filesystem::path> find_program(std::string_view name);

}  // namespace mwispec::tests
