#include "harness/tests/support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace mwispec::tests {

namespace fs = std::filesystem;

fs::path source_path(std::string_view relative) {
    return fs::path(MWISPEC_SOURCE_DIR) / relative;
}

fs::path mwispec_program() {
    return fs::path(MWISPEC_BINARY_DIR) / "mwispec";
}

std::string read_file(const fs::path& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + path.string());
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

Scratch::Scratch() {
    auto pattern = (fs::temp_directory_path() / "mwispec-test-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
    path_ = pattern;
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path Scratch::write(std::string_view name, std::string_view content) const {
    auto file = path_ / name;
    fs::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << content;
    return file;
}

fs::path Scratch::write_script(std::string_view name, std::string_view shell_commands) const {
    auto file = write(name, "#!/bin/sh\n" + std::string(shell_commands) + "\n");
    fs::permissions(file, fs::perms::owner_all);
    return file;
}

}  // namespace mwispec::tests
