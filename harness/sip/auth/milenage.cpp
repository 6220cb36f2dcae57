#include "harness/sip/auth/milenage.hpp"

#include <openssl/evp.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace mwispec::sip {
namespace {

constexpr std::size_t sequence_bytes = 6;

AkaBlock aes_encrypt(const AkaBlock& key, const AkaBlock& block) {
    const std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> cipher(EVP_CIPHER_CTX_new(),
                                                                                 EVP_CIPHER_CTX_free);
    AkaBlock result{};
    int size = 0;
    if (!cipher || EVP_EncryptInit_ex(cipher.get(), EVP_aes_128_ecb(), nullptr, key.data(), nullptr) != 1 ||
        EVP_EncryptUpdate(cipher.get(), result.data(), &size, block.data(), static_cast<int>(block.size())) != 1) {
        throw std::runtime_error("OpenSSL does not offer AES");
    }
    return result;
}

AkaBlock xor_blocks(AkaBlock a, const AkaBlock& b) {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] ^= b[i];
    return a;
}

AkaBlock rotate_block(AkaBlock block, int bits) {
    std::rotate(block.begin(), block.begin() + bits / 8, block.end());
    return block;
}

std::uint64_t read_big_endian(const std::uint8_t* bytes, std::size_t count) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < count; ++i) value = value << 8 | bytes[i];
    return value;
}

void write_big_endian(std::uint8_t* bytes, std::size_t count, std::uint64_t value) {
    for (; count > 0; value >>= 8) bytes[--count] = static_cast<std::uint8_t>(value);
}

}  // namespace

Milenage::Milenage(const AkaKeys& keys, const AkaBlock& rand)
    : k_(keys.k),
      opc_(keys.is_opc ? keys.operator_key : xor_blocks(aes_encrypt(k_, keys.operator_key), keys.operator_key)),
      temp_(aes_encrypt(k_, xor_blocks(rand, opc_))) {}

/// MAC-A, then MAC-S.
AkaBlock Milenage::out1(std::uint64_t sequence, std::uint16_t amf) const {
    AkaBlock in1{};
    write_big_endian(in1.data(), 8, sequence << 16 | amf);
    write_big_endian(&in1[8], 8, sequence << 16 | amf);
    return xor_blocks(aes_encrypt(k_, xor_blocks(temp_, rotate_block(xor_blocks(in1, opc_), 64))), opc_);
}

/// AK, two spare bytes, then RES.
AkaBlock Milenage::out2() const {
    auto input = xor_blocks(temp_, opc_);
    input.back() ^= 1;
    return xor_blocks(aes_encrypt(k_, input), opc_);
}

/// Begins with the AK for resynchronisation.
AkaBlock Milenage::out5() const {
    auto input = rotate_block(xor_blocks(temp_, opc_), 96);
    input.back() ^= 8;
    return xor_blocks(aes_encrypt(k_, input), opc_);
}

AkaResponse Milenage::response() const {
    AkaResponse response{};
    std::copy_n(&out2()[8], response.size(), response.begin());
    return response;
}

AkaBlock Milenage::autn(std::uint64_t sequence, std::uint16_t amf) const {
    AkaBlock token{};
    write_big_endian(token.data(), 8, (sequence ^ read_big_endian(out2().data(), sequence_bytes)) << 16 | amf);
    std::copy_n(out1(sequence, amf).begin(), 8, &token[8]);
    return token;
}

bool Milenage::verifies(const AkaBlock& token) const {
    const auto sequence = read_big_endian(xor_blocks(token, out2()).data(), sequence_bytes);
    return token == autn(sequence, static_cast<std::uint16_t>(read_big_endian(&token[sequence_bytes], 2)));
}

AkaResync Milenage::auts(std::uint64_t sequence) const {
    AkaResync token{};
    write_big_endian(token.data(), sequence_bytes, sequence ^ read_big_endian(out5().data(), sequence_bytes));
    std::copy_n(&out1(sequence, 0)[8], 8, &token[sequence_bytes]);
    return token;
}

std::optional<std::uint64_t> Milenage::read_auts(const AkaResync& token) const {
    const auto sequence =
        read_big_endian(token.data(), sequence_bytes) ^ read_big_endian(out5().data(), sequence_bytes);
    if (token != auts(sequence)) return std::nullopt;
    return sequence;
}

}  // namespace mwispec::sip
