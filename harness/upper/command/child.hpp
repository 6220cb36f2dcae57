#pragma once

#include <sys/types.h>

#include <string>
#include <thread>
#include <vector>

#include "harness/upper/descriptor.hpp"

namespace mwispec::upper {

struct Launch {
    std::vector<std::string> arguments;  ///< The first is the program's path.
    std::vector<std::string> environment;
    int input = -1;  ///< -1: /dev/null.
    int output = -1;
    int errors = -1;
};

/// Starts a program in a process group of its own, with default signal handling and no other descriptor of ours.
/// Throws std::system_error.
pid_t spawn(Launch launch);

struct Ending {
    bool signalled = false;
    int number = -1;  ///< The exit status, or the signal.
};

/// A running program. It is not reaped before this object goes, so its group's id cannot pass to a stranger.
class Child {
public:
    explicit Child(Launch launch);
    /// Kills the group if the program is still running.
    ~Child();
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    /// Readable once the program has ended.
    int ended() const { return ended_.descriptor(); }
    /// Waits for the end.
    Ending ending();
    /// SIGTERM to the whole group, a moment for the program to clean up, then SIGKILL.
    void end_group();

private:
    Bell ended_;
    pid_t pid_;
    Ending ending_;
    std::thread watcher_;
};

}  // namespace mwispec::upper
