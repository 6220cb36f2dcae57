#include "harness/reference/common/edits.hpp"

#include <algorithm>
#include <cctype>

#include "harness/base/text.hpp"

namespace mwispec::reference {

void change_start_line(Wire& wire, std::string_view from, std::string_view to) {
    wire.start_line = replaced(wire.start_line, from, to);
}

void misstate_length(Wire& wire, int error) {
    wire.set("Content-Length", std::to_string(static_cast<int>(wire.body.size()) + error));
}

void cut_after_headers(Wire& wire) {
    wire.start_line = wire.bytes().substr(0, wire.bytes().find("\r\n\r\n") + 2);
    wire.headers.clear();
    wire.line_end.clear();
}

void set_tag(Wire& wire, std::string_view header, const std::string& tag) {
    wire.remove_parameter(header, "tag");
    wire.append(header, ";tag=" + tag);
}

void set_address(Wire& wire, std::string_view header) {
    const auto value = wire.value(header);
    wire.set(header, "<sip:someone@example.org>" + value.substr(value.find('>') + 1));
}

void keep_first(Wire& wire, std::string_view header) {
    wire.set(header, wire.value(header));
}

void reorder_headers(Wire& wire) {
    std::stable_sort(wire.headers.begin(), wire.headers.end(), [](const std::string& a, const std::string& b) {
        return a.substr(0, a.find(':')) < b.substr(0, b.find(':'));
    });
}

// RFC 3261 19.1.4: escapes, and the letter case of a host, do not tell URIs apart.
std::string respelt(const std::string& text) {
    const auto user = text.find("sip:");
    const auto at = text.find('@');
    if (user == std::string::npos || at == std::string::npos) return text;
    const auto end = std::min(text.find_first_of(";>\r", at), text.size());
    constexpr std::string_view digits = "0123456789ABCDEF";
    const auto first = static_cast<unsigned char>(text[user + 4]);
    if (std::isalnum(first) == 0) return text;
    return text.substr(0, user + 4) + '%' + digits[first / 16] + digits[first % 16] +
           text.substr(user + 5, at - user - 5) + upper_case(text.substr(at, end - at)) + text.substr(end);
}

// nta knows a retransmission by the branch, which it reads from the request's own memory.
void forget_transaction(const sip_t& request) {
    auto* branch = const_cast<char*>(request.sip_via->v_branch);
    if (branch != nullptr && *branch != '\0') branch[std::string_view(branch).size() - 1] = '~';
}

}  // namespace mwispec::reference
