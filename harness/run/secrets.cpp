#include "harness/run/secrets.hpp"

#include <algorithm>

namespace mwispec::run {

Secrets::Secrets(const config::Pixit& pixit) : secrets_(pixit.secrets) {
    // The longest first, or one that begins another would leave the rest of that one to be read.
    std::sort(secrets_.begin(), secrets_.end(),
              [](auto& a, auto& b) { return a.size() != b.size() ? a.size() > b.size() : a < b; });
    secrets_.erase(std::unique(secrets_.begin(), secrets_.end()), secrets_.end());
    std::erase(secrets_, "");
}

void Secrets::mask(std::string& text, Source source) const {
    constexpr std::size_t shortest_on_wire = 6;
    for (const auto& secret : secrets_) {
        if (source == Source::wire && secret.size() < shortest_on_wire) return;
        for (auto at = text.find(secret); at != std::string::npos; at = text.find(secret, at + secret.size())) {
            text.replace(at, secret.size(), secret.size(), '*');
        }
    }
}

void Secrets::mask(result::Event& event) const {
    const bool message = event.kind == result::EventKind::sent || event.kind == result::EventKind::received;
    mask(event.bytes, message ? Source::wire : Source::upper_tester);
    mask(event.label, event.kind == result::EventKind::note ? Source::upper_tester : Source::wire);
}

void Secrets::mask(result::Case& test) const {
    mask(test.reason, test.verdict == result::Verdict::inconc ? Source::upper_tester : Source::wire);
    for (auto& event : test.events) mask(event);
    for (auto& finding : test.findings) {
        mask(finding.expected, Source::wire);
        mask(finding.actual, Source::wire);
    }
}

}  // namespace mwispec::run
