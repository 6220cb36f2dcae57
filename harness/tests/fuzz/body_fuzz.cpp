#include <cstdint>

#include "harness/rules/summary.hpp"
#include "harness/sip/syntax/uri.hpp"
#include "harness/tests/fuzz/invariants.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using mwispec::tests::invariant;
    const std::string_view body(reinterpret_cast<const char*>(data), size);
    const auto [summary, breaches] = mwispec::rules::parse_summary(body);
    mwispec::tests::require_presentable(breaches, body);
    for (const auto& block : summary.blocks) invariant(!block.fields.empty(), "a block has a header");
    if (!breaches.empty()) return 0;
    invariant(mwispec::iequals(body.substr(0, 16), "Messages-Waiting"), "a clean body begins with its status");
    invariant(summary.waiting.has_value(), "a clean body says yes or no");
    invariant(body.ends_with("\r\n") && !body.ends_with("\r\n\r\n"), "a clean body ends in one CRLF");
    invariant(!summary.account || mwispec::sip::parse_uri(*summary.account), "a clean account is a URI");
    return 0;
}
