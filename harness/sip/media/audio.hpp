#pragma once

// The media of a call that leaves a message: PCMU and DTMF, sent and never listened to.

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "harness/base/address.hpp"
#include "harness/base/time.hpp"
#include "harness/sip/net/socket.hpp"

namespace mwispec::sip {

struct AudioTarget {
    Address address;
    bool accepts_pcmu = false;  ///< False too if the answerer will not receive (sendonly, inactive or 0.0.0.0).
    std::uint8_t pcmu_payload_type = 0;
    std::optional<std::uint8_t> telephone_event;  ///< Its payload type.
};

std::string sdp_offer(const Address& rtp);
/// The first audio stream. Nothing if the SDP is unreadable, or that stream is refused or has no usable address.
std::optional<AudioTarget> read_sdp_answer(std::string_view sdp);

class RtpSender {
public:
    /// Binds an even port. Throws UsageError.
    explicit RtpSender(const std::string& local_ip);

    const Address& local() const { return local_; }
    /// Sends a tune for `duration` and then the keys of `dtmf` (0-9, *, #, A-D; any other character is a pause), in
    /// real time. Keys go as RFC 4733 events, or as tones if the answer has no telephone-event. Returns early when
    /// stopped.
    void play(const AudioTarget& target, Millis duration, std::string_view dtmf, const std::stop_token& stop) const;

private:
    Descriptor socket_;
    Address local_;
};

}  // namespace mwispec::sip
