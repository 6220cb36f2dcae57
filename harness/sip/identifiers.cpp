#include "harness/sip/identifiers.hpp"

#include <sys/random.h>

#include <cerrno>
#include <system_error>

namespace mwispec::sip {

std::string random_hex(std::size_t digits) {
    std::string text(digits, '\0');
    if (getrandom(text.data(), digits, 0) != static_cast<ssize_t>(digits)) {
        throw std::system_error(errno, std::generic_category(), "getrandom");
    }
    for (auto& c : text) c = "0123456789abcdef"[static_cast<unsigned char>(c) % 16];
    return text;
}

}  // namespace mwispec::sip
