#include "harness/upper/command/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

namespace mwispec::upper {
namespace {

class SpawnSettings {
public:
    explicit SpawnSettings(const Launch& launch) {
        posix_spawn_file_actions_init(&files);
        connect(STDIN_FILENO, launch.input);
        connect(STDOUT_FILENO, launch.output);
        connect(STDERR_FILENO, launch.errors);
        posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

        posix_spawnattr_init(&attributes);
        sigset_t signals;
        sigemptyset(&signals);
        posix_spawnattr_setsigmask(&attributes, &signals);
        sigfillset(&signals);
        posix_spawnattr_setsigdefault(&attributes, &signals);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    }
    ~SpawnSettings() {
        posix_spawnattr_destroy(&attributes);
        posix_spawn_file_actions_destroy(&files);
    }
    SpawnSettings(const SpawnSettings&) = delete;
    SpawnSettings& operator=(const SpawnSettings&) = delete;

    posix_spawn_file_actions_t files{};
    posix_spawnattr_t attributes{};

private:
    void connect(int stream, int descriptor) {
        if (descriptor < 0) {
            posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
        } else {
            posix_spawn_file_actions_adddup2(&files, descriptor, stream);
        }
    }
};

std::vector<char*> null_terminated(std::vector<std::string>& strings) {
    std::vector<char*> pointers;
    pointers.reserve(strings.size() + 1);
    for (auto& text : strings) pointers.push_back(text.data());
    pointers.push_back(nullptr);
    return pointers;
}

Ending await_ending(pid_t pid) {
    siginfo_t info{};
    while (waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOWAIT) != 0) {
        if (errno != EINTR) return {};
    }
    return {.signalled = info.si_code != CLD_EXITED, .number = info.si_status};
}

}  // namespace

pid_t spawn(Launch launch) {
    const SpawnSettings settings(launch);
    pid_t pid = 0;
    const int error = posix_spawn(&pid, launch.arguments.front().c_str(), &settings.files, &settings.attributes,
                                  null_terminated(launch.arguments).data(), null_terminated(launch.environment).data());
    if (error != 0) throw std::system_error(error, std::generic_category());
    return pid;
}

Child::Child(Launch launch) : pid_(spawn(std::move(launch))) {
    try {
        watcher_ = std::thread([this] {
            ending_ = await_ending(pid_);
            ended_.ring();
        });
    } catch (const std::system_error&) {
        kill(-pid_, SIGKILL);
        waitpid(pid_, nullptr, 0);
        throw;
    }
}

Child::~Child() {
    if (watcher_.joinable()) end_group();
    waitpid(pid_, nullptr, WNOHANG);
}

Ending Child::ending() {
    if (watcher_.joinable()) watcher_.join();
    return ending_;
}

void Child::end_group() {
    constexpr int grace_millis = 1000;
    kill(-pid_, SIGTERM);
    kill(-pid_, SIGCONT);
    pollfd end{.fd = ended(), .events = POLLIN};
    poll(&end, 1, grace_millis);
    kill(-pid_, SIGKILL);
    kill(pid_, SIGKILL);  // It may have left its group.
    ending();
}

}  // namespace mwispec::upper
