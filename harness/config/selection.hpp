#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/config/pics.hpp"
#include "harness/result/result.hpp"

namespace mwispec::config {

struct Decision {
    bool selected = false;
    std::string why;  ///< "4.5.1/2 is yes and 4.7.1/1 is yes", "4.7.1/1 (the AS sends Message-Account) is no".
};

/// The selection expression of every case.
class Selection {
public:
    /// pics/selection.xml, as built into the program.
    static Selection built_in();
    /// Throws UsageError, also for a case that the built-in selection does not know.
    static Selection load(const std::string& path);

    /// The cases of a suite that have an expression, sorted.
    std::vector<std::string> ids(result::Suite suite) const;
    /// Throws UsageError when the file has no expression for the case.
    const std::string& expression(result::Suite suite, std::string_view id) const;
    /// Throws UsageError when an unanswered item decides the outcome.
    Decision decide(result::Suite suite, std::string_view id, const Pics& pics) const;
    /// Nothing for the built-in selection.
    const std::optional<result::InputFile>& source() const;

private:
    struct Table;
    explicit Selection(std::shared_ptr<const Table> table) : table_(std::move(table)) {}

    std::shared_ptr<const Table> table_;
};

}  // namespace mwispec::config
