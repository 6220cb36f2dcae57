#include "harness/cli/interruption.hpp"

#include <pthread.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "harness/base/time.hpp"

namespace mwispec::cli {
namespace {

constexpr int signal_status_base = 128;
constexpr int wake_signal = SIGUSR2;

sigset_t watched_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int number : {SIGINT, SIGTERM, wake_signal}) sigaddset(&signals, number);
    // Under nohup a hang-up is meant to be ignored.
    struct sigaction on_hang_up {};
    sigaction(SIGHUP, nullptr, &on_hang_up);
    if (on_hang_up.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);
    return signals;
}

}  // namespace

Interruption::Interruption() {
    const auto signals = watched_signals();
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    watcher_ = std::jthread([this] { watch(); });
}

Interruption::~Interruption() {
    closing_ = true;
    pthread_kill(watcher_.native_handle(), wake_signal);
}

void Interruption::watch() {
    // `timeout` and CI runners signal the process and then its group: that is one request, not two.
    constexpr Millis same_request{300};
    const auto signals = watched_signals();
    TimePoint first;
    for (int number = 0; sigwait(&signals, &number) == 0 && !closing_;) {
        if (number == wake_signal) continue;
        if (signal_ == 0) {
            first = Clock::now();
            signal_ = number;
            source_.request_stop();
            std::fputs(
                "\nmwispec: interrupted; cleaning up and writing the reports. Interrupt again to quit at once.\n",
                stderr);
        } else if (Clock::now() > first + same_request) {
            std::_Exit(signal_status_base + number);
        }
    }
}

int Interruption::exit_status(int status) const {
    return signal_ != 0 ? signal_status_base + signal_ : status;
}

}  // namespace mwispec::cli
