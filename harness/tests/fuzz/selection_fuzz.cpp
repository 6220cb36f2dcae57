#include <cstdint>

#include "harness/base/error.hpp"
#include "harness/config/expression.hpp"
#include "harness/config/items.hpp"
#include "harness/tests/fuzz/invariants.hpp"

namespace {

using namespace mwispec;
using tests::invariant;

config::Pics with_the_rest_answered(config::Pics pics, config::Support support) {
    for (const auto& facts : config::all_items) {
        if (!config::truth_of(facts.item, pics)) pics.answers[facts.item] = support;
    }
    return pics;
}

void require_sound(const config::Expression& expression) {
    config::Pics partial;
    partial.answers = {{config::Item::is_as, config::Support::yes},
                       {config::Item::as_sends_account, config::Support::no}};
    const auto open = config::evaluate(expression, partial);
    invariant(!open.reasons.empty(), "a decision has a reason");
    for (const auto support : {config::Support::yes, config::Support::no}) {
        const auto settled = config::evaluate(expression, with_the_rest_answered(partial, support)).truth;
        invariant(settled.has_value(), "a complete PICS decides");
        invariant(!open.truth.has_value() || open.truth == settled, "an unanswered item is never guessed");
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        require_sound(config::parse_expression({reinterpret_cast<const char*>(data), size}));
    } catch (const UsageError& error) {
        const std::string_view text = error.what();
        invariant(printable(text) == text, "a refusal is inert text");
        invariant(!text.empty() && text.size() < 1000, "a refusal is short");
    }
    return 0;
}
