#include <fmt/core.h>

#include <algorithm>

#include "harness/base/text.hpp"
#include "harness/cli/plan_options.hpp"

namespace mwispec::cli {
namespace {

std::string listing_of(const run::CatalogueEntry& entry, const config::Selection& selection,
                       const std::optional<config::Pics>& pics) {
    constexpr std::string_view detail = "                {}\n";
    auto text = fmt::format("  {:<13} {}\n", entry.id, entry.title);
    if (entry.once_per_class) text += fmt::format(detail, "variants: one for each class of the mailbox");
    if (!entry.variants.empty())
        text += fmt::format(detail, "variants: " + join({entry.variants.begin(), entry.variants.end()}, ", "));
    text += fmt::format(detail, printable(selection.expression(entry.suite, entry.id)));
    if (!pics) return text;
    const auto decision = selection.decide(entry.suite, entry.id, *pics);
    return text + fmt::format(detail, (decision.selected ? "selected: " : "not selected: ") + decision.why);
}

int list_cases(const Arguments& arguments) {
    const auto selection = selection_from(arguments);
    const auto pics = arguments.has("pics") ? std::optional{config::load_pics(arguments.value("pics"))} : std::nullopt;
    std::vector<std::string> suites;
    for (const auto suite : suites_from(arguments)) {
        auto& text = suites.emplace_back(fmt::format("Suite {}\n", to_string(suite)));
        for (const auto& entry : run::catalogue()) {
            if (entry.suite == suite) text += listing_of(entry, selection, pics);
        }
    }
    fmt::print("{}", join(suites, "\n"));
    return 0;
}

const Registered list_command({
    .name = "list",
    .summary = "List the cases, and why a PICS selects each or not",
    .options = {{"pics", "FILE", "also say whether this PICS selects each case, and why"},
                suite_option,
                selection_option},
    .details = R"(
  mwispec list --suite all
  mwispec list --pics pics.xml)",
    .execute = list_cases,
});

}  // namespace
}  // namespace mwispec::cli
