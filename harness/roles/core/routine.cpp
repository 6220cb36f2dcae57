#include "harness/roles/core/routine.hpp"

#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/rules/summary.hpp"

namespace mwispec::roles {
namespace {

int routine_status(const sip::Message& request) {
    const auto& method = request.method();
    if (method == "OPTIONS") return 200;
    if (method == "NOTIFY" || method == "CANCEL" || method == "BYE") return 481;
    if (method == "REGISTER") return request.seconds("expires") == Seconds{0} ? 200 : 480;
    if (!request.to().tag.empty()) return 481;
    if (method == "PUBLISH") return 489;
    if (method == "SUBSCRIBE") return event_of(request) == "message-summary" ? 480 : 489;
    return method == "INVITE" ? 480 : 405;
}

}  // namespace

std::optional<sip::Draft> routine_answer(const sip::Received& request, std::string_view to_tag) {
    if (request.message.method() == "ACK") return std::nullopt;
    const int status = routine_status(request.message);
    auto draft = sip::Draft::response(request.message, request.flow, status, to_tag);
    if (status == 405 || request.message.method() == "OPTIONS") {
        draft.add("Allow", "OPTIONS, REGISTER, SUBSCRIBE, NOTIFY");
    }
    if (status == 489) draft.add("Allow-Events", "message-summary, reg");
    return draft;
}

std::string label_of(const sip::Message& message) {
    if (message.is_request()) {
        const auto method = excerpt(message.method(), 20);
        const auto event = event_of(message);
        return event.empty() || event == rules::summary_event ? method
                                                              : fmt::format("{} ({})", method, excerpt(event, 30));
    }
    if (message.is_response()) return fmt::format("{} ({})", status_of(message), excerpt(message.cseq().method, 20));
    return message.kind() == sip::MessageKind::keep_alive ? "keep-alive" : "not SIP";
}

std::string status_of(const sip::Message& response) {
    if (response.status() == 0) return excerpt(response.start_line(), 60);
    return std::string(trim(fmt::format("{} {}", response.status(), excerpt(response.reason(), 60))));
}

bool is_success(const sip::Message& response) {
    return response.status() / 100 == 2;
}

std::string event_of(const sip::Message& request) {
    return sip::read_keyword(request.value("event")).value;
}

result::Event trace_event(result::EventKind kind, const sip::Message& message, const sip::Flow& flow) {
    return {.kind = kind,
            .label = label_of(message),
            .bytes = message.bytes(),
            .protocol = flow.protocol,
            .local = flow.local,
            .remote = flow.remote};
}

std::string span_between(TimePoint from, TimePoint to) {
    return format_duration(std::chrono::duration_cast<Millis>(to > from ? to - from : from - to));
}

}  // namespace mwispec::roles
