#include "harness/config/pixit/paths.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "harness/base/text.hpp"

namespace mwispec::config {
namespace {

std::string unfitness(const std::filesystem::path& path, std::string_view written, Use use) {
    std::error_code error;
    const auto status = std::filesystem::status(path, error);
    if (status.type() == std::filesystem::file_type::not_found) {
        if (use == Use::execute && written.find(' ') != std::string_view::npos) {
            return "does not exist. It is run without a shell or arguments of its own: put those in a script.";
        }
        return written.starts_with('/') ? "does not exist. Correct the path."
                                        : "does not exist. A relative path starts from the PIXIT's folder.";
    }
    if (error) return fmt::format("cannot be reached: {}.", error.message());
    if (is_directory(status)) return "is a folder. Name a file.";
    if (use == Use::execute) return access(path.c_str(), X_OK) == 0 ? "" : "is not executable. Run chmod +x on it.";
    return access(path.c_str(), R_OK) == 0 ? "" : "cannot be read. Check its permissions.";
}

}  // namespace

std::string read_path(const Values& values, std::string_view name, const std::string& pixit_path, Use use) {
    const auto written = values.text(name);
    if (!written) return {};
    // Only "." is dropped: where ".." leads depends on symbolic links.
    std::filesystem::path path;
    for (const auto& part : std::filesystem::absolute(pixit_path).parent_path() / *written) {
        if (part != ".") path /= part;
    }
    const auto fault = unfitness(path, *written, use);
    if (!fault.empty()) values.reject(name, fmt::format("names {}, which {}", printable(path.string()), fault));
    return path.string();
}

}  // namespace mwispec::config
