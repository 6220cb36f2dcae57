#pragma once

#include <string>

#include "harness/roles/ue/notify_step.hpp"
#include "harness/roles/ue/subscribe_step.hpp"

namespace mwispec::roles {

/// What a UE should do once its subscription has been ended for it.
enum class Comeback { optional, expected, unwanted };

/// The steps that a script takes on a subscription that the tester has accepted.
/// A UE may replace its subscription with a second one at the outset; the steps then follow it there.
class UeSubscription {
public:
    UeSubscription(Notifier& notifier, NotifierDialog& dialog)
        : notifier_(notifier), first_(&dialog), dialog_(&dialog) {}

    /// The NOTIFY that goes with the 2xx.
    Notify first_notify();
    /// After timers.settle.
    Notify notify(std::string body);
    Notify notify_outside_subscription(const std::string& body);
    /// By a NOTIFY's expires parameter.
    void shorten_to(Seconds lifetime);
    /// By a NOTIFY with these parameters, such as "reason=rejected".
    void terminate(const std::string& parameters);
    /// Lets the first exchange finish, so that what follows cannot cross it.
    void await_calm();

    /// In the dialog, before expiry; anything else breaks `rule`. `hint_if_none` is for no refresh at all.
    SubscribeRequest expect_refresh(rules::Rule rule = rules::Rule::refresh_missing,
                                    const std::string& hint_if_none = {});
    /// For purposes that start from a refresh: without one the case is inconc.
    SubscribeRequest await_refresh();
    /// With a new Call-ID and no To tag, by expiry plus timers.retry.
    SubscribeRequest expect_new_subscription();
    /// After the end of the subscription: its dialog is never used again.
    void expect_dialog_given_up(Comeback comeback, Seconds not_before = {});

    NotifierDialog& dialog();
    const NotifierDialog& first_dialog() const { return *first_; }

private:
    Session& session() { return notifier_.session(); }
    NotifierDialog* replacement();
    bool is_comeback(const Subscribe& other);
    Subscribe* find_refresh();
    /// How long after expiry a request may have been on its way.
    Millis lateness_allowed() { return Seconds{1} + 2 * session().timers().t1; }
    void report_comeback(const Subscribe* comeback, Comeback wish, Seconds not_before);

    Notifier& notifier_;
    NotifierDialog* first_;
    NotifierDialog* dialog_;
    int replacements_ = 0;
    bool pinned_ = false;
    TimePoint ended_;
};

}  // namespace mwispec::roles
