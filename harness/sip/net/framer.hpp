#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/sip/net/packet.hpp"

namespace mwispec::sip {

/// The keep-alive of RFC 5626 3.5.1. The framer hands it over as a frame of its own.
inline constexpr std::string_view stream_ping = "\r\n\r\n";

struct Frame {
    std::string bytes;
    Framing framing = Framing::whole;

    bool operator==(const Frame&) const = default;
};

/// Cuts a stream into messages by Content-Length. Many cases share one connection, so where a length is wrong or
/// missing it finds the next start line, and only the faulty message suffers.
class Framer {
public:
    explicit Framer(std::size_t size_limit = max_message_size) : size_limit_(size_limit) {}

    std::vector<Frame> feed(std::string_view bytes);
    /// Gives up waiting, because the stream has stalled or ended. Feeding may go on afterwards.
    std::vector<Frame> flush();
    bool inside_frame() const { return skipping_ || !buffer_.empty(); }

private:
    std::vector<Frame> take_frames(bool more_may_come);
    void skip_oversized(std::string_view& rest);
    void skip_line_breaks(std::string_view& rest, std::vector<Frame>& frames);

    std::size_t size_limit_;
    std::string buffer_;
    std::size_t ping_bytes_ = 0;
    bool skipping_ = false;
};

}  // namespace mwispec::sip
