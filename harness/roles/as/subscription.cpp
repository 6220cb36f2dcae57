// The steps that send a SUBSCRIBE and judge its response.

#include "harness/roles/as/subscription.hpp"

#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/roles/core/routine.hpp"

namespace mwispec::roles {
namespace {

using rules::Rule;
using Standing = SubscriberDialog::Standing;

std::string describe(const SubscribeOptions& options) {
    const SubscribeOptions usual;
    std::vector<std::string> parts{options.expires ? fmt::format("Expires {}", options.expires->count())
                                                   : "no Expires"};
    if (options.event != usual.event) parts.push_back("Event " + options.event);
    if (options.accept != usual.accept) parts.push_back(options.accept ? "Accept " + *options.accept : "no Accept");
    if (!options.from.empty()) parts.push_back("as " + options.from);
    if (!options.asserted.empty()) parts.push_back("asserted as " + options.asserted);
    if (options.device != usual.device) parts.emplace_back("from another device");
    if (options.spelling != usual.spelling) parts.emplace_back("compact, folded and oddly cased headers");
    return fmt::format("send SUBSCRIBE ({})", join(parts, ", "));
}

/// About the set-up, so only for a request that any served subscriber might send.
std::string hint_for_refusal(int status, const SubscribeOptions& options) {
    if (options.event != SubscribeOptions{}.event) return {};
    if (status == 403 || status == 404) return "check that the subscriber's identity is provisioned for MWI";
    return status == 489 ? "check that the server has the message-summary package switched on" : "";
}

}  // namespace

Subscription::Subscription(Access& access, Mailbox& mailbox, const SubscribeOptions& options)
    : access_(access),
      session_(access.session()),
      mailbox_(mailbox),
      dialog_(access, mailbox, options),
      requested_(Clock::now()) {
    session_.record().step(describe(options));
    dialog_.send_subscribe(options.expires);
}

void Subscription::require_live() {
    if (Clock::now() >= dialog_.expiry()) end_as_too_short();
    require_not_ended();
}

void Subscription::require_not_ended() {
    if (dialog_.standing() == Standing::live) return;
    if (dialog_.standing() == Standing::abandoned) {
        session_.record().inconclusive("a NOTIFY did not match the subscription's dialog, and had to be refused");
    }
    const auto& all = dialog_.notifications();
    session_.record().inconclusive(fmt::format("the server ended the subscription before the purpose was reached ({})",
                                               all.empty() ? "no NOTIFY" : all.back().state_text()));
}

/// For when the AS acts as if the subscription were gone, which the tester's own 500 may have caused.
void Subscription::require_order() {
    if (!dialog_.met_disorder()) return;
    session_.record().inconclusive(
        "a NOTIFY came out of order and had to be answered with 500, which may have ended the "
        "subscription; run the case again, or over TCP");
}

void Subscription::end_as_too_short() {
    session_.record().inconclusive(fmt::format(
        "the subscription, granted for {}, had ended before the purpose was reached; let the server grant longer ones",
        format_duration(dialog_.granted())));
}

void Subscription::send_in_dialog(std::string name, std::optional<Seconds> expires) {
    if (!dialog_.is_established()) session_.record().inconclusive("the server gave no tag, so there is no dialog");
    request_name_ = std::move(name);
    requested_ = Clock::now();
    next_ = dialog_.notifications().size();
    dialog_.send_subscribe(expires);
}

void Subscription::refresh() {
    require_live();
    session_.record().step("refresh: send SUBSCRIBE in the dialog");
    send_in_dialog("the refresh", dialog_.asked());
}

void Subscription::refresh_too_late() {
    session_.record().step("send SUBSCRIBE in the dialog of the expired subscription");
    send_in_dialog(fmt::format("the refresh, sent {} after expiry", span_between(dialog_.expiry(), Clock::now())),
                   SubscribeOptions{}.expires);
}

void Subscription::unsubscribe() {
    require_live();
    session_.record().step("unsubscribe: send SUBSCRIBE with Expires 0 in the dialog");
    send_in_dialog("the unsubscribe", Seconds{0});
}

void Subscription::expect_retransmission_absorbed() {
    session_.expect_repeated_response(dialog_.last_transaction());
    // A second subscription gives itself away by a NOTIFY with another tag, or with a CSeq that starts again.
    session_.watch("no second subscription", Clock::now() + session_.timers().silence);
}

const sip::Received& Subscription::await_response() {
    session_.record().step("response to " + request_name_);
    const bool was_live = dialog_.standing() == Standing::live;
    response_ = &dialog_.await_response();
    if (was_live && response_->message.status() == 481) require_order();
    return *response_;
}

bool Subscription::is_accepted() {
    return is_success(await_response().message);
}

void Subscription::expect_accepted() {
    auto& record = session_.record();
    const auto& response = await_response();
    const auto status = response.message.status();
    if (status / 100 == 3) {
        record.inconclusive(fmt::format("{} was redirected with {} to {}; name that server in <iut> in the PIXIT",
                                        request_name_, status_of(response.message),
                                        excerpt(response.message.value("contact"))));
    }
    if (!is_success(response.message)) {
        record.stop({Rule::subscribe_refused, "200 OK", status_of(response.message), 1,
                     hint_for_refusal(status, dialog_.options())},
                    response.trace_index);
    }
    if (dialog_.granted() == Seconds{0} && dialog_.asked() != Seconds{0}) {
        record.inconclusive(
            "the server granted Expires 0, which ends the subscription at once; let it grant longer ones");
    }
}

bool Subscription::expect_response(int status, Rule rule, const std::string& hint) {
    const auto& response = await_response();
    const bool accepted = is_success(response.message);
    if (response.message.status() != status) {
        session_.record().report({rule, sip::status_text(status), status_of(response.message), 1, accepted ? hint : ""},
                                 response.trace_index);
    }
    return accepted;
}

bool Subscription::is_accepted_or_refused_with(int proper, Rule rule) {
    if (is_accepted()) return true;
    if (response_->message.status() != proper) {
        session_.record().report({rule, sip::status_text(proper), status_of(response_->message), 1},
                                 response_->trace_index);
    }
    return false;
}

void Subscription::expect_grant_of_at_most(Seconds limit, Rule rule) {
    if (dialog_.granted() <= limit) return;
    session_.record().report(
        {rule, fmt::format("Expires of at most {}", limit.count()),
         fmt::format("Expires: {}", dialog_.granted().count()), response_->message.line_of("expires")},
        response_->trace_index);
}

void Subscription::end() {
    expect_still_silent();
    const bool kept_by_server =
        dialog_.standing() == Standing::abandoned && (!dialog_.unwanted().empty() || dialog_.holds_answers());
    // After an interruption the response to the first SUBSCRIBE may still be on its way.
    if (dialog_.standing() == Standing::requested && session_.is_interrupted()) await_response();
    dialog_.establish_by_notify();
    if (!dialog_.is_established() || (dialog_.standing() != Standing::live && !kept_by_server)) return;

    dialog_.resume();
    session_.record().step("end the subscription");
    send_in_dialog("the unsubscribe", Seconds{0});
    const auto& response = dialog_.await_response();
    if (!is_success(response.message)) {
        // A 481 only says that the subscription had gone already, as it may when another replaces it.
        if (response.message.status() == 481) return;
        return session_.record().report({Rule::unsubscribe_status, "200 OK", status_of(response.message), 1},
                                        response.trace_index);
    }
    const auto ended = [this] { return dialog_.standing() != Standing::live; };
    const auto limit = session_.brief();
    if (session_.wait("the final NOTIFY", Clock::now() + limit, ended)) return;
    const auto nothing = "none within " + format_duration(limit);
    if (limit < session_.timers().response) return session_.record().note("gave up on the final NOTIFY: " + nothing);
    session_.record().report({Rule::notify_not_terminated, "a final NOTIFY", nothing});
}

}  // namespace mwispec::roles
