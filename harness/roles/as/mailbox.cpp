#include "harness/roles/as/mailbox.hpp"

#include <algorithm>

namespace mwispec::roles {

using config::DriverKind;
using upper::Action;

Mailbox::Mailbox(Access& access, UpperTester& upper)
    : session_(access.session()), upper_(upper), publisher_(access), caller_(access) {}

MessageClass Mailbox::usual_class() const {
    const auto& classes = session_.pixit().mailbox.classes;
    return std::count(classes.begin(), classes.end(), MessageClass::voice) > 0 ? MessageClass::voice : classes.front();
}

void Mailbox::start_empty() {
    const Record::Aside aside(session_.record(), result::Phase::preamble);
    try_to_clear();
}

void Mailbox::start_with(Deposit deposit) {
    const Record::Aside aside(session_.record(), result::Phase::preamble);
    try_to_clear();
    first_deposit_ = try_to_deposit(deposit);
    // A server files a recording only after the call has ended.
    if (driver() == DriverKind::call && !messages_.empty()) session_.settle();
}

void Mailbox::clear() {
    upper_.require(Action::clear, try_to_clear());
}

void Mailbox::deposit(Deposit deposit) {
    upper_.require(Action::deposit, try_to_deposit(deposit));
}

void Mailbox::require_deposit() {
    if (messages_.empty()) upper_.require(Action::deposit, first_deposit_);
}

upper::Outcome Mailbox::try_to_clear() {
    session_.record().step("empty the mailbox");
    last_change_ = Clock::now();
    const upper::Request request{.action = Action::clear};
    auto outcome = driver() == DriverKind::publish ? act_over_sip(request, [this] { publisher_.publish({}); })
                                                   : upper_.perform(request);
    if (outcome.status == upper::Status::done) {
        cleared_ = true;
        messages_.clear();
    }
    return outcome;
}

upper::Outcome Mailbox::try_to_deposit(Deposit deposit) {
    deposit.message_class = deposit.message_class.value_or(usual_class());
    const upper::Request request{
        .action = Action::deposit, .message_class = *deposit.message_class, .urgent = deposit.urgent};
    session_.record().step(label_of(request));
    last_change_ = Clock::now();
    if (messages_.empty()) filled_since_ = last_change_;

    auto messages = messages_;
    messages.push_back(deposit);
    upper::Outcome outcome;
    if (driver() == DriverKind::publish) {
        outcome = act_over_sip(request, [&] { publisher_.publish(messages); });
    } else if (driver() != DriverKind::call) {
        outcome = upper_.perform(request);
    } else if (deposit.message_class == MessageClass::voice) {
        outcome = act_over_sip(request, [&] { caller_.leave_message(deposit); });
    } else {
        outcome = {upper::Status::unsupported, "a call leaves only voice messages"};
    }
    if (outcome.status == upper::Status::done) messages_ = std::move(messages);
    return outcome;
}

upper::Outcome Mailbox::act_over_sip(const upper::Request& request, const std::function<void()>& act) {
    auto& record = session_.record();
    const auto event = record.log({.kind = result::EventKind::action, .label = label_of(request)}, Clock::now());
    act();
    record.end_event(event, Clock::now());
    return {};
}

}  // namespace mwispec::roles
