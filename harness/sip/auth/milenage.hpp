#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "harness/sip/auth/credentials.hpp"

namespace mwispec::sip {

using AkaResponse = std::array<std::uint8_t, 8>;
using AkaResync = std::array<std::uint8_t, 14>;

/// The Milenage functions of TS 35.206 for one RAND, as the tokens of TS 33.102 6.3 use them.
/// Sequence numbers have 48 bits.
class Milenage {
public:
    Milenage(const AkaKeys& keys, const AkaBlock& rand);

    /// RES.
    AkaResponse response() const;
    AkaBlock autn(std::uint64_t sequence, std::uint16_t amf) const;
    /// Whether the MAC shows that a holder of the keys made this AUTN.
    bool verifies(const AkaBlock& token) const;
    AkaResync auts(std::uint64_t sequence) const;
    /// The client's sequence number, if the MAC is right.
    std::optional<std::uint64_t> read_auts(const AkaResync& token) const;

private:
    AkaBlock out1(std::uint64_t sequence, std::uint16_t amf) const;
    AkaBlock out2() const;
    AkaBlock out5() const;

    AkaBlock k_;
    AkaBlock opc_;
    AkaBlock temp_;
};

}  // namespace mwispec::sip
