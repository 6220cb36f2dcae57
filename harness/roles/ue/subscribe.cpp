#include "harness/roles/ue/subscribe.hpp"

#include <fmt/core.h>

#include "harness/base/text.hpp"
#include "harness/roles/core/addresses.hpp"
#include "harness/roles/core/routine.hpp"
#include "harness/roles/ue/reginfo.hpp"
#include "harness/rules/summary.hpp"

namespace mwispec::roles {
namespace {

using Kind = Subscribe::Kind;

bool spells_summary(std::string_view text) {
    auto letters = lower(text);
    std::erase_if(letters, [](char c) { return c == '-' || c == '_' || c == ' '; });
    return letters.find("messagesummary") != std::string::npos;
}

/// A misspelt Event must become a finding, but a package such as missed-call-summary is none of the test's business.
bool is_meant_for_summary(const sip::Message& request) {
    const auto event = lower(event_of(request));
    if (event.empty() || event == rules::summary_event) return true;
    const auto accepted = request.list("accept");
    if (accepted.size() == 1) return spells_summary(accepted.front());
    const bool is_template = event.find('.') != std::string::npos;
    return !is_template && (spells_summary(event) || event == "mwi");
}

}  // namespace

bool Subscribe::is_about_summary() const {
    return is_for_summary() || kind == Kind::other_id ||
           (kind == Kind::stale_dialog && event_of(message()) != reg_event);
}

Subscribe classify(sip::ServerTransaction& transaction, NotifierDialog* dialog) {
    const auto& request = transaction.request.message;
    const bool ending = request.seconds("expires") == Seconds{0};
    const bool for_reg = event_of(request) == reg_event;
    const bool in_reg_dialog = dialog != nullptr && dialog->package() == Package::reg;
    if (!for_reg && !is_meant_for_summary(request)) return {transaction, Kind::other_event};
    if (dialog == nullptr && !request.to().tag.empty()) return {transaction, Kind::stale_dialog};
    if (dialog != nullptr && for_reg != in_reg_dialog) return {transaction, Kind::other_event};
    if (for_reg) return {transaction, Kind::reg, dialog};
    if (dialog == nullptr) return {transaction, ending ? Kind::fetch : Kind::initial};
    if (dialog->has_other_id_than(request)) return {transaction, Kind::other_id};
    return {transaction, ending ? Kind::unsubscribe : Kind::refresh, dialog};
}

std::string describe(const Subscribe& subscribe, const config::Subscriber& subscriber, const NotifierDialog* dialog) {
    const auto& request = subscribe.message();
    const bool same_call = dialog != nullptr && request.call_id() == dialog->call_id();
    switch (subscribe.kind) {
        case Kind::initial:
            if (dialog == nullptr) return "a new SUBSCRIBE";
            if (same_call) return "a SUBSCRIBE with the old Call-ID and no To tag";
            if (names_mailbox_of(request.request_uri(), subscriber)) return "a SUBSCRIBE with a new Call-ID";
            return fmt::format("a SUBSCRIBE to {}, which is not the subscriber's", excerpt(request.request_uri()));
        case Kind::fetch:
            return same_call ? "Expires 0 without the dialog's To tag"
                             : "a SUBSCRIBE with Expires 0 outside any dialog";
        case Kind::refresh:
            return fmt::format(
                "a SUBSCRIBE in {} dialog with {}", same_call ? "the same" : "another",
                request.find("expires") != nullptr ? "Expires " + excerpt(request.value("expires")) : "no Expires");
        case Kind::unsubscribe:
            return same_call ? "an unsubscribe" : "an unsubscribe in another dialog";
        case Kind::stale_dialog:
            return "a SUBSCRIBE with a To tag that belongs to no dialog";
        case Kind::other_id:
            return fmt::format("a SUBSCRIBE whose Event id is not the subscription's (Event: {})",
                               excerpt(request.value("event"), 60));
        default:
            return fmt::format("a SUBSCRIBE for the event {}", excerpt(event_of(request), 40));
    }
}

}  // namespace mwispec::roles
