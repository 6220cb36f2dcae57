#include "harness/embedding/object_driver.hpp"

namespace mwispec::embedding {

upper::Outcome ObjectDriver::perform(const upper::Request& request) {
    const auto deadline = Clock::now() + request.time_limit;
    try {
        auto shown = call(request);
        if (Clock::now() <= deadline) return {upper::Status::done, std::move(shown)};
        return {upper::Status::failed, "it took longer than timers.action, " + format_duration(request.time_limit)};
    } catch (const Unsupported& refusal) {
        return {upper::Status::unsupported, refusal.what()};
    }
}

std::string ObjectDriver::call(const upper::Request& request) {
    const Context context{.case_name = request.case_name,
                          .identity = request.identity,
                          .account = request.account,
                          .tester_host = request.tester.ip,
                          .tester_port = request.tester.port,
                          .transport = std::string(to_string(request.protocol))};
    switch (request.action) {
        case upper::Action::clear:
            object_.clear(context);
            break;
        case upper::Action::deposit:
            object_.deposit(context, {std::string(to_string(request.message_class)), request.urgent});
            break;
        case upper::Action::reset:
            object_.reset(context);
            break;
        case upper::Action::subscribe:
            object_.subscribe(context);
            break;
        case upper::Action::unsubscribe:
            object_.unsubscribe(context);
            break;
        case upper::Action::indication:
            return object_.indication(context);
    }
    return {};
}

}  // namespace mwispec::embedding
