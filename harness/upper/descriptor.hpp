#pragma once

#include <stop_token>
#include <utility>

namespace mwispec::upper {

class Descriptor {
public:
    Descriptor() = default;
    /// Throws std::system_error for the -1 of a call that failed.
    explicit Descriptor(int number);
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    /// -1 when closed, which poll() skips.
    int get() const { return number_; }

private:
    int number_ = -1;
};

/// Lets poll() wait for another thread: readable from the first ring() on.
class Bell {
public:
    Bell();

    void ring() const;
    int descriptor() const { return event_.get(); }

private:
    Descriptor event_;
};

/// Readable once the token is stopped.
class StopBell {
public:
    explicit StopBell(const std::stop_token& token) : callback_(token, Ringer{&bell_}) {}

    int descriptor() const { return bell_.descriptor(); }

private:
    struct Ringer {
        const Bell* bell;
        void operator()() const { bell->ring(); }
    };

    Bell bell_;
    std::stop_callback<Ringer> callback_;
};

}  // namespace mwispec::upper
