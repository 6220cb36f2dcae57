#include "harness/roles/ue/notify_step.hpp"

#include <fmt/core.h>

#include <utility>

#include "harness/roles/core/routine.hpp"

namespace mwispec::roles {

using rules::Rule;

bool Notify::await_final() {
    auto& session = notifier_.session();
    const auto& transaction = sent_->transaction;
    session.wait("the response to NOTIFY", transaction.sent + session.response_time(), [&] { return transaction.is_over(); });
    if (transaction.failure && !transaction.is_answered()) {
        session.record().inconclusive(fmt::format("the NOTIFY did not reach the UE at {} ({}); check that it is running, "
                                                  "and its Contact", to_string(transaction.flow.remote), transaction.failure->cause));
    }
    return transaction.is_answered();
}

/// A UE may authenticate its notifier (RFC 6665 4.1.3).
bool Notify::send_with_credentials(const sip::Message& challenge) {
    if (challenge.status() != 401) return false;
    auto& session = notifier_.session();
    const auto& credentials = session.subscriber().credentials;
    std::optional<sip::DigestClient> client;
    if (credentials && sent_->content.authorization.empty()) client.emplace(*credentials);
    if (!client || !client->take_challenges({std::string(challenge.value("www-authenticate"))}).problem.empty()) {
        session.record().inconclusive("the UE challenged the NOTIFY; give the subscriber the username and password that it expects");
    }
    auto content = sent_->content;
    content.body = body();
    content.authorization = client->authorize({"NOTIFY", sent_->transaction.request.request_uri(), body()});
    sent_ = &dialog_->notify(content);
    return true;
}

/// A UE that has moved on to a second subscription rightly refuses what comes in the first.
bool Notify::send_in_replacement() {
    auto& session = notifier_.session();
    if (sent_->transaction.finals.front().message.status() != 481) return false;
    NotifierDialog* replacement = nullptr;
    session.wait("a second subscription", Clock::now() + session.timers().settle, [&] {
        for (auto& dialog : notifier_.dialogs()) {
            const bool newer = dialog.package() == dialog_->package() && dialog.created() > dialog_->created();
            if (newer && dialog.is_live()) replacement = &dialog;
        }
        return replacement != nullptr;
    });
    if (replacement == nullptr) return false;
    auto content = sent_->content;
    content.body = body();
    dialog_->end();
    dialog_ = replacement;
    sent_ = &dialog_->notify(content);
    return true;
}

const sip::Received* Notify::await_response() {
    auto& session = notifier_.session();
    auto& record = session.record();
    record.step("response to the NOTIFY");
    for (bool moved = false;;) {
        const bool answered = await_final();
        sent_->judged = true;
        session.judge_responses(sent_->transaction, Weight::decisive);
        if (!answered) break;
        const auto& response = sent_->transaction.finals.front();
        // A challenge is as good a refusal as any, for a NOTIFY outside the dialog.
        const bool in_dialog = sent_->transaction.request.call_id() == dialog_->call_id();
        if (in_dialog && send_with_credentials(response.message)) continue;
        if (follows_replacement_ && !std::exchange(moved, true) && send_in_replacement()) continue;
        return &response;
    }
    session.blame_unreadable_bytes(sent());
    const auto& provisionals = sent_->transaction.provisionals;
    record.report({Rule::response_missing, "a final response to NOTIFY within " + format_duration(session.response_time()),
                   provisionals.empty() ? "no response" : "only " + status_of(provisionals.back().message)});
    return nullptr;
}

bool Notify::expect_ok(Rule rule) {
    // Under the other rules, a UE that starts afresh is showing the very fault that is looked for.
    follows_replacement_ = rule == Rule::notify_refused;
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
    notifier_.session().record().report({Rule::stray_notify_accepted, sip::status_text(481), status_of(response->message), 1},
                                        response->trace_index);
}

void Notify::expect_same_answer_again() {
    if (sent_->transaction.is_answered()) notifier_.session().expect_repeated_response(sent_->transaction);
}

}  // namespace mwispec::roles
