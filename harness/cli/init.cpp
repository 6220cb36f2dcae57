#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"
#include "harness/cli/command.hpp"
#include "harness/config/proformas.hpp"

namespace mwispec::cli {
namespace {

struct StarterFile {
    std::filesystem::path path;
    std::string_view text;
    mode_t mode = 0666;
};

using StarterFiles = std::array<StarterFile, 3>;

StarterFiles starter_files(bool as, const std::filesystem::path& folder) {
    return {{
        {folder / "pics.xml", as ? config::as_pics_proforma() : config::ue_pics_proforma()},
        {folder / "pixit.xml", as ? config::as_pixit_proforma() : config::ue_pixit_proforma()},
        {folder / "upper-tester.sh", as ? config::as_upper_tester_proforma() : config::ue_upper_tester_proforma(),
         0777},
    }};
}

/// Returns errno, or 0. Leaves no part of a file behind.
int create_starter_file(const StarterFile& file) {
    const int descriptor = open(file.path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, file.mode);
    if (descriptor < 0) return errno;
    const auto written = write(descriptor, file.text.data(), file.text.size());
    int error = written < 0 ? errno : static_cast<std::size_t>(written) < file.text.size() ? ENOSPC : 0;
    if (close(descriptor) != 0 && error == 0) error = errno;
    if (error != 0) unlink(file.path.c_str());
    return error;
}

void create_all_or_none(const StarterFiles& files) {
    for (std::size_t done = 0; done < files.size(); ++done) {
        const int error = create_starter_file(files.at(done));
        if (error == 0) continue;
        for (std::size_t i = 0; i < done; ++i) unlink(files.at(i).path.c_str());
        const auto path = printable(files.at(done).path.string());
        if (error == EEXIST) throw UsageError(path + " already exists, so nothing was written. Name another folder.");
        throw UsageError(fmt::format("cannot write {}: {}.", path, std::generic_category().message(error)));
    }
}

std::string as_shell_word(const std::filesystem::path& path) {
    auto text = printable(path.string());
    if (text.find_first_of(" '\"\\$`&|;<>()*?[]{}#!~") == std::string::npos) return text;
    std::string word = "'";
    for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
    return word + "'";
}

void print_next_steps(bool as, const StarterFiles& files) {
    const auto pics = as_shell_word(files[0].path);
    const auto pixit = as_shell_word(files[1].path);
    const auto script = as_shell_word(files[2].path);
    fmt::print("Wrote {}, {} and {}.\n\nNext:\n", pics, pixit, script);
    fmt::print("  1. In {}, say what the {} supports.\n", pics, as ? "server" : "phone");
    if (as) {
        fmt::print("  2. In {}, give its address and subscribers, and choose how messages are deposited.\n", pixit);
        fmt::print("  3. For driver=\"command\", fill in {}.\n", script);
    } else {
        fmt::print("  2. In {}, give the address to listen on and the phone's identity.\n", pixit);
        fmt::print("  3. Fill in {} or, to work the phone by hand, set driver=\"operator\".\n", script);
    }
    fmt::print("  4. mwispec check --pics {0} --pixit {1}\n  5. mwispec run --pics {0} --pixit {1}\n", pics, pixit);
    if (as) fmt::print("\nTo try the files as they are, first start `mwispec reference as` in another terminal.\n");
}

int run_init(const Arguments& arguments) {
    const auto side = lower(arguments.operands.front());
    if (side != "as" && side != "ue") {
        throw UsageError(
            fmt::format("\"{}\" is not a side. Write `mwispec init as` for a server, or `mwispec init ue` for a phone.",
                        excerpt(side)));
    }
    const std::filesystem::path folder = arguments.operands.size() > 1 ? arguments.operands[1] : "";
    std::error_code error;
    if (!folder.empty()) std::filesystem::create_directories(folder, error);
    if (error) {
        throw UsageError(fmt::format("cannot make the folder {}: {}.", printable(folder.string()), error.message()));
    }
    const auto files = starter_files(side == "as", folder);
    create_all_or_none(files);
    print_next_steps(side == "as", files);
    return 0;
}

const Registered init_command{{
    .name = "init",
    .summary = "Write a commented PICS, PIXIT and upper-tester script to start from",
    .operands = {"as|ue [DIR]", 1, 2},
    .details = "`as` is for testing a voicemail server, and `ue` for testing a phone.\n"
               "DIR is made if need be, and is the current folder by default. No file is ever overwritten.",
    .execute = run_init,
}};

}  // namespace
}  // namespace mwispec::cli
