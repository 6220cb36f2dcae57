// The rules that hold for every SUBSCRIBE of a UE, whatever the purpose.

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/text.hpp"
#include "harness/roles/core/routine.hpp"
#include "harness/roles/ue/notifier.hpp"
#include "harness/rules/summary.hpp"

namespace mwispec::roles {
namespace {

bool can_make_dialog(const sip::Message& request) {
    return !request.call_id().empty() && request.cseq().number && sip::parse_uri(request.from().uri) &&
           sip::parse_uri(request.to().uri) && sip::contact_of(request);
}

/// A P-CSCF deals with sec-agree, and the registrar with the others.
bool is_served_extension(std::string_view option) {
    return iequals(option, "sec-agree") || iequals(option, "gruu") || iequals(option, "path");
}

}  // namespace

/// A refusal makes no dialog, so a SUBSCRIBE that is tried again is a first one still.
void Notifier::judge_retry(const Subscribe& subscribe) {
    const auto& retry = subscribe.message();
    const auto judge_against = [&](const Subscribe& earlier) {
        const auto& response = earlier.transaction.response;
        const auto& first = earlier.message();
        if (!response || response->status() < 300 || !first.to().tag.empty() || first.call_id() != retry.call_id())
            return;
        if (!retry.to().tag.empty() && iequals(retry.to().tag, response->to().tag)) {
            session_.record().report({rules::Rule::retry_to_tag, "no To tag, since a refusal makes no dialog",
                                      fmt::format("the To tag of the {}", response->status()), retry.line_of("to")},
                                     subscribe.trace_index());
        }
        const bool answers_it =
            (response->status() == 401 || response->status() == 407) && gatekeeper_.is_answer(retry);
        if (answers_it && retry.cseq().number <= first.cseq().number) {
            session_.record().report(
                {rules::Rule::challenge_cseq, fmt::format("a CSeq above {}", first.cseq().number.value_or(0)),
                 "CSeq: " + excerpt(retry.value("cseq")), retry.line_of("cseq")},
                subscribe.trace_index());
        }
    };
    std::for_each(history_.begin(), history_.end(), judge_against);
    std::for_each(challenged_.begin(), challenged_.end(), judge_against);
}

void Notifier::refuse_extensions(const Subscribe& subscribe) {
    auto required = subscribe.message().list("require");
    std::erase_if(required, is_served_extension);
    if (required.empty() || subscribe.transaction.response) return;
    auto refusal =
        sip::Draft::response(subscribe.message(), subscribe.transaction.request.flow, 420, session_.unique());
    session_.respond(subscribe.transaction, refusal.add_each("Unsupported", required));
    if (!subscribe.is_for_summary()) return;
    session_.record().inconclusive(
        fmt::format("the UE's SUBSCRIBE requires {}, which mwispec does not have; switch that extension off in the UE",
                    excerpt(join(required, ", "))));
}

void Notifier::judge(const Subscribe& subscribe) {
    auto& transaction = subscribe.transaction;
    const auto& request = subscribe.message();
    auto& record = session_.record();
    const bool tgpp = downlink_.topology() == Topology::tgpp;
    const bool tested = subscribe.is_for_summary() || tgpp;
    const auto weight = tested ? Weight::decisive : Weight::supporting;
    transaction.traffic = tested ? sip::Traffic::foreground : sip::Traffic::background;

    session_.judge_request(transaction, weight);
    if (subscribe.is_for_summary()) record.report(rules::check_subscribe(request), subscribe.trace_index());
    if (subscribe.dialog != nullptr) subscribe.dialog->take_request(transaction.request, weight);
    if (tgpp && subscribe.dialog == nullptr) judge_tgpp(subscribe);

    if (subscribe.is_for_summary() && event_of(request) != rules::summary_event) {
        refuse_event(subscribe);
    } else if (subscribe.dialog == nullptr && !can_make_dialog(request)) {
        session_.respond(transaction, 400);
    }
    if (tested && transaction.response) {
        record.inconclusive("the UE's SUBSCRIBE is too faulty to be accepted; see the findings");
    }
    refuse_extensions(subscribe);
}

void Notifier::judge_tgpp(const Subscribe& subscribe) {
    // The rows refer to what the 200 for REGISTER said, so without it they cannot be checked.
    if (registrar_.bindings().empty()) {
        if (!subscribe.transaction.response) session_.respond(subscribe.transaction, 403);
        session_.record().inconclusive("the UE subscribed without being registered, which this test presupposes");
    }
    const auto check =
        subscribe.is_about_summary() ? rules::check_tgpp_summary_subscribe : rules::check_tgpp_reg_subscribe;
    session_.record().report(check(subscribe.message(), registrar_.tgpp_context(subscribe.transaction.request.flow)),
                             subscribe.trace_index());
}

void Notifier::judge_stale_subscribes() {
    for (const auto& subscribe : history_) {
        if (subscribe.kind != Subscribe::Kind::stale_dialog || !subscribe.is_about_summary()) continue;
        session_.judge_request(subscribe.transaction, Weight::decisive);
        session_.record().report(rules::check_subscribe(subscribe.message()), subscribe.trace_index());
        if (downlink_.topology() == Topology::tgpp) judge_tgpp(subscribe);
    }
}

}  // namespace mwispec::roles
