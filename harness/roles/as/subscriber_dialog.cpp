#include "harness/roles/as/subscriber_dialog.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/base/text.hpp"
#include "harness/roles/core/routine.hpp"

namespace mwispec::roles {
namespace {

using rules::Rule;

constexpr Seconds default_lifetime{3600};

}  // namespace

SubscriberDialog::SubscriberDialog(Access& access, Mailbox& mailbox, SubscribeOptions options)
    : access_(access),
      session_(access.session()),
      mailbox_(mailbox),
      options_(std::move(options)),
      contact_(access.phone_contact(options_.device)),
      dialog_(access.new_dialog(options_.from.empty() ? session_.subscriber().identity : options_.from,
                                options_.to.empty() ? mailbox_uri(session_.subscriber()) : options_.to)) {
    if (!options_.asserted.empty()) access.assert_identity(dialog_, options_.asserted);
}

void SubscriberDialog::fill(sip::Draft& draft) const {
    draft.add("Event", options_.event);
    if (asked_) draft.add("Expires", *asked_);
    if (options_.accept) draft.add("Accept", *options_.accept);
    draft.add("Contact", sip::in_brackets(contact_)).set_spelling(options_.spelling);
}

void SubscriberDialog::send_subscribe(std::optional<Seconds> expires) {
    asked_ = expires;
    awaiting_response_ = true;
    last_subscribe_ = Clock::now();
    exchange_.emplace(access_, dialog_, "SUBSCRIBE", sip::Traffic::foreground,
                      std::bind_front(&SubscriberDialog::fill, this), options_.challenges);
}

const sip::Received& SubscriberDialog::await_response() {
    for (bool lengthened = false;; lengthened = true) {
        const auto& response = exchange_->await_final();
        session_.record().report(rules::check_subscribe_response(last_transaction().request, response.message),
                                 response.trace_index);
        const auto minimum = response.message.seconds("min-expires");
        const bool too_brief = response.message.status() == 423 && minimum && asked_ > Seconds{0} && minimum > asked_;
        if (!too_brief || lengthened) {
            take_response(response);
            return response;
        }
        session_.record().note(fmt::format("asking again, for the {} of Min-Expires", format_duration(*minimum)));
        send_subscribe(minimum);
    }
}

void SubscriberDialog::take_response(const sip::Received& response) {
    awaiting_response_ = false;
    const bool initial = lifetime_.since == TimePoint{};
    const auto earlier = initial ? std::optional<Lifetime>{} : lifetime_;
    if (is_success(response.message)) {
        take_acceptance(response);
    } else if (initial || response.message.status() == 481) {
        standing_ = Standing::over;
    }
    if (initial && !is_success(response.message)) {
        for (; judged_ < notifications_.size(); ++judged_) report_after_end(notifications_[judged_]);
    }
    // One that came before the accepted SUBSCRIBE was sent is for an attempt that got a challenge or a 423.
    for (auto i = judged_; initial && i < notifications_.size(); ++i) {
        if (notifications_[i].arrived() < last_transaction().sent) report_after_end(notifications_[i]);
    }
    judge_waiting(earlier);
}

void SubscriberDialog::take_acceptance(const sip::Received& response) {
    const auto& request = last_transaction().request;
    auto& record = session_.record();
    const bool on_isc = access_.interface() == config::Interface::isc;
    if (on_isc) record.report(rules::check_charging(request, response.message), response.trace_index);
    if (request.to().tag.empty()) {
        if (on_isc) record.report(rules::check_record_route(request, response.message), response.trace_index);
        access_.establish(dialog_, response.message);
    } else {
        dialog_.learn_target(response.message);
        // An AS that takes a refresh has a subscription to end, whatever it said before.
        if (standing_ == Standing::over && asked_ != Seconds{0} && judged_ == notifications_.size()) resume();
    }
    if (standing_ == Standing::requested) standing_ = Standing::live;
    granted_ = response.message.seconds("expires").value_or(asked_.value_or(default_lifetime));
    lifetime_ = {response.at, granted_};
    longest_grant_ = std::max(longest_grant_, granted_);
}

void SubscriberDialog::resume() {
    standing_ = Standing::live;
    options_.answer = NotifyAnswer::accept;
    release_answers();
}

void SubscriberDialog::establish_by_notify() {
    if (standing_ != Standing::requested || notifications_.empty()) return;
    const auto& notify = notifications_.front().message();
    if (notify.from().tag.empty()) return;
    dialog_.remote_tag = notify.from().tag;
    dialog_.remote_cseq = notifications_.back().message().cseq().number;
    dialog_.learn_target(notify);
    dialog_.route_set = sip::uris_of(notify, "record-route");
    judged_ = notifications_.size();
    standing_ = Standing::live;
}

bool SubscriberDialog::has_call_id(const sip::Message& notify) const {
    return iequals(notify.call_id(), dialog_.call_id);
}

bool SubscriberDialog::has_tag(const sip::Message& notify) const {
    return iequals(notify.to().tag, dialog_.local_tag) || iequals(notify.from().tag, dialog_.local_tag);
}

/// UDP may deliver two NOTIFYs in the wrong order. A lower CSeq is put down to that if it fills a gap, or if it is no
/// answer to what has happened since the higher one: neither to a refresh, nor to a change of the mailbox.
bool SubscriberDialog::was_overtaken(const sip::Received& notify) const {
    const auto cseq = notify.message.cseq().number;
    if (notify.flow.protocol != Protocol::udp || notifications_.empty() || !cseq) return false;
    // Nothing follows a final NOTIFY, so nothing can overtake it.
    const auto state = state_of(notify.message);
    if (state == SubscriptionState::terminated) return false;
    // Nor does a subscription go back to pending.
    if (notifications_.back().state() == SubscriptionState::pending && state != SubscriptionState::pending)
        return false;
    const auto cseq_of = [](const Notification& notification) { return notification.message().cseq().number; };
    if (cseq >= cseq_of(notifications_.back())) return false;
    if (std::any_of(notifications_.begin(), notifications_.end(), [&](auto& n) { return cseq_of(n) == cseq; }))
        return false;
    const auto& first = notifications_.front();
    const auto latest = notifications_.back().arrived();
    const bool refreshed = last_subscribe_ > latest && asked_ != Seconds{0};
    const bool tells_change = mailbox_.last_change() > latest && notify.message.body() != first.message().body();
    return cseq > cseq_of(first) || !(refreshed || tells_change);
}

void SubscriberDialog::take_notify(sip::ServerTransaction& transaction) {
    transaction.traffic = sip::Traffic::foreground;
    session_.judge_request(transaction, Weight::decisive);
    if (was_overtaken(transaction.request)) {
        met_disorder_ = true;
        // Without Retry-After the 500 would end the subscription (RFC 3265 3.2.2).
        auto response =
            sip::Draft::response(transaction.request.message, transaction.request.flow, 500, dialog_.local_tag);
        return session_.respond(transaction, response.add("Retry-After", Seconds{1}));
    }

    const Notification notification(session_, mailbox_, transaction);
    if (standing_ == Standing::over || (standing_ == Standing::abandoned && !holds_answers())) {
        session_.respond(transaction, 481);
        if (!awaiting_response_)
            dialog_.remote_cseq = std::max(dialog_.remote_cseq, notification.message().cseq().number);
        if (standing_ == Standing::over) return report_after_end(notification);
        // One that crossed the refusal on the wire is not unwanted: the AS could not know.
        if (notification.arrived() > released_) unwanted_.push_back(notification);
        return;
    }
    notifications_.push_back(notification);
    answer(transaction, notification);
    // Until the response is there, neither the AS's tag nor the lifetime is known.
    if (!awaiting_response_) judge_waiting(std::nullopt);
}

void SubscriberDialog::answer(sip::ServerTransaction& transaction, const Notification& notification) {
    const auto& notify = notification.message();
    const bool matches = notify.call_id() == dialog_.call_id && iequals(notify.to().tag, dialog_.local_tag);
    const bool as_scripted = notification.state() != SubscriptionState::pending && !notification.is_final();
    if (notification.is_final()) standing_ = Standing::over;
    if (matches && (!as_scripted || options_.answer == NotifyAnswer::accept)) {
        return respond(transaction, NotifyAnswer::accept);
    }

    standing_ = Standing::abandoned;
    if (!holds_answers()) first_refused_ = notifications_.size() - 1;
    if (!matches) {
        released_ = Clock::now();
        return respond(transaction, NotifyAnswer::refuse);
    }
    // A refusal waits a moment, so that a NOTIFY sent right behind this one cannot be taken for a reaction to it.
    if (!holds_answers() && options_.answer != NotifyAnswer::ignore) {
        session_.schedule(Clock::now() + session_.timers().t1 / 10, [this] { release_answers(); });
    }
    held_.push_back(&transaction);
}

void SubscriberDialog::release_answers() {
    released_ = Clock::now();
    for (auto* transaction : std::exchange(held_, {})) respond(*transaction, options_.answer);
}

void SubscriberDialog::respond(sip::ServerTransaction& transaction, NotifyAnswer answer) {
    if (answer == NotifyAnswer::ignore) return;
    if (answer == NotifyAnswer::refuse) return session_.respond(transaction, 481);
    const auto& notify = transaction.request.message;
    const bool redirect = answer == NotifyAnswer::redirect;
    auto response = sip::Draft::response(notify, transaction.request.flow, redirect ? 302 : 200, dialog_.local_tag);
    if (!redirect) response.add_each("Record-Route", notify.list("record-route"));
    session_.respond(transaction, response.add("Contact", sip::in_brackets(redirect ? redirect_target() : contact_)));
}

void SubscriberDialog::report_after_end(const Notification& notification) {
    session_.record().report({Rule::notify_after_end, "no NOTIFY, since there is no subscription",
                              "a NOTIFY with " + notification.state_text(), 1},
                             notification.trace_index());
}

void SubscriberDialog::judge_waiting(const std::optional<Lifetime>& earlier) {
    for (; judged_ < notifications_.size(); ++judged_) judge(notifications_[judged_], earlier);
}

rules::DialogExpectation SubscriberDialog::expectation() {
    // Beyond ISC, proxies take their own entries out of Route, and may fork: the first NOTIFY then names the dialog.
    const bool on_isc = access_.interface() == config::Interface::isc;
    return {.call_id = dialog_.call_id,
            .local_uri = dialog_.local_uri,
            .local_tag = dialog_.local_tag,
            .remote_uri = dialog_.remote_uri,
            .remote_tag = on_isc ? dialog_.remote_tag : notifications_.front().message().from().tag,
            .last_cseq = dialog_.remote_cseq,
            .local_targets = {contact_},
            .routes = on_isc ? std::optional{access_.recorded_route()} : std::nullopt};
}

void SubscriberDialog::judge(const Notification& notification, const std::optional<Lifetime>& earlier) {
    const auto& notify = notification.message();
    const auto position = judged_ == 0 ? rules::NotifyPosition::first : rules::NotifyPosition::later;
    auto& record = session_.record();
    record.report(rules::check_in_dialog(notify, expectation()), notification.trace_index());
    record.report(rules::check_notify(last_transaction().request, notify, position), notification.trace_index());
    judge_expires(notification, earlier);
    if (follows_only_pending()) notification.expect_no_header_block();

    dialog_.remote_cseq = std::max(dialog_.remote_cseq, notify.cseq().number);
    if (!dialog_.remote_tag && !notify.from().tag.empty()) dialog_.remote_tag = notify.from().tag;
    dialog_.learn_target(notify);
}

/// Whether the NOTIFY that is being judged is the first to give the state, of a mailbox that has not changed.
bool SubscriberDialog::follows_only_pending() const {
    const auto is_pending = [](const Notification& n) { return n.state() == SubscriptionState::pending; };
    return judged_ > 0 && mailbox_.last_change() < notifications_.front().arrived() &&
           std::all_of(notifications_.begin(), notifications_.begin() + static_cast<std::ptrdiff_t>(judged_),
                       is_pending);
}

/// A NOTIFY may be old when it arrives, after losses. All that is certain is that it was written after its cause.
Seconds SubscriberDialog::most_left_of(const Lifetime& lifetime) const {
    const auto cause = std::max(last_subscribe_, mailbox_.last_change());
    const auto used = std::chrono::floor<Seconds>(cause - lifetime.since) - expires_rounding;
    return lifetime.length - std::clamp(used, Seconds{0}, lifetime.length);
}

void SubscriberDialog::judge_expires(const Notification& notification, const std::optional<Lifetime>& earlier) {
    const auto expires = notification.expires();
    const bool unsubscribing = asked_ == Seconds{0};
    if (!expires || notification.is_final()) return;

    // One that was on its way when Expires 0 was sent still counts down the grant before it.
    const auto limit = unsubscribing ? longest_grant_
                                     : std::max(most_left_of(lifetime_), earlier ? most_left_of(*earlier) : Seconds{0});
    if (*expires > limit) {
        session_.record().report(
            {Rule::notify_lengthens, fmt::format("expires of at most {}, the time left", limit.count()),
             notification.state_text(), notification.state_line()},
            notification.trace_index());
    } else if (!earlier && !unsubscribing && notification.arrived() + *expires + expires_rounding < expiry()) {
        lifetime_ = {notification.arrived(), *expires + Seconds{1}};
    }
}

}  // namespace mwispec::roles
