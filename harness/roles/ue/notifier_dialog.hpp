#pragma once

#include <deque>
#include <optional>
#include <string>

#include "harness/roles/ue/registrar.hpp"
#include "harness/rules/checks.hpp"
#include "harness/sip/dialog.hpp"

namespace mwispec::roles {

enum class Package { summary, reg };

inline constexpr std::string_view served_events = "message-summary, reg";

struct NotifyContent {
    std::optional<std::string> body;  ///< Nothing: the state as last notified.
    std::string ending;               ///< "reason=timeout" and the like terminate the subscription.
    sip::Traffic traffic = sip::Traffic::foreground;
    std::string authorization;
};

struct SentNotify {
    NotifyContent content;
    sip::ClientTransaction& transaction;
    bool judged = false;
    SentNotify* with_credentials = nullptr;  ///< The same again, after the UE challenged it.
};

/// The notifier's side of one subscription of the UE.
class NotifierDialog {
public:
    NotifierDialog(Downlink& downlink, const Registrar& registrar, const sip::Received& subscribe, Package package);

    /// Takes a later request in the dialog, after applying the rules for one.
    void take_request(const sip::Received& request, Weight weight);
    /// Starts the lifetime. The 2xx is separate, so that a NOTIFY can overtake it.
    void grant(Seconds lifetime, const sip::ServerTransaction& transaction);
    void send_acceptance(sip::ServerTransaction& transaction, int status);
    SentNotify& notify(NotifyContent content = {});
    /// The first NOTIFY; it is sent now if it has not been.
    SentNotify& first_notify();
    /// The same state and body once more, in a new transaction.
    SentNotify& repeat(const SentNotify& earlier, std::string authorization = {});
    /// A UE may authenticate its notifier (RFC 6665 4.1.3). Repeats each challenged NOTIFY with credentials, if it can.
    void answer_challenges();
    /// The next NOTIFY says so.
    void shorten(Seconds lifetime);
    void end() { ended_ = Clock::now(); }
    /// Answers every later SUBSCRIBE of this Call-ID so.
    void refuse_with(int status) { refusal_ = status; }
    void set_state(std::string body) { state_ = std::move(body); }

    /// Requests to the same UE that belong to no dialog.
    SentNotify& notify_outside(const std::string& body);
    sip::ClientTransaction& probe();

    /// An Event id is compared byte for byte, and one that is absent matches only another (RFC 6665 8.2.1).
    bool has_other_id_than(const sip::Message& request) const;
    Package package() const { return package_; }
    const std::string& call_id() const { return dialog_.call_id; }
    const std::string& local_tag() const { return dialog_.local_tag; }
    const sip::Received& first_subscribe() const { return first_; }
    TimePoint created() const { return created_; }
    TimePoint granted_at() const { return granted_at_; }
    Seconds lifetime() const { return lifetime_; }
    TimePoint expiry() const;
    std::optional<TimePoint> ended() const { return ended_; }
    bool is_live() const { return !ended_ && Clock::now() < expiry(); }
    std::optional<int> refusal() const { return refusal_; }
    std::deque<SentNotify>& notifies() { return notifies_; }

private:
    sip::Dialog unrelated_dialog();
    sip::ClientTransaction& send(sip::Draft& request, const std::vector<std::string>& hops_behind,
                                 sip::Traffic traffic);
    SentNotify& send_notify(sip::Dialog& dialog, NotifyContent content, const std::string& body);

    Downlink& downlink_;
    Session& session_;
    const Registrar& registrar_;
    Package package_;
    std::string event_;
    sip::Dialog dialog_;
    const sip::Received& first_;
    const sip::Received* latest_ = &first_;
    TimePoint created_ = Clock::now();
    TimePoint granted_at_;
    const sip::ServerTransaction* granted_by_ = nullptr;
    Seconds lifetime_{0};
    std::optional<TimePoint> ended_;
    std::optional<int> refusal_;
    std::string state_;
    std::deque<SentNotify> notifies_;
};

}  // namespace mwispec::roles
