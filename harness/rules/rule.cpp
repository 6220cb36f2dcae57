#include "harness/rules/rule.hpp"

namespace mwispec::rules {

const std::vector<RuleInfo>& all_rules() {
    static const std::vector<RuleInfo> table{
#define MWISPEC_RULE(name, id, level, ...) {Rule::name, id, Level::level, __VA_ARGS__},
#include "harness/rules/tables/all.inc"
#undef MWISPEC_RULE
    };
    return table;
}

const RuleInfo& describe(Rule rule) {
    return all_rules().at(static_cast<std::size_t>(rule));
}

}  // namespace mwispec::rules
