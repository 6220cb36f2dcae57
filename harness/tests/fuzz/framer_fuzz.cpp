#include <cstdint>
#include <cstdlib>

#include "harness/sip/net/framer.hpp"

// The first byte is the size of the pieces in which the rest arrives.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mwispec::sip;
    if (size == 0) return 0;
    constexpr std::size_t limit = 1024;
    const std::string_view stream(reinterpret_cast<const char*>(data) + 1, size - 1);
    const std::size_t piece = data[0] + 1U;

    // Frames must come in order, and nothing may vanish but line breaks and the tail of an oversized frame.
    std::string_view unseen = stream;
    bool skipped = false;
    const auto check = [&](const std::vector<Frame>& frames) {
        for (const auto& frame : frames) {
            if (frame.bytes == stream_ping) continue;
            const auto at = unseen.find(frame.bytes);
            if (frame.bytes.empty() || frame.bytes.size() > limit || at == std::string_view::npos) std::abort();
            if (!skipped && at != unseen.find_first_not_of("\r\n")) std::abort();
            unseen.remove_prefix(at + frame.bytes.size());
            skipped = skipped || frame.framing == Framing::oversized;
        }
    };
    Framer framer(limit);
    for (std::size_t at = 0; at < stream.size(); at += piece) check(framer.feed(stream.substr(at, piece)));
    check(framer.flush());
    if (framer.inside_frame() || (!skipped && unseen.find_first_not_of("\r\n") != std::string_view::npos)) std::abort();
    return 0;
}
