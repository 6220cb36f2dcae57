#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <map>
#include <system_error>

#include "harness/base/text.hpp"
#include "harness/upper/command/child.hpp"
#include "harness/upper/command/output.hpp"
#include "harness/upper/driver.hpp"

namespace mwispec::upper {
namespace {

constexpr int cannot_do_this = 3;
constexpr std::size_t most_output = 16 << 20;

std::vector<std::string> environment_for(const Request& request) {
    const std::map<std::string_view, std::string> ours{
        {"MWI_CASE", request.case_name},
        {"MWI_IDENTITY", request.identity},
        {"MWI_ACCOUNT", request.account},
        {"MWI_LANE", std::to_string(request.lane)},
        {"MWI_TESTER_HOST", request.tester.ip},
        {"MWI_TESTER_PORT", std::to_string(request.tester.port)},
        {"MWI_TRANSPORT", std::string(to_string(request.protocol))},
        {"MWI_WORK", request.work_folder},
        {"MWI_CLASS", std::string(to_string(request.message_class))},
        {"MWI_URGENT", request.urgent ? "1" : "0"},
    };
    std::vector<std::string> environment;
    for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
        const std::string_view inherited(*entry);
        if (!ours.contains(inherited.substr(0, inherited.find('=')))) environment.emplace_back(inherited);
    }
    for (const auto& [name, value] : ours) environment.push_back(fmt::format("{}={}", name, value));
    return environment;
}

/// The end of the text on one line: a program says last what stopped it.
std::string last_words(std::string_view text) {
    constexpr std::size_t most_quoted = 400;
    text = trim(text);
    const bool cut = text.size() > most_quoted;
    std::vector<std::string> lines;
    for (const auto line : split(text.substr(cut ? text.size() - most_quoted : 0), '\n')) {
        if (!trim(line).empty()) lines.push_back(printable(trim(line)));
    }
    return (cut ? "..." : "") + join(lines, " | ");
}

std::string why_not_started(const std::system_error& error, const std::string& program) {
    if (error.code() == std::errc::executable_format_error) {
        return "could not be started: a script needs a first line such as #!/bin/sh";
    }
    if (error.code() == std::errc::no_such_file_or_directory && access(program.c_str(), F_OK) == 0) {
        return "could not be started: the interpreter on its #! line does not exist, or the script has CRLF line ends";
    }
    return "could not be started: " + error.code().message();
}

/// One run of the program.
class Invocation {
public:
    Invocation(const std::string& program, const Request& request)
        : request_(request),
          cancelled_(request.cancelled),
          child_({.arguments = {program, std::string(to_string(request.action))},
                  .environment = environment_for(request),
                  .output = output_.writing_end(),
                  .errors = errors_.writing_end()}) {
        output_.close_writing_end();
        errors_.close_writing_end();
    }

    Outcome finish(Drains& drains) {
        const auto interruption = watch();
        auto outcome = interruption.empty() ? outcome_of(child_.ending()) : Outcome{Status::failed, interruption};
        if (outcome.status == Status::failed) child_.end_group();
        collect();
        drains.take_over(output_);
        drains.take_over(errors_);
        if (outcome.status == Status::done)
            return {.text = request_.action == Action::indication ? output_.text() : ""};
        const auto said = last_words(trim(errors_.text()).empty() ? output_.text() : errors_.text());
        if (!said.empty()) outcome.text += ": " + said;
        return outcome;
    }

private:
    void collect() {
        output_.collect();
        errors_.collect();
    }

    /// Returns nothing when the program has ended by itself, or else why it must be stopped.
    std::string watch() {
        const auto deadline = Clock::now() + request_.time_limit;
        while (true) {
            const auto left = std::chrono::ceil<Millis>(deadline - Clock::now());
            std::array<pollfd, 4> watched{{{child_.ended(), POLLIN},
                                           {cancelled_.descriptor(), POLLIN},
                                           {output_.reading_end(), POLLIN},
                                           {errors_.reading_end(), POLLIN}}};
            poll(watched.data(), watched.size(), static_cast<int>(std::clamp<Millis::rep>(left.count(), 0, 1 << 30)));
            if (watched[0].revents != 0) return {};
            if (request_.cancelled.stop_requested()) return "was stopped because the run was interrupted";
            collect();
            if (output_.total_size() + errors_.total_size() > most_output) {
                return fmt::format("was stopped after printing more than {} MiB", most_output >> 20U);
            }
            if (left <= Millis::zero()) {
                return fmt::format("did not finish within {} (timers.action)", format_duration(request_.time_limit));
            }
        }
    }

    static Outcome outcome_of(const Ending& ending) {
        if (ending.signalled) {
            const char* name = sigabbrev_np(ending.number);
            return {Status::failed, name == nullptr ? fmt::format("was killed by signal {}", ending.number)
                                                    : fmt::format("was killed by SIG{}", name)};
        }
        if (ending.number == 0) return {};
        if (ending.number == cannot_do_this) return {Status::unsupported, "cannot do this (exit status 3)"};
        return {Status::failed, fmt::format("exited with status {}", ending.number)};
    }

    const Request& request_;
    StopBell cancelled_;
    Output output_;
    Output errors_;
    Child child_;
};

class CommandDriver : public Driver {
public:
    explicit CommandDriver(std::string program) : program_(std::move(program)) {}

    Outcome perform(const Request& request) override {
        auto outcome = attempt(request);
        if (outcome.status == Status::done) return outcome;
        const auto name = printable(std::filesystem::path(program_).filename().string());
        return {outcome.status, fmt::format("`{} {}` {}", name, to_string(request.action), outcome.text)};
    }

    bool needs_work_folder() const override { return true; }

private:
    Outcome attempt(const Request& request) {
        if (request.cancelled.stop_requested()) return {Status::failed, "was not run because the run was interrupted"};
        try {
            return Invocation(program_, request).finish(drains_);
        } catch (const std::system_error& error) {
            return {Status::failed, why_not_started(error, program_)};
        }
    }

    std::string program_;
    Drains drains_;
};

/// A parent that ignores SIGCHLD passes that on, and the kernel then discards every exit status.
void keep_exit_statuses() {
    struct sigaction current {};
    if (sigaction(SIGCHLD, nullptr, &current) == 0 && current.sa_handler == SIG_IGN) std::signal(SIGCHLD, SIG_DFL);
}

}  // namespace

std::unique_ptr<Driver> make_command_driver(std::string program) {
    keep_exit_statuses();
    return std::make_unique<CommandDriver>(std::move(program));
}

}  // namespace mwispec::upper
