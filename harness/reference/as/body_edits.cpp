#include "harness/reference/as/body_edits.hpp"

#include "harness/base/text.hpp"

namespace mwispec::reference::as {

void edit_body(Wire& wire, const std::function<void(BodyParts&)>& edit) {
    if (wire.body.empty()) return;
    BodyParts parts;
    for (const auto piece : split(std::string_view(wire.body).substr(0, wire.body.size() - 1), '\n')) {
        auto* part = &parts.counts;
        if (piece.starts_with("Messages-Waiting")) part = &parts.status;
        if (piece.starts_with("Message-Account")) part = &parts.account;
        if (trim(piece).empty() || !parts.blocks.empty()) part = &parts.blocks;
        part->append(piece).append("\n");
    }
    edit(parts);
    wire.set_body(parts.status + parts.account + parts.counts + parts.blocks);
}

void edit_counts(Wire& wire, const std::function<std::string(const std::string&, const std::string&)>& line) {
    edit_body(wire, [&line](BodyParts& parts) {
        std::string lines;
        for (const auto old_line : split(parts.counts, '\n')) {
            const auto colon = old_line.find(':');
            if (colon == std::string_view::npos) continue;
            lines +=
                line(std::string(old_line.substr(0, colon)), std::string(trim(old_line.substr(colon + 1)))) + "\r\n";
        }
        parts.counts = lines;
    });
}

void set_counts(Wire& wire, const std::string& counts) {
    edit_counts(wire, [&counts](const std::string& name, const std::string&) { return name + ": " + counts; });
}

void set_account(Wire& wire, const std::string& account) {
    edit_body(wire, [&account](BodyParts& parts) { parts.account = "Message-Account: " + account + "\r\n"; });
}

void set_blocks(Wire& wire, const std::string& blocks) {
    edit_body(wire, [&blocks](BodyParts& parts) { parts.blocks = blocks; });
}

void drop_body(Wire& wire) {
    wire.set_body({});
    wire.remove("Content-Type");
}

}  // namespace mwispec::reference::as
