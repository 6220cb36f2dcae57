#pragma once

// How mwispec knows its own files. Each says near its start that mwispec wrote it, and under which name, so no list
// of files can go astray, and a copy that a user keeps under another name is safe.

#include <string>
#include <string_view>

namespace mwispec::reports {

inline constexpr std::string_view results_name = "results.json";
inline constexpr std::string_view junit_name = "junit.xml";
inline constexpr std::string_view html_name = "report.html";
inline constexpr std::string_view traces_name = "traces";
inline constexpr std::string_view allure_name = "allure-results";

/// A signature must end within this many bytes of the start of its file.
inline constexpr std::size_t signature_reach = 512;

inline std::string signature_of(std::string_view file_name) {
    return "Written by mwispec as (" + std::string(file_name) + ")";
}

}  // namespace mwispec::reports
