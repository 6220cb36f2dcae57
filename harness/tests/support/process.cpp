#include "harness/tests/support/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <future>
#include <system_error>

#include "harness/base/text.hpp"
#include "harness/tests/support/files.hpp"

namespace mwispec::tests {
namespace {

using PipeEnds = std::array<int, 2>;

PipeEnds open_pipe() {
    PipeEnds ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    return ends;
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& additions) {
    std::vector<std::string> entries;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        if (!additions.contains(std::string(split(*entry, '=').front()))) entries.emplace_back(*entry);
    }
    for (const auto& [name, value] : additions) entries.push_back(join({name, value}, "="));
    return entries;
}

std::vector<char*> c_strings(const std::vector<std::string>& strings) {
    std::vector<char*> pointers(strings.size() + 1);
    for (std::size_t i = 0; i < strings.size(); ++i) pointers[i] = const_cast<char*>(strings[i].c_str());
    return pointers;
}

pid_t fork_child(const std::vector<std::string>& command, const ProcessOptions& options, std::array<int, 3> streams) {
    const auto program = find_program(command.at(0)).value_or(command.at(0));
    const auto environment = environment_with(options.environment);
    const auto argv = c_strings(command);
    const auto envp = c_strings(environment);
    const pid_t pid = fork();
    if (pid != 0) {
        if (pid > 0) setpgid(pid, pid);
        return pid;
    }
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    for (const int number : {SIGPIPE, SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_DFL);
    for (std::size_t fd = 0; fd < streams.size(); ++fd) dup2(streams[fd], static_cast<int>(fd));
    closefrom(3);
    if (options.folder.empty() || chdir(options.folder.c_str()) == 0) execve(program.c_str(), argv.data(), envp.data());
    _exit(127);
}

std::optional<std::string> whole_line_with(std::string_view output, std::string_view text) {
    const auto at = output.find(text);
    const auto end = output.find('\n', at);
    if (end == std::string_view::npos) return std::nullopt;
    const auto begin = output.substr(0, at).rfind('\n') + 1;
    return std::string(output.substr(begin, end - begin));
}

/// Leaves the child a zombie, which keeps its process group's number from being used again.
std::optional<int> peek_exit_status(pid_t pid) {
    siginfo_t info{};
    if (waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOHANG | WNOWAIT) != 0) return -1;
    if (info.si_pid == 0) return std::nullopt;
    return info.si_code == CLD_EXITED ? info.si_status : 128 + info.si_status;
}

}  // namespace

Process::Process(const std::vector<std::string>& command, const ProcessOptions& options) {
    PipeEnds input{};  // A socket, so that writing to a dead child raises no signal.
    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, input.data());
    const auto out = open_pipe();
    const auto err = open_pipe();
    input_ = input[1];
    // The death signal follows the thread that forked, so that has to be one that outlives the child.
    std::promise<void> forked;
    auto started = forked.get_future();
    collector_ = std::thread([&, out, err, forked = std::move(forked)]() mutable {
        pid_ = fork_child(command, options, {input[0], out[1], err[1]});
        for (const int fd : {input[0], out[1], err[1]}) close(fd);
        forked.set_value();
        if (pid_ > 0) collect_output(out[0], err[0]);
        for (const int fd : {out[0], err[0]}) close(fd);
    });
    started.wait();
    if (pid_ > 0) return;
    collector_.join();
    close_input();
    throw std::runtime_error("cannot fork for " + command.at(0));
}

Process::~Process() {
    kill(-pid_, SIGKILL);
    collector_.join();
    waitpid(pid_, nullptr, 0);
    close_input();
}

void Process::collect_output(int out, int err) {
    const auto exit_watch = static_cast<int>(syscall(SYS_pidfd_open, pid_, 0));
    std::array<pollfd, 3> watched{{{out, POLLIN}, {err, POLLIN}, {exit_watch, POLLIN}}};
    std::vector<char> buffer(64 * 1024);  // As much as a pipe holds, so that one read after the exit gets the rest.
    for (std::optional<int> status; !status;) {
        poll(watched.data(), watched.size(), exit_watch < 0 ? 20 : -1);
        status = peek_exit_status(pid_);
        poll(watched.data(), 2, 0);
        const std::lock_guard lock(mutex_);
        for (std::size_t i = 0; i < 2; ++i) {
            if (watched[i].revents == 0) continue;
            const auto size = read(watched[i].fd, buffer.data(), buffer.size());
            if (size > 0) (i == 0 ? result_.out : result_.err).append(buffer.data(), static_cast<std::size_t>(size));
            if (size == 0) watched[i].fd = -1;
        }
        exited_ = status.has_value();
        result_.status = status.value_or(-1);
        changed_.notify_all();
    }
    if (exit_watch >= 0) close(exit_watch);
}

std::string Process::wait_for_line(std::string_view text, Millis limit) {
    std::unique_lock lock(mutex_);
    std::optional<std::string> line;
    changed_.wait_for(lock, limit, [&] {
        line = whole_line_with(result_.out, text);
        if (!line) line = whole_line_with(result_.err, text);
        return line || exited_;
    });
    if (line) return *line;
    throw std::runtime_error("no line with \"" + std::string(text) + "\" in:\n" + result_.out + result_.err);
}

std::string Process::output() const {
    const std::lock_guard lock(mutex_);
    return result_.out + result_.err;
}

bool Process::is_running() const {
    const std::lock_guard lock(mutex_);
    return !exited_;
}

void Process::write(std::string_view input) const {
    send(input_, input.data(), input.size(), MSG_NOSIGNAL);
}

void Process::close_input() {
    if (input_ >= 0) close(input_);
    input_ = -1;
}

void Process::signal(int number) const {
    kill(pid_, number);
}

Finished Process::wait(Millis limit) {
    std::unique_lock lock(mutex_);
    if (changed_.wait_for(lock, limit, [&] { return exited_; })) return result_;
    throw std::runtime_error("the program has not ended; it printed:\n" + result_.out + result_.err);
}

Finished run_process(const std::vector<std::string>& command, const ProcessOptions& options) {
    Process process(command, options);
    process.close_input();
    return process.wait();
}

Finished run_mwispec(std::vector<std::string> arguments, const ProcessOptions& options) {
    arguments.insert(arguments.begin(), mwispec_program());
    return run_process(arguments, options);
}

std::optional<std::filesystem::path> find_program(std::string_view name) {
    if (name.find('/') != std::string_view::npos) return std::nullopt;
    const char* path = std::getenv("PATH");
    const auto folders = std::string(path != nullptr ? path : "/usr/bin") + ":/usr/sbin";
    for (const auto folder : split(folders, ':')) {
        auto program = std::filesystem::path(folder) / name;
        if (access(program.c_str(), X_OK) == 0 && !std::filesystem::is_directory(program)) return program;
    }
    return std::nullopt;
}

}  // namespace mwispec::tests
