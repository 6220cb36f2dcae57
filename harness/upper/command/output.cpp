#include "harness/upper/command/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "harness/upper/command/child.hpp"

namespace mwispec::upper {

Output::Output() {
    std::array<int, 2> ends{-1, -1};
    reading_ = Descriptor(pipe2(ends.data(), O_CLOEXEC) == 0 ? ends[0] : -1);
    writing_ = Descriptor(ends[1]);
}

void Output::collect() {
    constexpr std::size_t most_kept = 64 << 10;
    int waiting = 0;
    if (reading_.get() < 0 || ioctl(reading_.get(), FIONREAD, &waiting) != 0) return;
    if (waiting > 0) {
        std::string block(static_cast<std::size_t>(waiting), '\0');
        block.resize(static_cast<std::size_t>(std::max<ssize_t>(read(reading_.get(), block.data(), block.size()), 0)));
        total_size_ += block.size();
        text_ += block;
        if (text_.size() > most_kept) text_.erase(0, text_.size() - most_kept);
    }
    pollfd state{.fd = reading_.get(), .events = POLLIN};
    const bool hung_up = poll(&state, 1, 0) == 1 && (state.revents & POLLHUP) != 0;
    if (hung_up && ioctl(reading_.get(), FIONREAD, &waiting) == 0 && waiting == 0) reading_ = {};
}

void Drains::take_over(const Output& output) {
    const std::lock_guard lock(mutex_);
    reap();
    if (output.reading_end() >= 0)
        running_.push_back(spawn({.arguments = {"/bin/cat"}, .input = output.reading_end()}));
}

void Drains::reap() {
    std::erase_if(running_, [](pid_t pid) { return waitpid(pid, nullptr, WNOHANG) != 0; });
}

}  // namespace mwispec::upper
