#include <cstdint>

#include "harness/config/duration.hpp"
#include "harness/tests/fuzz/invariants.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mwispec;
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    const auto duration = config::parse_duration(text);
    if (!duration) return 0;
    tests::invariant(*duration >= Millis{0} && *duration <= Seconds{0xffff'ffff}, "a duration is within its bounds");
    tests::invariant(text.find_first_of("0123456789") != std::string_view::npos, "a duration has a digit");
    tests::invariant(text.find('-') == std::string_view::npos, "a sign is never dropped");
    tests::invariant(config::parse_duration(config::write_duration(*duration)) == duration, "it reads back as written");
    return 0;
}
