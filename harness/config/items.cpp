#include "harness/config/items.hpp"

#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/config/xml/lexical.hpp"
#include "harness/config/xml/problems.hpp"

namespace mwispec::config {
namespace {

std::string bare_id(std::string_view id) {
    auto bare = single_spaced(id);
    std::erase(bare, ' ');
    return lower(bare).starts_with("pics") ? bare.substr(4) : bare;
}

}  // namespace

const ItemFacts& facts_of(Item item) {
    return all_items.at(static_cast<std::size_t>(item));
}

std::optional<Item> parse_item(std::string_view id) {
    const auto bare = bare_id(id);
    for (const auto& facts : all_items) {
        if (iequals(bare, facts.id) || (!bare.empty() && bare == facts.itu_id)) return facts.item;
    }
    return std::nullopt;
}

std::string unknown_item(std::string_view id) {
    std::vector<std::string> ids;
    ids.reserve(all_items.size());
    for (const auto& facts : all_items) ids.emplace_back(facts.id);
    return fmt::format("unknown item {}.{} The items are {}.", in_quotes(id), did_you_mean(bare_id(id), ids),
                       join(ids, ", "));
}

std::string describe(Item item) {
    return fmt::format("{} ({})", facts_of(item).id, facts_of(item).meaning);
}

std::optional<bool> truth_of(Item item, const Pics& pics) {
    if (pics.answers.contains(item)) return pics.claims(item);
    if (item == Item::is_ue || item == Item::is_as) return facts_of(item).role == pics.role;
    return facts_of(item).defaults_to_no ? std::optional(false) : std::nullopt;
}

std::string_view answer_text(Item item, const Pics& pics) {
    const auto answer = pics.answers.find(item);
    if (answer != pics.answers.end() && answer->second == Support::not_applicable) return "n/a";
    const auto truth = truth_of(item, pics);
    if (!truth) return "unanswered";
    if (*truth) return "yes";
    return answer == pics.answers.end() ? "no (default)" : "no";
}

}  // namespace mwispec::config
