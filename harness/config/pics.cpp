#include "harness/config/pics.hpp"

#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/config/items.hpp"
#include "harness/config/xml/file.hpp"
#include "harness/config/xml/values.hpp"

namespace mwispec::config {
namespace {

std::optional<Support> read_support(const Values& item) {
    const auto written = item.words("support");
    if (!written) return std::nullopt;
    if (const auto answer = parse_yes_no(*written)) return *answer ? Support::yes : Support::no;
    const auto word = lower(*written);
    if (word == "n/a" || word == "na" || word == "n.a." || word == "not applicable" || word == "-") {
        return Support::not_applicable;
    }
    item.reject("support", fmt::format("is {}, which is not one of: yes, no, n/a.{}", in_quotes(*written),
                                       word.size() > 1 ? did_you_mean(word, {"yes", "no", "n/a"}) : ""));
    return std::nullopt;
}

void read_item(const Element& element, Pics& pics, Problems& problems) {
    const Values values(element, problems);
    values.require("id", "4.5.1/2");
    const auto id = values.words("id");
    const auto support = read_support(values);
    if (!id) return;
    const auto item = parse_item(*id);
    if (!item) return problems.add(element.place, unknown_item(*id));
    if (const auto [earlier, is_new] = pics.lines.emplace(*item, element.place.line); !is_new) {
        return problems.add(element.place,
                            fmt::format("item {} is already on line {}. Keep one.", describe(*item), earlier->second));
    }
    if (support) pics.answers[*item] = *support;
}

result::Role role_of(const Pics& pics, const Problems& problems) {
    const bool ue = pics.claims(Item::is_ue);
    const bool as = pics.claims(Item::is_as);
    if (ue && as) {
        problems.raise({pics.lines.at(Item::is_as)},
                       "both 4.5.1/1 (a UE) and 4.5.1/2 (an AS) are claimed, but one run tests one role. "
                       "Answer no to one of them, and keep a second PICS for it.");
    }
    if (!ue && !as) {
        problems.raise({pics.lines.contains(Item::is_as) ? pics.lines.at(Item::is_as) : pics.root_line},
                       "no role is claimed. Write <item id=\"4.5.1/2\" support=\"yes\"/> for an AS, or "
                       "<item id=\"4.5.1/1\" support=\"yes\"/> for a UE.");
    }
    return ue ? result::Role::ue : result::Role::as;
}

}  // namespace

const Shape& pics_shape() {
    static const Shape shape{
        "pics",
        {"version"},
        {{"implementation", {"name", "version", "supplier"}}, {"item", {"id", "support"}, {}, true}}};
    return shape;
}

bool Pics::claims(Item item) const {
    const auto answer = answers.find(item);
    return answer != answers.end() && answer->second == Support::yes;
}

Pics load_pics(const std::string& path) {
    return parse_pics(read_input(path), path);
}

Pics parse_pics(std::string_view bytes, const std::string& path) {
    Problems problems(path);
    Pics pics{.source = decode_input(bytes, path)};
    const auto root = read_document(pics.source.text, pics_shape(), problems).root;

    const Values implementation(root.child("implementation"), problems);
    pics.implementation = implementation.words("name").value_or("");
    pics.version = implementation.words("version").value_or("");
    pics.supplier = implementation.words("supplier").value_or("");

    pics.root_line = root.place.line;
    for (const auto& element : root.children) {
        if (element.name == "item") read_item(element, pics, problems);
    }
    problems.raise_if_any();
    pics.role = role_of(pics, problems);
    return pics;
}

std::vector<result::PicsAnswer> answers_of(const Pics& pics) {
    std::vector<result::PicsAnswer> answers;
    for (const auto& facts : all_items) {
        const bool names_a_role = facts.item == Item::is_ue || facts.item == Item::is_as;
        if (facts.role != pics.role && !names_a_role && !pics.answers.contains(facts.item)) continue;
        answers.push_back({std::string(facts.id),
                           upper_case(facts.meaning.substr(0, 1)).append(facts.meaning.substr(1)),
                           std::string(answer_text(facts.item, pics))});
    }
    return answers;
}

std::vector<std::string> review(const Pics& pics) {
    std::vector<std::string> remarks;
    for (const auto& facts : all_items) {
        if (facts.role == pics.role || !pics.claims(facts.item)) continue;
        remarks.push_back(fmt::format("{} is claimed, but the implementation is {}.", describe(facts.item),
                                      pics.role == result::Role::as ? "an AS" : "a UE"));
    }
    if (pics.claims(Item::as_sends_urgent_counts) && truth_of(Item::as_sends_summary_lines, pics) == false) {
        remarks.push_back(fmt::format("{} is claimed without {}, but urgent counts are part of a summary line.",
                                      describe(Item::as_sends_urgent_counts), describe(Item::as_sends_summary_lines)));
    }
    return remarks;
}

}  // namespace mwispec::config
