#pragma once

// Edits to a message summary. Each keeps Content-Length true.

#include <functional>
#include <string>

#include "harness/reference/common/wire.hpp"

namespace mwispec::reference::as {

/// A body as write_summary() lays it out. Each part is whole lines, with their line ends.
struct BodyParts {
    std::string status;
    std::string account;
    std::string counts;
    std::string blocks;
};

/// Leaves a message that has no body alone.
void edit_body(Wire& wire, const std::function<void(BodyParts&)>& edit);
/// Rewrites each summary line, given its class and its counts, such as "1/0 (0/0)".
void edit_counts(Wire& wire, const std::function<std::string(const std::string&, const std::string&)>& line);

void set_counts(Wire& wire, const std::string& counts);
void set_account(Wire& wire, const std::string& account);
void set_blocks(Wire& wire, const std::string& blocks);
void drop_body(Wire& wire);

}  // namespace mwispec::reference::as
