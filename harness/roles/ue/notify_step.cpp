#include "harness/roles/ue/notify_step.hpp"

#include <fmt/core.h>

#include <utility>

#include "harness/roles/core/routine.hpp"

namespace mwispec::roles {

using rules::Rule;

bool Notify::await_final() {
    auto& session = notifier_.session();
    const auto& transaction = sent_->transaction;
    session.wait("the response to NOTIFY", transaction.sent + session.response_time(),
                 [&] { return transaction.is_over(); });
    if (transaction.is_undeliverable() && !transaction.is_answered()) {
        session.record().inconclusive(
            fmt::format("the NOTIFY did not reach the UE at {} ({}); check that it is running, "
                        "and its Contact",
                        to_string(transaction.flow.remote), transaction.failure->cause));
    }
    return transaction.is_answered();
}

bool Notify::send_with_credentials(const sip::Message& challenge) {
    if (challenge.status() != 401) return false;
    dialog_->answer_challenges();
    if (sent_->with_credentials == nullptr) {
        notifier_.session().record().inconclusive(
            "the UE challenged the NOTIFY; give the subscriber the username and password that it expects");
    }
    sent_ = sent_->with_credentials;
    return true;
}

/// A UE that had moved on to a second subscription rightly refuses what comes in the first. One that subscribes anew
/// only after its 481 has refused a NOTIFY of its only subscription.
bool Notify::send_in_replacement() {
    auto& session = notifier_.session();
    const auto& response = sent_->transaction.finals.front();
    const auto moves_on = [&](const Subscribe& other) {
        const bool leaves = other.dialog == dialog_ ? other.kind == Subscribe::Kind::unsubscribe
                                                    : other.kind == Subscribe::Kind::initial &&
                                                          other.message().call_id() != dialog_->call_id();
        return leaves && other.arrived() > dialog_->first_subscribe().at && other.arrived() <= response.at;
    };
    if (response.message.status() != 481 || !notifier_.has_seen(moves_on)) return false;
    NotifierDialog* replacement = nullptr;
    session.wait("a second subscription", Clock::now() + session.timers().settle, [&] {
        for (auto& dialog : notifier_.dialogs()) {
            const bool newer = dialog.package() == dialog_->package() && dialog.created() > dialog_->created();
            if (newer && dialog.is_live()) replacement = &dialog;
        }
        return replacement != nullptr;
    });
    if (replacement == nullptr) return false;
    dialog_->end();
    dialog_ = replacement;
    sent_ = &dialog_->repeat(*sent_);
    return true;
}

const sip::Received* Notify::await_response() {
    auto& session = notifier_.session();
    auto& record = session.record();
    record.step("response to the NOTIFY");
    for (bool moved = false, reconnected = false;;) {
        const bool answered = await_final();
        sent_->judged = true;
        session.judge_responses(sent_->transaction, Weight::decisive);
        const bool in_dialog = sent_->transaction.request.call_id() == dialog_->call_id();
        if (!answered && sent_->transaction.failure) {
            // One close may have crossed the NOTIFY. A second is the UE's answer to it.
            if (std::exchange(reconnected, true)) break;
            sent_ = in_dialog ? &dialog_->repeat(*sent_) : &dialog_->notify_outside(std::string(body()));
            continue;
        }
        if (!answered) break;
        const auto& response = sent_->transaction.finals.front();
        // A challenge is as good a refusal as any, for a NOTIFY outside the dialog.
        if (in_dialog && send_with_credentials(response.message)) continue;
        if (follows_replacement_ && !std::exchange(moved, true) && send_in_replacement()) continue;
        return &response;
    }
    session.blame_unreadable_bytes(sent());
    const auto& provisionals = sent_->transaction.provisionals;
    const auto* silence = sent_->transaction.failure ? "none; the UE closed the connection, twice" : "no response";
    record.report({Rule::response_missing,
                   "a final response to NOTIFY within " + format_duration(session.response_time()),
                   provisionals.empty() ? silence : "only " + status_of(provisionals.back().message)});
    return nullptr;
}

bool Notify::expect_ok(Rule rule) {
    // Under the other rules, a UE that starts afresh is showing the very fault that is looked for.
    follows_replacement_ = rule == Rule::notify_refused || rule == Rule::accepted_not_ok;
    const auto* response = await_response();
    if (response == nullptr) return false;
    auto& record = notifier_.session().record();
    if (response->message.status() != 200) {
        record.report({rule, "200 OK", status_of(response->message), 1}, response->trace_index);
        return false;
    }
    if (notifier_.downlink().topology() == Topology::tgpp) {
        const auto context = notifier_.registrar().tgpp_context(response->flow);
        record.report(rules::check_tgpp_notify_response(response->message, context), response->trace_index);
    }
    return true;
}

void Notify::expect_refusal() {
    const auto* response = await_response();
    if (response == nullptr || (response->message.status() >= 400 && response->message.status() < 600)) return;
    notifier_.session().record().report(
        {Rule::stray_notify_accepted, sip::status_text(481), status_of(response->message), 1}, response->trace_index);
}

void Notify::expect_same_answer_again() {
    if (sent_->transaction.is_answered()) notifier_.session().expect_repeated_response(sent_->transaction);
}

}  // namespace mwispec::roles
