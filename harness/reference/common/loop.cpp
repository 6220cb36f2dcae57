#include "harness/reference/common/loop.hpp"

#include <sofia-sip/su_log.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <future>
#include <system_error>
#include <utility>

// Exported by Sofia, though its installed headers do not declare it.
extern "C" int su_socket_close_on_exec;

namespace mwispec::reference {
namespace {

// Sofia's settings are global, so they are written before any thread exists.
[[maybe_unused]] const bool sofia_is_set_up = [] {
    su_socket_close_on_exec = 1;
    su_log_redirect(
        su_log_default, [](void*, const char*, va_list) {}, nullptr);
    return su_init() == 0;
}();

}  // namespace

Loop::Loop() : wake_up_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
    if (wake_up_ < 0) throw std::system_error(errno, std::generic_category(), "eventfd");
    std::promise<void> started;
    auto has_started = started.get_future();
    thread_ = std::thread([this, started = std::move(started)]() mutable {
        root_ = su_root_create(this);
        started.set_value();
        if (root_ != nullptr) run();
    });
    has_started.wait();
    if (root_ != nullptr) return;
    thread_.join();
    close(wake_up_);
    throw std::runtime_error("Sofia-SIP could not create an event loop");
}

Loop::~Loop() {
    post([this] { su_root_break(root_); });
    thread_.join();
    close(wake_up_);
}

void Loop::post(Task task) {
    const std::lock_guard lock(mutex_);
    posted_.push_back(std::move(task));
    eventfd_write(wake_up_, 1);
}

void Loop::call(const Task& task) {
    const auto packaged = std::make_shared<std::packaged_task<void()>>(task);
    auto done = packaged->get_future();
    post([packaged] { (*packaged)(); });
    done.get();
}

void Loop::run() {
    const auto woken = [](su_root_magic_t*, su_wait_t*, su_wakeup_arg_t* loop) {
        static_cast<Loop*>(loop)->run_posted();
        return 0;
    };
    su_wait_t wait{};
    su_wait_create(&wait, wake_up_, SU_WAIT_IN);
    const int registration = su_root_register(root_, &wait, woken, this, 0);
    su_root_run(root_);
    su_root_deregister(root_, registration);
    su_root_destroy(root_);
}

void Loop::run_posted() {
    std::vector<Task> tasks;
    {
        const std::lock_guard lock(mutex_);
        eventfd_t count = 0;
        eventfd_read(wake_up_, &count);
        tasks.swap(posted_);
    }
    for (const auto& task : tasks) task();
}

Timer::Timer(su_root_t* root) : timer_(su_timer_create(su_root_task(root), 0)) {}

void Timer::start(Millis delay, Loop::Task task) {
    due_ = Clock::now() + delay;
    task_ = std::move(task);
    arm();
}

void Timer::cancel() {
    su_timer_reset(timer_.get());
    task_ = nullptr;
}

void Timer::arm() {
    constexpr Millis longest = std::chrono::hours(24);
    const auto left = std::clamp(std::chrono::ceil<Millis>(due_ - Clock::now()), Millis(0), longest);
    const auto expired = [](su_root_magic_t*, su_timer_t*, su_timer_arg_t* timer) {
        static_cast<Timer*>(timer)->fire();
    };
    su_timer_reset(timer_.get());
    su_timer_set_interval(timer_.get(), expired, this, static_cast<su_duration_t>(left.count()));
}

void Timer::fire() {
    // Sofia's timers follow the wall clock, and round.
    if (Clock::now() < due_) return arm();
    std::exchange(task_, nullptr)();
}

}  // namespace mwispec::reference
