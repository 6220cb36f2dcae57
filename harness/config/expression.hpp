#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "harness/config/pics.hpp"

namespace mwispec::config {

inline constexpr std::size_t deepest_expression = 32;

struct Expression {
    enum class Kind { item, negation, all_of, any_of };

    Kind kind = Kind::item;
    Item item = Item::is_ue;
    std::vector<Expression> operands;
};

/// Reads "PICS 4.5.1/2 AND NOT (PICS 4.7.1/1 OR PICS 4.7.1/2)". Throws UsageError, which says what was expected.
Expression parse_expression(std::string_view text);

struct Evaluation {
    std::optional<bool> truth;  ///< Nothing when it depends on an unanswered item.
    std::vector<Item> reasons;  ///< The items that settle it, or the unanswered ones that leave it open.
};

Evaluation evaluate(const Expression& expression, const Pics& pics);

}  // namespace mwispec::config
