#include "harness/sip/net/framer.hpp"

#include <algorithm>
#include <optional>

#include "harness/base/text.hpp"
#include "harness/sip/net/start_line.hpp"

namespace mwispec::sip {
namespace {

/// How far past the size limit the start of the next message is looked for.
constexpr std::size_t frame_look_ahead = 8 * 1024;

struct StreamLine {
    std::string_view text;  ///< Without its line break.
    std::size_t begin = 0;
    std::size_t next = 0;
};

/// Nothing until the line's LF has arrived.
std::optional<StreamLine> stream_line_at(std::string_view bytes, std::size_t begin) {
    const auto end = bytes.find('\n', begin);
    if (end == std::string_view::npos) return std::nullopt;
    auto text = bytes.substr(begin, end - begin);
    if (text.ends_with('\r')) text.remove_suffix(1);
    return StreamLine{text, begin, end + 1};
}

bool continues_header(std::string_view line) {
    return line.starts_with(' ') || line.starts_with('\t');
}

/// The unfolded value of the first header with either name.
std::optional<std::string> head_field(std::string_view head, std::string_view name, std::string_view compact) {
    std::optional<std::string> value;
    for (auto line = stream_line_at(head, 0); line; line = stream_line_at(head, line->next)) {
        if (continues_header(line->text)) {
            if (value) value->append(line->text);
            continue;
        }
        if (value) break;
        const auto colon = line->text.find(':');
        if (colon == std::string_view::npos) continue;
        const auto written = trim(line->text.substr(0, colon));
        if (iequals(written, name) || iequals(written, compact)) value = line->text.substr(colon + 1);
    }
    if (value) return std::string(trim(*value));
    return std::nullopt;
}

enum class Evidence { message, no_message, undecided };

/// A body may quote a start line. It opens a message only if headers follow, Via and CSeq among them.
Evidence evidence_after_start_line(std::string_view bytes, std::size_t from) {
    bool via = false;
    bool cseq = false;
    for (auto line = stream_line_at(bytes, from); line; line = stream_line_at(bytes, line->next)) {
        if (continues_header(line->text)) continue;
        const auto colon = line->text.find(':');
        const auto name = trim(line->text.substr(0, colon));
        if (colon == std::string_view::npos || name.find(' ') != std::string_view::npos) return Evidence::no_message;
        via = via || iequals(name, "via") || iequals(name, "v");
        cseq = cseq || iequals(name, "cseq");
        if (via && cseq) return Evidence::message;
    }
    return Evidence::undecided;
}

struct FrameEnd {
    std::size_t length = 0;
    Framing framing = Framing::whole;
};

struct SwallowedStart {
    std::optional<std::size_t> at;
    bool suspected = false;  ///< Bytes yet to come will tell.
};

SwallowedStart find_swallowed_start(std::string_view bytes, std::size_t body, std::size_t end) {
    for (auto begin = body; begin < end;) {
        const auto line = stream_line_at(bytes, begin);
        if (!line) return {.suspected = may_become_start_line(bytes.substr(begin))};
        const auto offset = find_start_line(line->text);
        if (offset && begin + *offset < end) {
            const auto evidence = evidence_after_start_line(bytes, line->next);
            if (evidence == Evidence::message) return {.at = begin + *offset};
            if (evidence == Evidence::undecided && *offset == 0) return {.suspected = true};
        }
        begin = line->next;
    }
    return {};
}

bool may_carry_sip(const std::optional<std::string>& content_type) {
    const auto type = lower(content_type.value_or(""));
    return type.starts_with("message/") || type.starts_with("multipart/");
}

/// Lines that came with a body and open no message are the rest of that body, whose length was given too small.
/// They are never waited for, so a message that ends where it says is not held up.
std::size_t end_with_overrun(std::string_view bytes, std::size_t stated_end) {
    auto end = stated_end;
    for (auto line = stream_line_at(bytes, end); line; line = stream_line_at(bytes, line->next)) {
        if (const auto offset = find_start_line(line->text)) return *offset == 0 ? end : line->begin + *offset;
        if (upper_case(line->text).find("SIP/") != std::string::npos) return stated_end;
        if (!trim(line->text).empty()) end = line->next;
    }
    return end;
}

std::optional<FrameEnd> find_body_end(std::string_view bytes, std::size_t body, bool more_may_come) {
    const auto head = bytes.substr(0, body);
    const auto length = parse_digits(head_field(head, "content-length", "l").value_or(""));
    const auto type = head_field(head, "content-type", "c");
    if (!length && !type) return FrameEnd{body};

    const bool complete = length && *length <= bytes.size() - body;
    const auto end = complete ? body + *length : bytes.size();
    const bool length_is_trusted = length && may_carry_sip(type) && (complete || more_may_come);
    const auto swallowed = length_is_trusted ? SwallowedStart{} : find_swallowed_start(bytes, body, end);
    if (swallowed.at) return FrameEnd{*swallowed.at, Framing::cut_short};
    if (more_may_come && (swallowed.suspected || !complete)) return std::nullopt;
    if (!complete) return FrameEnd{end, Framing::cut_short};
    return FrameEnd{type ? end_with_overrun(bytes, end) : end};
}

/// `bytes` begin with something other than a line break.
std::optional<FrameEnd> find_frame_end(std::string_view bytes, bool more_may_come) {
    bool is_message = false;
    for (auto line = stream_line_at(bytes, 0); line; line = stream_line_at(bytes, line->next)) {
        if (line->text.empty()) return find_body_end(bytes, line->next, more_may_come);
        const auto offset = find_start_line(line->text);
        if (!offset) continue;
        if (line->begin + *offset == 0) {
            is_message = true;
        } else if (*offset == 0 || !is_message) {  // A header's value may quote a start line.
            return FrameEnd{line->begin + *offset, Framing::cut_short};
        }
    }
    if (more_may_come) return std::nullopt;
    return FrameEnd{bytes.size(), Framing::cut_short};
}

}  // namespace

std::vector<Frame> Framer::feed(std::string_view bytes) {
    buffer_.append(bytes);
    return take_frames(true);
}

std::vector<Frame> Framer::flush() {
    auto frames = take_frames(false);
    buffer_.clear();
    skipping_ = false;
    return frames;
}

std::vector<Frame> Framer::take_frames(bool more_may_come) {
    std::vector<Frame> frames;
    std::string_view rest = buffer_;
    while (true) {
        if (skipping_) skip_oversized(rest);
        if (skipping_) break;
        skip_line_breaks(rest, frames);
        if (rest.empty()) break;

        const auto end = find_frame_end(rest, more_may_come);
        if (!end && rest.size() <= size_limit_ + frame_look_ahead) break;
        if (end && end->length <= size_limit_) {
            frames.push_back({std::string(rest.substr(0, end->length)), end->framing});
        } else {
            frames.push_back({std::string(rest.substr(0, size_limit_)), Framing::oversized});
        }
        skipping_ = !end;
        rest.remove_prefix(end ? end->length : size_limit_);
    }
    buffer_.erase(0, buffer_.size() - rest.size());
    return frames;
}

void Framer::skip_oversized(std::string_view& rest) {
    while (const auto line = stream_line_at(rest, 0)) {
        const auto offset = find_start_line(line->text);
        rest.remove_prefix(offset.value_or(line->next));
        if (offset) {
            skipping_ = false;
            return;
        }
    }
    rest.remove_prefix(rest.size() - std::min(rest.size(), frame_look_ahead));
}

void Framer::skip_line_breaks(std::string_view& rest, std::vector<Frame>& frames) {
    for (; rest.starts_with('\r') || rest.starts_with('\n'); rest.remove_prefix(1)) {
        ping_bytes_ = rest.front() == stream_ping[ping_bytes_] ? ping_bytes_ + 1 : 0;
        if (ping_bytes_ < stream_ping.size()) continue;
        frames.push_back({std::string(stream_ping)});
        ping_bytes_ = 0;
    }
    if (!rest.empty()) ping_bytes_ = 0;
}

}  // namespace mwispec::sip
