#include "harness/config/xml/file.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"

namespace mwispec::config {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding) {
    auto* const opened = iconv_open("UTF-8", encoding.c_str());
    if (opened == reinterpret_cast<iconv_t>(-1)) return std::nullopt;
    const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
    std::string text(bytes.size() * 3 + 4, '\0');
    auto* from = const_cast<char*>(bytes.data());
    auto* to = text.data();
    auto unread = bytes.size();
    auto room = text.size();
    if (iconv(converter.get(), &from, &unread, &to, &room) == static_cast<std::size_t>(-1)) return std::nullopt;
    text.resize(text.size() - room);
    return text;
}

/// Known by its byte order mark, or by the zero bytes of the first character, which in XML is ASCII.
std::optional<std::string> wide_encoding(std::string_view bytes) {
    if (bytes.size() < 4) return std::nullopt;
    if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
    if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
    if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return "UTF-16BE";
    if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return "UTF-16LE";
    return std::nullopt;
}

std::string declared_encoding(std::string_view bytes) {
    const auto declaration = trim(bytes.substr(0, bytes.find('>')));
    const auto quote = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (!declaration.starts_with("<?xml") || quote == std::string_view::npos) return {};
    const auto rest = declaration.substr(quote + 1);
    return lower(rest.substr(0, rest.find_first_of("\"'/")));
}

// Editors change the encoding and leave the declaration, so the bytes are believed first.
std::optional<std::string> text_of(std::string_view bytes) {
    if (const auto wide = wide_encoding(bytes)) return to_utf8(bytes, *wide);
    if (auto text = to_utf8(bytes, "UTF-8")) return text;
    if (bytes.starts_with("\xef\xbb\xbf")) bytes.remove_prefix(3);
    const auto declared = declared_encoding(bytes);
    const bool western = declared.empty() || declared == "iso-8859-1" || declared == "latin1";
    if (!western && !declared.starts_with("utf")) {
        if (auto text = to_utf8(bytes, declared)) return text;
    }
    auto text = to_utf8(bytes, "WINDOWS-1252");
    return text ? text : to_utf8(bytes, "ISO-8859-1");
}

std::string with_plain_line_ends(std::string_view text) {
    while (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
    if (text.ends_with('\x1a')) text.remove_suffix(1);
    std::string plain;
    plain.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text.substr(i, 2) != "\r\n") plain += text[i] == '\r' ? '\n' : text[i];
    }
    return plain;
}

std::string sha256_of(std::string_view bytes) {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
    SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
    std::string hex;
    for (const auto byte : digest) hex += fmt::format("{:02x}", byte);
    return hex;
}

[[noreturn]] void refuse_to_read(const std::string& path, int error) {
    throw UsageError(fmt::format("{}: cannot read the file: {}.{}", printable(path),
                                 std::generic_category().message(error),
                                 error == ENOENT ? " Check the path; `mwispec init` writes files to start from." : ""));
}

}  // namespace

std::string read_input(const std::string& path) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
    if (!file) refuse_to_read(path, errno);
    std::string bytes;
    std::array<char, 16384> block{};
    while (bytes.size() <= largest_file && std::feof(file.get()) == 0) {
        const auto count = std::fread(block.data(), 1, block.size(), file.get());
        if (std::ferror(file.get()) != 0) refuse_to_read(path, errno);
        bytes.append(block.data(), count);
    }
    return bytes;
}

result::InputFile decode_input(std::string_view bytes, const std::string& path) {
    if (bytes.size() > largest_file) {
        throw UsageError(fmt::format("{}: the file is larger than the limit of {} MiB. Is it the right file?",
                                     printable(path), largest_file >> 20U));
    }
    const auto decoded = text_of(bytes);
    if (!decoded) {
        throw UsageError(printable(path) + ":1: the file is not text, or is damaged UTF-16. Save it as XML in UTF-8.");
    }
    auto text = with_plain_line_ends(*decoded);
    if (const auto zero = std::find(text.begin(), text.end(), '\0'); zero != text.end()) {
        throw UsageError(
            fmt::format("{}:{}: a zero byte: the file is not text, or is damaged. Save it as XML in UTF-8.",
                        printable(path), std::count(text.begin(), zero, '\n') + 1));
    }
    return {.path = path, .sha256 = sha256_of(bytes), .text = std::move(text)};
}

}  // namespace mwispec::config
