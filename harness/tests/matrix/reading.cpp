#include "harness/tests/matrix/reading.hpp"

#include <algorithm>

#include "harness/base/text.hpp"

namespace mwispec::matrix {
namespace {

std::vector<std::string_view> words_of(std::string_view text) {
    auto words = split(text, ' ');
    std::erase(words, "");
    return words;
}

bool take_prefix(std::string_view& word, std::string_view prefix) {
    if (!word.starts_with(prefix)) return false;
    word.remove_prefix(prefix.size());
    return true;
}

}  // namespace

std::vector<std::string> behaviours_in(const Row& row) {
    const auto words = words_of(row.behaviours);
    return {words.begin(), words.end()};
}

bool has_fault(const Side& side, const Row& row) {
    const auto names = words_of(row.behaviours);
    return std::any_of(side.behaviours.begin(), side.behaviours.end(), [&](const reference::Behaviour& behaviour) {
        return behaviour.kind == reference::Behaviour::Kind::fault &&
               std::count(names.begin(), names.end(), behaviour.name) > 0;
    });
}

std::vector<CaseGlob> globs_in(const Row& row) {
    using result::Suite;
    std::vector<CaseGlob> globs;
    for (auto word : words_of(row.cases)) {
        std::vector suites{Suite::etsi, Suite::extended};
        if (take_prefix(word, "itu:")) suites = {Suite::itu};
        if (take_prefix(word, "3gpp:")) suites = {Suite::tgpp};
        globs.push_back({suites, std::string(word)});
    }
    return globs;
}

std::vector<StatedFinding> findings_in(const Row& row) {
    std::vector<StatedFinding> findings;
    for (auto word : words_of(row.findings)) {
        auto& finding = findings.emplace_back();
        finding.is_demanded = !take_prefix(word, "?");
        if (take_prefix(word, "warning:")) finding.severity = result::Severity::warning;
        if (take_prefix(word, "note:")) finding.severity = result::Severity::note;
        finding.rule = word;
    }
    return findings;
}

}  // namespace mwispec::matrix
