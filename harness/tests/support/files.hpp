#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace mwispec::tests {

std::filesystem::path source_path(std::string_view relative);
std::filesystem::path mwispec_program();
std::string read_file(const std::filesystem::path& path);

/// A folder of the test's own, removed with the object.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path write(std::string_view name, std::string_view content) const;
    std::filesystem::path write_script(std::string_view name, std::string_view shell_commands) const;

private:
    std::filesystem::path path_;
};

}  // namespace mwispec::tests
