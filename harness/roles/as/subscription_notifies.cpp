// The steps that wait for a NOTIFY.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/base/text.hpp"
#include "harness/roles/as/subscription.hpp"
#include "harness/roles/core/routine.hpp"
#include "harness/roles/core/switchboard.hpp"

namespace mwispec::roles {

using rules::Rule;
using State = SubscriptionState;

const Notification* Subscription::await(const std::string& what, Millis limit, const Wanted& wanted) {
    const auto& all = dialog_.notifications();
    const Notification* found = nullptr;
    session_.wait(what, Clock::now() + limit, [&] {
        while (found == nullptr && next_ < all.size()) {
            if (wanted(all[next_++])) found = &all[next_ - 1];
        }
        return found != nullptr || dialog_.standing() != SubscriberDialog::Standing::live;
    });
    if (dialog_.refusal_is_due()) session_.wait("", std::nullopt, [this] { return !dialog_.refusal_is_due(); });
    if (found != nullptr) session_.record().claim(found->trace_index());
    return found;
}

const Notification& Subscription::expect_notify() {
    session_.record().step("NOTIFY after " + request_name_);
    const auto limit = session_.timers().response;
    const auto follows_request = [this](const Notification& n) {
        return n.arrived() >= dialog_.last_transaction().sent;
    };
    if (const auto* notification = await("the NOTIFY", limit, follows_request)) return *notification;

    require_not_ended();
    session_.blame_unreadable_bytes(requested_);
    access_.require_alive();
    const auto hint = dialog_.notifications().empty()
                          ? fmt::format("check that the server can reach the tester at {}{}",
                                        to_string(session_.switchboard().advertised()),
                                        session_.pixit().iut.transport == Protocol::udp
                                            ? ""
                                            : "; if it never opens a connection, set tester.advertise-connection-port")
                          : "";
    session_.record().stop({Rule::notify_missing,
                            fmt::format("a NOTIFY in the dialog within {}", format_duration(limit)),
                            "none",
                            {},
                            hint},
                           response_->trace_index);
}

const Notification* Subscription::await_end_of_pending() {
    return await("the subscription to be authorised", session_.timers().state_change,
                 [](const Notification& n) { return n.state() != State::pending; });
}

void Subscription::expect_notify_of_state() {
    if (expect_notify().state() == State::pending) await_end_of_pending();
}

const Notification& Subscription::await_decision() {
    auto& record = session_.record();
    const auto* decided = &expect_notify();
    was_pending_ = decided->state() == State::pending;
    if (was_pending_) decided = await_end_of_pending();
    if (decided == nullptr) {
        require_order();
        record.inconclusive(
            fmt::format("the subscription stayed pending for {}; authorise the subscriber on the server",
                        format_duration(session_.timers().state_change)));
    }
    const bool has_time_left = decided->arrived() + expires_rounding < requested_ + dialog_.granted();
    if (decided->state() == State::active && decided->expires() == Seconds{0} && has_time_left) {
        record.inconclusive(
            fmt::format("the NOTIFY cut the {} that were granted down to nothing ({}); let the server "
                        "keep the subscription",
                        format_duration(dialog_.granted()), decided->state_text()));
    }
    return *decided;
}

const Notification& Subscription::expect_authorised() {
    const auto& notification = await_decision();
    if (!notification.is_final()) return notification;
    session_.record().inconclusive(
        fmt::format("the server ended the subscription at once ({}); check that the subscriber is authorised",
                    notification.state_text()));
}

const Notification& Subscription::expect_active() {
    const auto& notification = await_decision();
    if (!notification.is_final()) return notification;
    if (was_pending_) {
        session_.record().inconclusive(
            fmt::format("the pending subscription was not authorised ({}); authorise the "
                        "subscriber on the server",
                        notification.state_text()));
    }
    session_.record().stop(
        {Rule::notify_not_active, "Subscription-State: active", notification.state_text(), notification.state_line()},
        notification.trace_index());
}

const Notification& Subscription::expect_terminated() {
    const auto& first = expect_notify();
    // A NOTIFY that was already on its way may come before the final one.
    const auto* last = &first;
    if (first.state() == State::active || first.state() == State::pending) {
        last = await("the final NOTIFY", session_.timers().response, &Notification::is_final);
    }
    if (last == nullptr || !last->is_final()) {
        const auto& latest = dialog_.notifications().back();
        session_.record().stop(
            {Rule::notify_not_terminated, "Subscription-State: terminated", latest.state_text(), latest.state_line()},
            latest.trace_index());
    }
    last->expect_reason_timeout();
    return *last;
}

const Notification* Subscription::await_change(const Wanted& wanted) {
    session_.record().step("NOTIFY after the change of the mailbox");
    const auto since = mailbox_.last_change();
    return await("the NOTIFY about the change", session_.timers().state_change, [&](const Notification& n) {
        return n.arrived() >= since && (n.is_final() || (n.state() != State::pending && wanted(n)));
    });
}

const Notification& Subscription::expect_change(const Wanted& wanted) {
    const auto* notification = await_change(wanted);
    const auto& latest = dialog_.notifications().back();
    if (notification == nullptr && latest.arrived() >= mailbox_.last_change()) notification = &latest;
    if (notification != nullptr && !notification->is_final() && notification->state() != State::pending)
        return *notification;

    // A subscription that simply ran out says nothing about the change.
    if (Clock::now() + expires_rounding >= dialog_.expiry()) end_as_too_short();
    if (notification != nullptr) {
        session_.record().stop({Rule::notify_not_active, "Subscription-State: active", notification->state_text(),
                                notification->state_line()},
                               notification->trace_index());
    }
    require_not_ended();
    require_order();
    session_.blame_unreadable_bytes(mailbox_.last_change());
    access_.require_alive();
    session_.record().stop(
        {Rule::change_not_notified,
         fmt::format("a NOTIFY in the dialog within {}", format_duration(session_.timers().state_change)),
         "none",
         {},
         "if this server reports changes slowly, raise timers.state-change"});
}

const Notification& Subscription::expect_change_or_refresh(const Wanted& wanted) {
    const auto* notification = await_change(wanted);
    if (notification != nullptr && !notification->is_final()) return *notification;

    const auto& latest = dialog_.notifications().back();
    const bool something_came = latest.arrived() >= mailbox_.last_change();
    require_live();
    session_.record().report(
        {Rule::subscriber_not_notified,
         fmt::format("a NOTIFY with the new state within {}", format_duration(session_.timers().state_change)),
         something_came ? latest.body_text() : "none"},
        something_came ? latest.trace_index() : EventIndex{});
    refresh();
    expect_accepted();
    return expect_authorised();
}

void Subscription::wait_until_expired() {
    auto& record = session_.record();
    if (dialog_.granted() > dialog_.asked()) record.inconclusive("the server granted more time than was asked for");
    // From an hour up, no request is too brief (RFC 3265 3.1.6.1), so a higher Min-Expires is not waited out.
    if (dialog_.granted() > std::max(session_.timers().short_expires, Seconds{3600})) {
        record.inconclusive(
            fmt::format("the server's Min-Expires of {} is too long to wait out; lower it on the server",
                        format_duration(dialog_.granted())));
    }
    record.step("let the subscription expire");
    // A NOTIFY may shorten the wait.
    for (auto expiry = dialog_.expiry(); Clock::now() < dialog_.expiry(); expiry = dialog_.expiry()) {
        session_.watch("expiry", expiry, [&] { return dialog_.expiry() != expiry; });
    }
    const auto ended = [this] { return dialog_.standing() != SubscriberDialog::Standing::live; };
    if (!ended()) session_.watch("the final NOTIFY", dialog_.expiry() + session_.timers().expiry_grace, ended);
}

void Subscription::expect_expiry_announced() {
    const auto& latest = dialog_.notifications().back();
    if (latest.is_final()) return latest.expect_reason_timeout();
    session_.record().report({Rule::expiry_unannounced,
                              "a NOTIFY with Subscription-State: terminated",
                              fmt::format("none within {} of expiry", format_duration(session_.timers().expiry_grace)),
                              {},
                              "if this server removes subscriptions lazily, raise timers.expiry-grace"});
}

void Subscription::expect_retransmissions_until_time_out() {
    const auto& timers = session_.timers();
    const auto& notify = dialog_.first_refused();
    const auto& repeats = notify.transaction().repeats;
    session_.record().step("leave the NOTIFY unanswered until the server gives up");
    const bool over_udp = notify.transaction().request.flow.protocol == Protocol::udp;
    if (over_udp &&
        !session_.wait("the NOTIFY again", notify.arrived() + timers.response, [&] { return !repeats.empty(); })) {
        session_.record().stop({Rule::request_not_retransmitted, "the same NOTIFY again",
                                "nothing within " + format_duration(timers.response), 1},
                               notify.trace_index());
    }
    // Timer F is 64 times the server's own T1, which shows in its first retransmission. T1 is 500 ms unless lowered.
    const auto seen_t1 =
        over_udp ? std::min<Clock::duration>(repeats.front() - notify.arrived(), Millis{500}) : timers.t1;
    const auto t1 = seen_t1 > 2 * timers.t1 ? seen_t1 : timers.t1;
    session_.watch("Timer F", notify.arrived() + 66 * t1 + timers.settle);
    dialog_.release_answers();
}

void Subscription::await_any_notify_of_change() {
    const auto since = mailbox_.last_change();
    session_.record().step("a NOTIFY about the change, if there is one");
    await("a NOTIFY about the change", session_.timers().silence,
          [&](const Notification& n) { return n.arrived() >= since; });
}

void Subscription::expect_calm_ending(const Wanted& wanted) {
    // A little under a second, for the jitter of timers and of the network.
    constexpr Millis least_gap{850};
    auto& record = session_.record();
    record.step("the last NOTIFY has the final state, and the rate was kept");
    session_.watch("later NOTIFYs", Clock::now() + Seconds{1} + session_.timers().settle);

    const auto& all = dialog_.notifications();
    const auto last = std::find_if(all.rbegin(), all.rend(), std::mem_fn(&Notification::has_body));
    if (last != all.rend() && !last->is_final() && (!wanted(*last) || last->counts_more_than_deposited())) {
        record.report({Rule::summary_status, fmt::format("the state after all {} deposits", mailbox_.messages().size()),
                       last->body_text(), last->message().body_line()},
                      last->trace_index());
    }
    // Those before the first deposit are left out, as is any after a refresh: they were owed at once.
    for (std::size_t i = 1; i < all.size(); ++i) {
        const bool owed = all[i - 1].arrived() < mailbox_.first_deposit() ||
                          (all[i].arrived() >= requested_ && all[0].arrived() < requested_);
        if (owed || all[i].arrived() - all[i - 1].arrived() >= least_gap) continue;
        return record.report({Rule::notify_too_often, "at least a second between NOTIFYs",
                              span_between(all[i - 1].arrived(), all[i].arrived()), 1},
                             all[i].trace_index());
    }
}

}  // namespace mwispec::roles
