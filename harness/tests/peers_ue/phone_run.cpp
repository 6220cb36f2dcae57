#include "harness/tests/peers_ue/phone_run.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>
#include <thread>

#include "harness/base/text.hpp"
#include "reports/json/results.hpp"

namespace mwispec::tests {
namespace {

/// Empty for a process that has gone meanwhile.
std::string process_file(const std::filesystem::path& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

}  // namespace

bool eventually(const std::function<bool()>& holds, Millis limit) {
    for (const auto deadline = Clock::now() + limit; !holds(); std::this_thread::sleep_for(Millis{250})) {
        if (Clock::now() > deadline) return false;
    }
    return true;
}

std::vector<std::string> PhoneRun::command(const std::vector<std::string>& arguments) const {
    std::vector<std::string> words{
        mwispec_program(),     "run", "--pics", example_file("pics.xml"), "--pixit", example_file("pixit.xml"), "--out",
        folder_.path() / "out"};
    for (const auto& argument : arguments) {
        if (argument.find('=') != std::string::npos) words.emplace_back("--set");
        words.push_back(argument);
    }
    return words;
}

ProcessOptions PhoneRun::options() const {
    return {.environment = {{"TMPDIR", folder_.path()}}};
}

Finished PhoneRun::run(const std::vector<std::string>& arguments) const {
    return run_process(command(arguments), options());
}

std::vector<result::Case> PhoneRun::cases() const {
    auto cases = reports::load_results(folder_.path() / "out").cases;
    std::erase_if(cases, [](const auto& test) { return test.verdict == result::Verdict::skipped; });
    return cases;
}

result::Case PhoneRun::case_named(std::string_view name) const {
    for (const auto& test : cases()) {
        if (name_of(test) == name) return test;
    }
    throw std::runtime_error(std::string(name) + " did not run");
}

std::vector<std::string> PhoneRun::processes() const {
    const auto mark = "TMPDIR=" + folder_.path().string() + '\0';
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        if (!parse_digits(entry.path().filename().string())) continue;
        if (process_file(entry.path() / "environ").find(mark) == std::string::npos) continue;
        names.emplace_back(trim(process_file(entry.path() / "comm")));
    }
    return names;
}

}  // namespace mwispec::tests
