#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/time.hpp"
#include "harness/sip/syntax/fields.hpp"

namespace mwispec::sip {

struct Header {
    std::string name;   ///< As written.
    std::string key;    ///< The long form of the name, in lower case.
    std::string value;  ///< Unfolded and trimmed.
    std::size_t line = 0;
    bool has_colon = true;
};

enum class MessageKind { request, response, keep_alive, unreadable };

/// Any bytes, read as SIP as far as they go. Nothing is refused, so that a faulty message can be matched to its
/// transaction and then judged. Lines count from 1. Header names match in any letter case and in compact form.
class Message {
public:
    explicit Message(std::string bytes);

    const std::string& bytes() const { return bytes_; }
    MessageKind kind() const { return kind_; }
    bool is_request() const { return kind_ == MessageKind::request; }
    bool is_response() const { return kind_ == MessageKind::response; }

    const std::string& start_line() const { return start_line_; }
    /// 1, unless empty lines come first.
    std::size_t start_line_number() const { return start_line_number_; }
    /// In upper case, whatever was written; empty in a response.
    const std::string& method() const { return method_; }
    const std::string& request_uri() const { return request_uri_; }
    /// 0 in a request, and in a response whose status code is not a number.
    int status() const { return status_; }
    const std::string& reason() const { return reason_; }

    const std::vector<Header>& headers() const { return headers_; }
    /// The first header of that name, or null.
    const Header* find(std::string_view name) const;
    /// Its value, or "".
    std::string_view value(std::string_view name) const;
    /// The elements of all headers of that name, in order.
    std::vector<std::string> list(std::string_view name) const;
    /// Its value in seconds, at most 2^32-1, when it is all digits.
    std::optional<Seconds> seconds(std::string_view name) const;
    std::optional<std::size_t> line_of(std::string_view name) const;

    std::string_view call_id() const { return value("call-id"); }
    const NameAddress& from() const { return from_; }
    const NameAddress& to() const { return to_; }
    const CSeq& cseq() const { return cseq_; }
    const Via& top_via() const { return top_via_; }

    /// What follows the empty line, cut to Content-Length when that is a smaller number.
    std::string_view body() const { return std::string_view(bytes_).substr(body_offset_, body_size_); }
    std::size_t body_line() const { return body_line_; }
    /// All before the body, the empty line included.
    std::string_view head() const { return std::string_view(bytes_).substr(0, body_offset_); }
    bool has_empty_line() const { return has_empty_line_; }

private:
    void read_head();
    void read_start_line();

    std::string bytes_;
    MessageKind kind_ = MessageKind::unreadable;
    std::string start_line_;
    std::size_t start_line_number_ = 1;
    std::string method_;
    std::string request_uri_;
    int status_ = 0;
    std::string reason_;
    std::vector<Header> headers_;
    NameAddress from_;
    NameAddress to_;
    CSeq cseq_;
    Via top_via_;
    std::size_t body_offset_ = 0;
    std::size_t body_size_ = 0;
    std::size_t body_line_ = 0;
    bool has_empty_line_ = false;
};

}  // namespace mwispec::sip
