#pragma once

#include <string>
#include <vector>

#include "harness/config/pixit.hpp"
#include "harness/result/result.hpp"

namespace mwispec::run {

/// Takes passwords and keys out of what a peer or an upper tester said. Asterisks of the same length stand in for
/// them, so that a message's Content-Length and line numbers still hold.
class Secrets {
public:
    explicit Secrets(const config::Pixit& pixit);

    void mask(result::Case& test) const;
    void mask(result::Event& event) const;

private:
    /// A short secret turns up by chance in a message's tags and numbers, where masking would only point to it.
    enum class Source { wire, upper_tester };

    void mask(std::string& text, Source source) const;

    std::vector<std::string> secrets_;
};

}  // namespace mwispec::run
