#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "harness/config/pics.hpp"

namespace mwispec::config {

struct ItemFacts {
    Item item;
    std::string_view id;
    std::string_view meaning;
    result::Role role;
    std::string_view itu_id;  ///< Its name in Q.4010.2, if it has one.
    bool defaults_to_no = false;
};

inline constexpr std::array<ItemFacts, 12> all_items{{
    {Item::is_ue, "4.5.1/1", "the implementation is a UE", result::Role::ue},
    {Item::is_as, "4.5.1/2", "the implementation is an AS", result::Role::as},
    {Item::ue_uses_account, "4.6.1/1", "the UE subscribes to the account's public service identity", result::Role::ue},
    {Item::as_sends_account, "4.7.1/1", "the AS sends Message-Account", result::Role::as, "3/1"},
    {Item::as_sends_summary_lines, "4.7.1/2", "the AS sends summary lines", result::Role::as, "3/2"},
    {Item::as_sends_message_headers, "4.7.1/3", "the AS sends message headers", result::Role::as, "3/3"},
    {Item::as_sends_urgent_counts, "4.7.1/4", "the AS sends urgent counts", result::Role::as},
    {Item::giba, "A.6a/1", "the UE uses GIBA", result::Role::ue, "", true},
    {Item::ims_security, "A.6a/2", "the UE uses IMS security", result::Role::ue, "", true},
    {Item::gruu, "A.4/53", "the UE uses GRUU", result::Role::ue, "", true},
    {Item::eutran, "A.18/1", "the UE uses E-UTRAN access", result::Role::ue, "", true},
    {Item::nr, "A.18/5", "the UE uses NR access", result::Role::ue, "", true},
}};

const ItemFacts& facts_of(Item item);
/// Reads "4.7.1/1", "PICS 4.7.1/1" and "3/1", in any letter case and spacing.
std::optional<Item> parse_item(std::string_view id);
/// The complaint about an id that parse_item() does not know, with the fix.
std::string unknown_item(std::string_view id);
/// "4.7.1/1 (the AS sends Message-Account)".
std::string describe(Item item);

/// Whether the item holds, by its answer, its default or the role; nothing when the PICS leaves it open.
std::optional<bool> truth_of(Item item, const Pics& pics);
/// "yes", "no", "n/a", "no (default)" or "unanswered".
std::string_view answer_text(Item item, const Pics& pics);

}  // namespace mwispec::config
