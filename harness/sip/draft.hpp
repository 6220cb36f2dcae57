#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/sip/net/packet.hpp"
#include "harness/sip/syntax/message.hpp"

namespace mwispec::sip {

enum class Spelling {
    plain,
    unusual  ///< Compact names, folded values, odd letter case and spacing: all legal by RFC 3261 7.3.
};

/// A message being written. No value can break out of its line.
class Draft {
public:
    static Draft request(std::string_view method, std::string_view uri);
    /// Copies what RFC 3261 8.2.6.2 asks for, and marks the top Via with where the request came from.
    static Draft response(const Message& request, const Flow& source, int status, std::string_view to_tag);

    Draft& add(std::string_view name, std::string_view value);
    Draft& add(std::string_view name, Seconds value);
    Draft& add_each(std::string_view name, const std::vector<std::string>& values);
    Draft& add_on_top(std::string_view name, std::string_view value);
    Draft& set_body(std::string_view media_type, std::string body);
    Draft& set_spelling(Spelling spelling);

    const std::string& method() const { return method_; }
    const std::string& uri() const { return uri_; }
    const std::string& body() const { return body_; }
    std::string bytes() const;

private:
    struct Line {
        std::string name;
        std::string value;
    };

    std::string start_line_;
    std::string method_;
    std::string uri_;
    std::vector<Line> headers_;
    std::string body_;
    Spelling spelling_ = Spelling::plain;
};

/// "481 Call/Transaction Does Not Exist".
std::string status_text(int status);
/// "<uri>".
std::string in_brackets(std::string_view uri);

}  // namespace mwispec::sip
