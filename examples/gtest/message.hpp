#pragma once

#include <map>
#include <string>

namespace toy {

/// A SIP message, read just well enough for this example.
class Message {
public:
    explicit Message(const std::string& text);

    /// "SUBSCRIBE", or "481".
    const std::string& method_or_status() const { return method_or_status_; }
    /// The first value, or nothing.
    std::string operator[](const std::string& header) const;
    /// Every line of a header, under the name `as`.
    std::string copy(const std::string& header, const std::string& as) const;

private:
    std::string method_or_status_;
    std::multimap<std::string, std::string> headers_;
};

/// The URI between angle brackets.
std::string uri_in(const std::string& address);

}  // namespace toy
