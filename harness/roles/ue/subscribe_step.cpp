#include "harness/roles/ue/subscribe_step.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/text.hpp"
#include "harness/roles/core/addresses.hpp"
#include "harness/roles/core/routine.hpp"
#include "harness/roles/ue/ue_subscription.hpp"
#include "harness/rules/summary.hpp"

namespace mwispec::roles {

using rules::Rule;

std::optional<std::string> sign_of_departure(Session& session, NotifierDialog& dialog) {
    const auto& probe = dialog.probe();
    session.wait("a sign of life", Clock::now() + session.brief() / 4, [&] { return probe.is_over(); });
    if (!probe.is_undeliverable()) return std::nullopt;
    return fmt::format("the UE at {} went away during the case ({}); check that it is running",
                       to_string(probe.flow.remote), probe.failure->cause);
}

void require_alive(Session& session, NotifierDialog& dialog) {
    if (const auto departure = sign_of_departure(session, dialog)) session.record().inconclusive(*departure);
}

void SubscribeRequest::report(const rules::Breach& breach) const {
    session().record().report(breach, subscribe_.trace_index());
}

void SubscribeRequest::expect_expires_and_accept() const {
    const auto& request = subscribe_.message();
    if (request.find("expires") == nullptr) report({Rule::subscribe_no_expires, "an Expires header", "none"});
    if (request.find("accept") == nullptr) {
        report({Rule::subscribe_no_accept, fmt::format("Accept: {}", rules::summary_media_type), "no Accept header"});
    }
}

void SubscribeRequest::expect_target_among(const std::vector<std::string>& uris) const {
    const auto& target = subscribe_.message().request_uri();
    if (std::any_of(uris.begin(), uris.end(), [&](const auto& uri) { return sip::same_uri(uri, target); })) return;
    // One that is no URI has been reported as such.
    if (!sip::parse_uri(target)) return;
    report({Rule::subscribe_target, "the Request-URI " + join(uris, " or "), excerpt(target), 1,
            "check PICS 4.6.1/1, and that the UE is configured with the identities of the PIXIT"});
}

void SubscribeRequest::expect_addressed_to_account() const {
    expect_target_among({*session().subscriber().account});
}

void SubscribeRequest::expect_addressed_to_identity() const {
    expect_target_among(identities_of(session().subscriber()));
}

void SubscribeRequest::require_known_target() const {
    const auto& target = subscribe_.message().request_uri();
    if (names_mailbox_of(target, session().subscriber())) return;
    session().record().inconclusive(
        fmt::format("the UE subscribed to {}, which is not in the PIXIT; make it the "
                    "subscriber's account or an alias, or reconfigure the UE",
                    excerpt(target)));
}

UeSubscription SubscribeRequest::accept(const Grant& grant) const {
    const auto lifetime = std::min(subscribe_.asked(), grant.at_most);
    session().record().step(grant.order == NotifyOrder::before_response
                                ? "send NOTIFY, and only then 200"
                                : fmt::format("answer {} with Expires {}", grant.status, lifetime.count()));
    return {notifier_, notifier_.accept(subscribe_, grant)};
}

void SubscribeRequest::accept_again() const {
    session().record().step("answer 200");
    notifier_.accept_again(subscribe_);
}

/// So that one which the UE sent right behind this one is not taken for its reaction to the answer.
void SubscribeRequest::let_other_subscribes_arrive() const {
    session().wait("", subscribe_.arrived() + session().timers().t1 / 4);
}

void SubscribeRequest::respond(int status, std::string_view header, std::string_view value) const {
    auto& transaction = subscribe_.transaction;
    if (transaction.response) session().record().inconclusive("the UE's SUBSCRIBE came too soon to be refused");
    session().record().step("answer " + sip::status_text(status));
    if (subscribe_.dialog == nullptr) let_other_subscribes_arrive();
    auto response = sip::Draft::response(subscribe_.message(), transaction.request.flow, status, session().unique());
    session().respond(transaction, header.empty() ? response : response.add(header, value));
}

void SubscribeRequest::refuse(int status) const {
    if (subscribe_.dialog != nullptr) subscribe_.dialog->refuse_with(status);
    if (status == 489) return respond(status, "Allow-Events", "reg");
    if (status == 405) return respond(status, "Allow", "OPTIONS, REGISTER, NOTIFY");
    respond(status);
    if (status == 481 && subscribe_.dialog != nullptr) subscribe_.dialog->end();
}

void SubscribeRequest::refuse_for(Seconds retry_after) const {
    respond(503, "Retry-After", std::to_string(retry_after.count()));
}

Seconds SubscribeRequest::refuse_as_too_brief() const {
    constexpr Seconds hour{3600};
    if (subscribe_.asked() >= hour) {
        session().record().not_applicable(
            fmt::format("the UE asks for {} s, and 423 is allowed only below 3600; "
                        "configure a shorter subscription to run this case",
                        subscribe_.asked().count()));
    }
    const auto minimum = std::min(subscribe_.asked() + Seconds{600}, hour);
    respond(423, "Min-Expires", std::to_string(minimum.count()));
    return minimum;
}

void SubscribeRequest::challenge() const {
    session().record().step("answer with a digest challenge");
    let_other_subscribes_arrive();
    notifier_.gatekeeper().challenge(subscribe_.transaction);
}

void SubscribeRequest::expect_retransmission() const {
    const auto& transaction = subscribe_.transaction;
    if (transaction.request.flow.protocol != Protocol::udp) session().record().not_applicable("the UE did not use UDP");
    session().record().step("leave the SUBSCRIBE unanswered; the UE sends it again");
    const auto limit = session().timers().response;
    if (session().wait("the SUBSCRIBE again", subscribe_.arrived() + limit,
                       [&] { return !transaction.repeats.empty(); }))
        return;
    session().record().stop(
        {Rule::request_not_retransmitted, "the same SUBSCRIBE again within " + format_duration(limit),
         notifier_.account_since(subscribe_.arrived(), nullptr), 1},
        subscribe_.trace_index());
}

Subscribe* SubscribeRequest::await_retry(const std::string& step, Millis limit) const {
    const auto answered = *subscribe_.transaction.answered;
    session().record().step(step);
    const auto event = session().record().log({.kind = result::EventKind::wait, .label = "watch"}, Clock::now());
    const auto goes_on_with_another = [&](const Subscribe& later) {
        const auto call_id = later.message().call_id();
        return call_id != subscribe_.message().call_id() && notifier_.has_seen([&](const Subscribe& earlier) {
            return earlier.arrived() <= answered && earlier.message().call_id() == call_id && earlier.is_for_summary();
        });
    };
    auto* retry = notifier_.await("a further SUBSCRIBE", answered + limit, [&](const Subscribe& other) {
        return other.is_about_summary() && other.arrived() > answered && !goes_on_with_another(other);
    });
    session().record().end_event(event, Clock::now());
    return retry;
}

void SubscribeRequest::require_ue_alive() const {
    NotifierDialog never_made(notifier_.downlink(), notifier_.registrar(), subscribe_.transaction.request,
                              Package::summary);
    require_alive(session(), never_made);
}

void SubscribeRequest::expect_no_retry() const {
    const auto limit = session().timers().retry;
    const auto answered = *subscribe_.transaction.answered;
    const auto* retry =
        await_retry(fmt::format("no SUBSCRIBE for {}, also after a re-REGISTER", format_duration(limit)), limit);
    const auto& registrar = notifier_.registrar();
    const bool registered_again = !registrar.registrations().empty() && registrar.registrations().back() > answered;
    if (retry == nullptr) {
        if (!registrar.registrations().empty() && !registered_again)
            session().record().note("the UE did not re-REGISTER meanwhile");
        return require_ue_alive();
    }
    if (registrar.was_deregistered(answered)) {
        session().record().inconclusive(
            "the UE subscribed again only after its registration had ended, which is "
            "allowed; keep it registered for timers.retry");
    }
    session().record().report(
        {Rule::forbidden_retry, "no further SUBSCRIBE until de-registration",
         fmt::format("a SUBSCRIBE {} after the {}{}", span_between(answered, retry->arrived()),
                     subscribe_.transaction.response->status(), registered_again ? ", following a re-REGISTER" : ""),
         1},
        retry->trace_index());
}

void SubscribeRequest::expect_retry_not_before(Seconds pause) const {
    const auto* retry = await_retry("no SUBSCRIBE for " + format_duration(pause), with_timer_slack(pause));
    if (retry == nullptr) return require_ue_alive();
    session().record().report({Rule::retry_too_early, "no SUBSCRIBE for " + format_duration(pause),
                               "one after " + span_between(*subscribe_.transaction.answered, retry->arrived()), 1},
                              retry->trace_index());
}

void SubscribeRequest::expect_any_retry_to_ask(Seconds least) const {
    const auto* retry =
        await_retry("a retry, if there is one, asks for at least Min-Expires", session().timers().silence);
    if (retry == nullptr) return require_ue_alive();
    if (retry->asked() >= least) return;
    session().record().report({Rule::min_expires_ignored, fmt::format("Expires of at least {}", least.count()),
                               fmt::format("Expires: {}", retry->asked().count()), retry->message().line_of("expires")},
                              retry->trace_index());
}

SubscribeRequest SubscribeRequest::expect_retry_with_credentials() const {
    const auto limit = session().timers().response;
    auto* retry = await_retry("the SUBSCRIBE comes again with credentials", limit);
    auto& gatekeeper = notifier_.gatekeeper();
    if (retry == nullptr || !retry->is_for_summary() || !gatekeeper.is_answer(retry->message())) {
        if (retry == nullptr) require_ue_alive();
        const auto* instead = retry != nullptr && retry->is_for_summary()
                                  ? "a SUBSCRIBE without them"
                                  : "a SUBSCRIBE with a To tag that belongs to no dialog";
        session().record().conclude({Rule::challenge_unanswered,
                                     "the SUBSCRIBE again, with credentials",
                                     retry == nullptr ? "none within " + format_duration(limit) : instead,
                                     {},
                                     "check that the UE is configured with the subscriber's password"},
                                    retry == nullptr ? subscribe_.trace_index() : retry->trace_index());
    }
    const bool checked_already = session().pixit().registrar.challenge == config::Challenge::all;
    const SubscribeRequest answer(notifier_, *retry);
    return checked_already || gatekeeper.admit(retry->transaction) ? answer : answer.expect_retry_with_credentials();
}

}  // namespace mwispec::roles
