#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "harness/result/result.hpp"

namespace mwispec::config {

enum class Item {
    is_ue,
    is_as,
    ue_uses_account,
    as_sends_account,
    as_sends_summary_lines,
    as_sends_message_headers,
    as_sends_urgent_counts,
    giba,
    ims_security,
    gruu,
    eutran,
    nr
};

enum class Support { yes, no, not_applicable };

struct Pics {
    std::string implementation;
    std::string version;
    std::string supplier;
    std::map<Item, Support> answers;
    result::Role role = result::Role::as;
    result::InputFile source;
    std::size_t root_line = 1;
    std::map<Item, std::size_t> lines;  ///< Of the items that the file lists, answered or not.

    /// Answered "yes".
    bool claims(Item item) const;
};

/// Throws UsageError, which names the file, the line and the fix.
Pics load_pics(const std::string& path);
Pics parse_pics(std::string_view bytes, const std::string& path);

std::vector<result::PicsAnswer> answers_of(const Pics& pics);
/// The static conformance review: answers that do not fit together, such as an AS item claimed for a UE.
std::vector<std::string> review(const Pics& pics);

}  // namespace mwispec::config
