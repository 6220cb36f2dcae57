#include <fcntl.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <pty.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <future>

#include "harness/base/error.hpp"
#include "harness/tests/support/files.hpp"
#include "harness/tests/support/process.hpp"
#include "harness/upper/descriptor.hpp"
#include "harness/upper/driver.hpp"

namespace mwispec::tests {
namespace {

using testing::HasSubstr;
using testing::Not;
using upper::Action;
using upper::Descriptor;
using upper::Status;

upper::Request request_for(Action action) {
    return {.action = action,
            .case_name = "MWI_U01_006",
            .identity = "sip:alice@home1.test",
            .account = "sip:mailbox@home1.test",
            .lane = 2,
            .tester = {"::1", 5070},
            .protocol = Protocol::tcp,
            .time_limit = patience};
}

/// What comes next, or nothing at the end.
std::string read_some(const Descriptor& source) {
    pollfd watched{source.get(), POLLIN};
    if (poll(&watched, 1, static_cast<int>(patience.count())) != 1) throw std::runtime_error("nothing came");
    std::array<char, 4096> block{};
    const auto count = read(source.get(), block.data(), block.size());
    return {block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

class Command : public testing::Test {
protected:
    upper::Outcome perform(std::string_view script, upper::Request request = request_for(Action::indication)) {
        request.work_folder = folder.path();
        driver_ = upper::make_command_driver(folder.write_script("my phone.sh", script));
        return driver_->perform(request);
    }

    /// A pipe in the work folder. Its end shows that every process which had it open is gone.
    Descriptor open_fifo(std::string_view name, int mode = O_RDONLY) const {
        const auto path = folder.path() / name;
        mkfifo(path.c_str(), 0600);
        return Descriptor(open(path.c_str(), mode | O_NONBLOCK | O_CLOEXEC));
    }

    Scratch folder;

private:
    std::unique_ptr<upper::Driver> driver_;
};

TEST_F(Command, GetsTheActionAndTheEnvironmentAndNothingElse) {
    setenv("INHERITED", "kept", 1);
    setenv("MWI_LANE", "stale", 1);
    const Descriptor private_file(fcntl(STDERR_FILENO, F_DUPFD, 40));
    auto request = request_for(Action::indication);
    request.identity = "sip:$(exit);'a'@x";
    request.message_class = MessageClass::fax;
    request.urgent = true;
    const auto outcome =
        perform(R"(echo "$# $1 $INHERITED $(cat)."; env | grep ^MWI_ | LC_ALL=C sort; test ! -e /dev/fd/40)", request);
    EXPECT_EQ(outcome.status, Status::done);
    EXPECT_EQ(outcome.text,
              "1 indication kept .\nMWI_ACCOUNT=sip:mailbox@home1.test\nMWI_CASE=MWI_U01_006\nMWI_CLASS=fax-message\n"
              "MWI_IDENTITY=sip:$(exit);'a'@x\nMWI_LANE=2\nMWI_TESTER_HOST=::1\nMWI_TESTER_PORT=5070\n"
              "MWI_TRANSPORT=tcp\nMWI_URGENT=1\nMWI_WORK=" +
                  folder.path().string() + "\n");
}

TEST_F(Command, ItsEndingDecidesAndItsErrorOutputIsQuotedInertly) {
    std::signal(SIGCHLD, SIG_IGN);
    const std::vector<std::pair<std::string, upper::Outcome>> endings{
        {"exit 3", {Status::unsupported, "cannot do this (exit status 3)"}},
        {R"(echo noise; printf 'no\033[2J\nphone\n' >&2; exit 1)",
         {Status::failed, R"(exited with status 1: no\x1b[2J | phone)"}},
        {"echo only here; exit 255", {Status::failed, "exited with status 255: only here"}},
        {"ulimit -c 0; kill -SEGV $$", {Status::failed, "was killed by SIGSEGV"}},
    };
    for (const auto& [script, expected] : endings) {
        const auto outcome = perform(script);
        EXPECT_EQ(outcome.status, expected.status) << script;
        EXPECT_EQ(outcome.text, "`my phone.sh indication` " + expected.text);
    }
}

TEST_F(Command, SaysWhyItCannotStart) {
    const auto outcome_of = [&](std::string_view text) {
        const auto path = folder.write("script", text);
        std::filesystem::permissions(path, std::filesystem::perms::owner_all);
        return upper::make_command_driver(path)->perform(request_for(Action::reset));
    };
    EXPECT_THAT(outcome_of("true\n").text, HasSubstr("a script needs a first line such as #!/bin/sh"));
    EXPECT_THAT(outcome_of("#!/bin/sh\r\ntrue\r\n").text, HasSubstr("CRLF line ends"));
    EXPECT_EQ(outcome_of("#!/absent\n").status, Status::failed);
}

TEST_F(Command, OneThatHangsIsStoppedAtTheLimit) {
    auto request = request_for(Action::reset);
    request.time_limit = Millis{100};
    const auto outcome = perform("sleep 600", request);
    EXPECT_EQ(outcome.status, Status::failed);
    EXPECT_THAT(outcome.text, HasSubstr("did not finish within 100 ms (timers.action)"));
}

TEST_F(Command, AnInterruptionEndsItWithItsChildrenEvenIfTheyIgnoreSigterm) {
    const auto alive = open_fifo("alive");
    std::stop_source interruption;
    auto request = request_for(Action::subscribe);
    request.cancelled = interruption.get_token();
    auto outcome = std::async(std::launch::async, [&] {
        return perform(R"(trap '' TERM; exec 3>"$MWI_WORK/alive"; sleep 600 & echo started >&3; wait)", request);
    });
    EXPECT_EQ(read_some(alive), "started\n");
    interruption.request_stop();
    EXPECT_THAT(outcome.get().text, HasSubstr("was stopped because the run was interrupted"));
    EXPECT_EQ(read_some(alive), "");
}

TEST_F(Command, OneThatPrintsWithoutEndIsStopped) {
    for (const auto* script : {"exec yes", "exec yes >&2"}) {
        const auto outcome = perform(script);
        EXPECT_EQ(outcome.status, Status::failed);
        EXPECT_THAT(outcome.text, HasSubstr("was stopped after printing more than 16 MiB"));
        EXPECT_LT(outcome.text.size(), 1000U);
    }
}

TEST_F(Command, ABackgroundChildNeitherHoldsUpTheActionNorBlocksOnItsOutput) {
    const auto go = open_fifo("go", O_RDWR);
    const auto alive = open_fifo("alive");
    const auto outcome = perform(R"(cd "$MWI_WORK"; exec 3>alive 4<go
        { read -r _ <&4 && head -c 300000 /dev/zero && head -c 300000 /dev/zero >&2 && echo printed >&3; } &
        echo on)");
    EXPECT_EQ(outcome.status, Status::done);
    EXPECT_EQ(outcome.text, "on\n");
    ASSERT_EQ(write(go.get(), "\n", 1), 1);
    EXPECT_EQ(read_some(alive), "printed\n");
}

TEST_F(Command, AFailedActionLeavesNoChild) {
    const auto alive = open_fifo("alive");
    EXPECT_EQ(perform(R"(exec 3>"$MWI_WORK/alive"; sleep 600 & exit 1)").status, Status::failed);
    EXPECT_EQ(read_some(alive), "");
}

TEST(None, CanDoNothingAndSaysWhatToSet) {
    const auto outcome = upper::make_none_driver()->perform(request_for(Action::deposit));
    EXPECT_EQ(outcome.status, Status::unsupported);
    EXPECT_THAT(outcome.text, HasSubstr("upper-tester.driver"));
}

class Operator : public testing::Test {
protected:
    Operator() {
        int ours = -1;
        int theirs = -1;
        openpty(&ours, &theirs, nullptr, nullptr, nullptr);
        screen_ = Descriptor(ours);
        driver_ = upper::make_operator_driver(Descriptor(theirs).get());
    }
    ~Operator() override { interruption.request_stop(); }

    /// Starts the action, and returns what is on the screen when it asks.
    std::string start(Action action) {
        auto request = request_for(action);
        request.cancelled = interruption.get_token();
        request.reacted = reaction.get_token();
        outcome = std::async(std::launch::async, [this, request] { return driver_->perform(request); });
        return next_question();
    }

    std::string next_question() const {
        std::string text;
        while (!text.ends_with(" > ")) text += read_some(screen_);
        return text;
    }

    void type(std::string_view keys) const { ASSERT_GT(write(screen_.get(), keys.data(), keys.size()), 0); }

    upper::Outcome answer(Action action, const std::vector<std::string>& lines) {
        start(action);
        for (const auto& line : lines) {
            if (&line != lines.data()) next_question();
            type(line + "\n");
        }
        return outcome.get();
    }

    Descriptor screen_;
    std::unique_ptr<upper::Driver> driver_;
    std::stop_source interruption;
    std::stop_source reaction;
    std::future<upper::Outcome> outcome;
};

TEST_F(Operator, NeedsATerminal) {
    const Descriptor file(open("/dev/null", O_RDWR | O_CLOEXEC));
    EXPECT_THAT([&] { upper::make_operator_driver(file.get()); },
                testing::ThrowsMessage<UsageError>(HasSubstr("standard input is not a terminal")));
}

TEST_F(Operator, IsToldTheSettingsOnceAndNeedNotConfirmWhatTheTesterSees) {
    EXPECT_THAT(start(Action::subscribe),
                testing::AllOf(HasSubstr("[::1]:5070"), HasSubstr("TCP"), HasSubstr("sip:mailbox@home1.test"),
                               HasSubstr("Switch the phone on")));
    type("\n");
    EXPECT_EQ(outcome.get().text, "the operator answered: done");
    EXPECT_THAT(start(Action::subscribe), Not(HasSubstr("5070")));
    reaction.request_stop();
    EXPECT_EQ(outcome.get().status, Status::done);
}

TEST_F(Operator, IsNotAskedToSwitchOffAPhoneThatIsOff) {
    EXPECT_THAT(start(Action::reset), Not(HasSubstr("goes on by itself")));
    type("\n");
    EXPECT_EQ(outcome.get().status, Status::done);
    EXPECT_EQ(driver_->perform(request_for(Action::reset)).status, Status::done);
    answer(Action::subscribe, {""});
    EXPECT_EQ(answer(Action::reset, {"what?", "c"}).status, Status::unsupported);
}

TEST_F(Operator, ReadsOutTheDisplay) {
    EXPECT_EQ(answer(Action::indication, {"", "Y", "many", "4 / 1"}).text,
              "Messages-Waiting: yes\nVoice-Message: 4/1\n");
    EXPECT_EQ(answer(Action::indication, {"yes", ""}).text, "Messages-Waiting: yes\n");
    EXPECT_EQ(answer(Action::indication, {"n"}).text, "Messages-Waiting: no\n");
    EXPECT_EQ(answer(Action::indication, {"c"}).status, Status::unsupported);
}

TEST_F(Operator, NoAnswerIsNeverTakenForDone) {
    EXPECT_THAT(start(Action::deposit), HasSubstr("Leave one new ordinary (not urgent) voice message for sip:alice@"));
    type("\x04");
    EXPECT_EQ(outcome.get().status, Status::failed);
    start(Action::clear);
    interruption.request_stop();
    EXPECT_EQ(outcome.get().status, Status::failed);
}

}  // namespace
}  // namespace mwispec::tests
