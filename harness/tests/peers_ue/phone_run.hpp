#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "harness/result/result.hpp"
#include "harness/tests/support/files.hpp"
#include "harness/tests/support/process.hpp"

namespace mwispec::tests {

/// For what gives no sign of its own, such as a screen. Returns false when `limit` has passed.
bool eventually(const std::function<bool()>& holds, Millis limit = patience);

/// Runs of mwispec with the files of pixit/PHONE, in a temporary folder of their own.
class PhoneRun {
public:
    explicit PhoneRun(const std::string& phone) : example_(source_path("pixit/" + phone)) {}

    std::filesystem::path example_file(std::string_view name) const { return example_ / name; }
    const Scratch& folder() const { return folder_; }

    /// An argument such as "iut.transport=tcp" is given to --set.
    std::vector<std::string> command(const std::vector<std::string>& arguments) const;
    ProcessOptions options() const;
    Finished run(const std::vector<std::string>& arguments) const;

    /// The cases that were not skipped, as last saved.
    std::vector<result::Case> cases() const;
    result::Case case_named(std::string_view name) const;
    /// The names of the live processes that descend from these runs.
    std::vector<std::string> processes() const;

private:
    std::filesystem::path example_;
    Scratch folder_;
};

}  // namespace mwispec::tests
