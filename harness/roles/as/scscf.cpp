#include "harness/roles/as/scscf.hpp"

#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/roles/core/routine.hpp"

namespace mwispec::roles {

Scscf::Scscf(Lane& lane, result::Case& result)
    : Role(lane, result), access_(session_), registration_(access_), mailbox_(access_, upper_) {
    session_.on_request(std::bind_front(&Scscf::take_request, this));
}

void Scscf::play(Script script, Lane& lane, result::Case& result) {
    Scscf te(lane, result);
    te.attempt([&] {
        te.connect();
        script(te);
    });
    te.postamble();
    te.session_.record().finish();
}

void Scscf::close(Lane& lane) {
    if (lane.publication_tag.empty()) return;
    result::Case unreported;
    Scscf te(lane, unreported);
    const Record::Aside aside(te.session_.record(), result::Phase::postamble);
    te.attempt([&] {
        if (te.access_.interface() == config::Interface::gm) te.registration_.begin();
        te.mailbox_.publisher().withdraw_publication();
    });
    te.postamble();
}

void Scscf::connect() {
    if (access_.interface() == config::Interface::gm) registration_.begin();
}

void Scscf::postamble() {
    upper_.abandon();
    tidy([this] { mailbox_.caller().hang_up(); });
    for (auto& subscription : subscriptions_) tidy([&] { subscription.end(); });
    tidy([this] { mailbox_.publisher().withdraw_description(); });
    tidy([this] { registration_.end(); });
}

MessageClass Scscf::message_class() const {
    return parse_message_class(variant()).value_or(mailbox_.usual_class());
}

Subscription& Scscf::subscribe(const SubscribeOptions& options) {
    if (access_.interface() == config::Interface::gm) registration_.begin(options.device);
    return subscriptions_.emplace_back(access_, mailbox_, options);
}

Subscription& Scscf::established_subscription() {
    const Record::Aside aside(session_.record(), result::Phase::preamble);
    auto& subscription = subscribe();
    subscription.expect_accepted();
    subscription.expect_authorised();
    return subscription;
}

void Scscf::prove_service() {
    const Record::Aside aside(session_.record(), result::Phase::preamble);
    established_subscription().end();
}

const Notification& Scscf::probe_mailbox() {
    const Record::Aside aside(session_.record(), result::Phase::body);
    session_.record().step("a new subscription shows that the deposit took effect");
    auto& subscription = subscribe();
    subscription.expect_accepted();
    return subscription.expect_authorised();
}

void Scscf::prove_deposit(const Notification& before) {
    const auto& after = probe_mailbox();
    for (auto& subscription : subscriptions_) subscription.expect_still_silent();
    if (after.shows_more_than(before)) return;
    inconclusive(
        fmt::format("a new subscription does not show the deposit ({}), so the silence proves nothing; check "
                    "that the upper tester's `clear` and `deposit` work",
                    after.body_text()));
}

Subscription* Scscf::owner_of(const sip::Message& notify) {
    for (const auto matches : {&SubscriberDialog::has_call_id, &SubscriberDialog::has_tag}) {
        for (auto& subscription : subscriptions_) {
            if ((subscription.dialog().*matches)(notify)) return &subscription;
        }
    }
    return nullptr;
}

void Scscf::take_request(sip::ServerTransaction& transaction) {
    const auto& request = transaction.request.message;
    if (mailbox_.caller().take_request(transaction)) return;
    // A request in a subscription's dialog that carries a state is a NOTIFY, however its method is misspelt.
    const bool notify = request.method() == "NOTIFY" || request.find("subscription-state") != nullptr;
    if (auto* subscription = notify ? owner_of(request) : nullptr)
        return subscription->dialog().take_notify(transaction);

    session_.answer_routinely(transaction);
    const bool left_over = session_.is_from_earlier_case(request.call_id());
    if (notify && !left_over && iequals(event_of(request), rules::summary_event)) {
        session_.record().report({rules::Rule::notify_unsolicited, "NOTIFY only in the dialog of a subscription",
                                  "a NOTIFY that matches no SUBSCRIBE", request.line_of("call-id")},
                                 transaction.request.trace_index);
    }
}

}  // namespace mwispec::roles
