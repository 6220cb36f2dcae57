#pragma once

#include <string>

#include "harness/roles/ue/notifier_dialog.hpp"

namespace mwispec::roles {

/// A SUBSCRIBE from the UE, sorted by what it asks for.
struct Subscribe {
    enum class Kind {
        initial,
        fetch,
        refresh,
        unsubscribe,
        reg,           ///< Anything for the reg event package.
        stale_dialog,  ///< It has a To tag that this case did not give.
        other_id,      ///< In a dialog of ours, but its Event id names another subscription.
        other_event
    };

    sip::ServerTransaction& transaction;
    Kind kind = Kind::initial;
    NotifierDialog* dialog = nullptr;  ///< The one that it is in, or that it made.

    const sip::Message& message() const { return transaction.request.message; }
    TimePoint arrived() const { return transaction.request.at; }
    EventIndex trace_index() const { return transaction.request.trace_index; }
    /// With the package's default for a missing Expires.
    Seconds asked() const { return message().seconds("expires").value_or(Seconds{3600}); }
    bool is_for_summary() const { return kind <= Kind::unsubscribe; }
    /// Whether it has to do with message waiting at all, even if it cannot be served.
    bool is_about_summary() const;
};

/// `dialog` is the one that its To tag or Call-ID names, if any.
Subscribe classify(sip::ServerTransaction& transaction, NotifierDialog* dialog);

/// In words, set against `dialog` if there is one.
std::string describe(const Subscribe& subscribe, const config::Subscriber& subscriber, const NotifierDialog* dialog);

}  // namespace mwispec::roles
