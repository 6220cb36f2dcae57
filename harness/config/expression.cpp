#include "harness/config/expression.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"
#include "harness/config/items.hpp"
#include "harness/config/xml/lexical.hpp"
#include "harness/config/xml/problems.hpp"

namespace mwispec::config {
namespace {

using Kind = Expression::Kind;

class ExpressionParser {
public:
    explicit ExpressionParser(std::string_view text) : rest_(text) {}

    Expression parse() {
        auto expression = series(Kind::any_of, 0);
        if (!next().empty()) refuse("AND, OR or the end");
        return expression;
    }

private:
    std::string_view next() const { return rest_.substr(0, std::max<std::size_t>(rest_.find_first_of(" ()"), 1)); }

    bool take(std::string_view word) {
        if (!iequals(next(), word)) return false;
        rest_ = trim(rest_.substr(word.size()));
        return true;
    }

    [[noreturn]] void refuse(std::string_view expected) const {
        throw UsageError(
            fmt::format("expected {}, but found {}.", expected, rest_.empty() ? "nothing" : in_quotes(next())));
    }

    Expression series(Kind kind, std::size_t depth) {
        Expression whole{.kind = kind};
        do {
            whole.operands.push_back(kind == Kind::any_of ? series(Kind::all_of, depth) : operand(depth));
        } while (take(kind == Kind::any_of ? "OR" : "AND"));
        if (whole.operands.size() == 1) return std::move(whole.operands.front());
        return whole;
    }

    Expression operand(std::size_t depth) {
        if (depth > deepest_expression) {
            throw UsageError(fmt::format("it is nested deeper than the limit of {}. Simplify it.", deepest_expression));
        }
        if (take("NOT")) {
            Expression negation{.kind = Kind::negation};
            negation.operands.push_back(operand(depth + 1));
            return negation;
        }
        if (!take("(")) return item();
        auto inner = series(Kind::any_of, depth + 1);
        if (!take(")")) refuse("AND, OR or \")\"");
        return inner;
    }

    Expression item() {
        take("PICS");
        const auto id = next();
        if (id.find('/') == std::string_view::npos) refuse("an item such as PICS 4.5.1/2");
        const auto known = parse_item(id);
        if (!known) throw UsageError(unknown_item(id));
        take(id);
        return {.item = *known};
    }

    std::string_view rest_;
};

void add_reasons(std::vector<Item>& reasons, const std::vector<Item>& more) {
    for (const auto item : more) {
        if (std::find(reasons.begin(), reasons.end(), item) == reasons.end()) reasons.push_back(item);
    }
}

/// One operand with the `decisive` value settles the series, whatever is unanswered in the others.
Evaluation evaluate_series(const Expression& series, bool decisive, const Pics& pics) {
    Evaluation settled{.truth = !decisive};
    Evaluation open;
    for (const auto& operand : series.operands) {
        auto part = evaluate(operand, pics);
        if (part.truth == decisive) return part;
        add_reasons(part.truth.has_value() ? settled.reasons : open.reasons, part.reasons);
    }
    return open.reasons.empty() ? settled : open;
}

}  // namespace

Expression parse_expression(std::string_view text) {
    const auto spaced = single_spaced(text);
    return ExpressionParser(spaced).parse();
}

Evaluation evaluate(const Expression& expression, const Pics& pics) {
    if (expression.kind == Kind::item) return {truth_of(expression.item, pics), {expression.item}};
    if (expression.kind != Kind::negation) return evaluate_series(expression, expression.kind == Kind::any_of, pics);
    auto inner = evaluate(expression.operands.front(), pics);
    if (inner.truth.has_value()) inner.truth = !*inner.truth;
    return inner;
}

}  // namespace mwispec::config
