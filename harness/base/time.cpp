#include "harness/base/time.hpp"

#include <fmt/core.h>

namespace mwispec {

std::string format_duration(Millis duration) {
    const auto millis = duration.count();
    if (millis < 1000) return fmt::format("{} ms", millis);
    const auto tenths = (millis + 50) / 100;
    return tenths % 10 == 0 ? fmt::format("{} s", tenths / 10) : fmt::format("{}.{} s", tenths / 10, tenths % 10);
}

}  // namespace mwispec
