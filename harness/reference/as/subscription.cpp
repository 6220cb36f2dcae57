#include "harness/reference/as/subscription.hpp"

#include <algorithm>
#include <utility>

namespace mwispec::reference::as {
namespace {

Occasion notify_after(Occasion accepted) {
    switch (accepted) {
        case accept_second:
            return notify_second;
        case accept_fetch:
            return notify_fetch;
        case accept_refresh:
            return notify_refresh;
        case accept_unsubscribe:
            return notify_unsubscribe;
        default:
            return notify_new;
    }
}

}  // namespace

std::string event_of(const sip_t& request) {
    const auto* event = request.sip_event;
    if (event == nullptr) return {};
    return event->o_type + (event->o_id != nullptr ? ";id=" + text_of(event->o_id) : "");
}

Subscription::Subscription(Service& service, const Received& subscribe, Mailbox& mailbox, Handler handler,
                           Loop::Task finished)
    : service_(service),
      conduct_(service.conduct),
      mailbox_(mailbox),
      dialog_(service, subscribe, std::move(handler)),
      finished_(std::move(finished)),
      event_(event_of(*subscribe)),
      device_(text_of(subscribe->sip_contact->m_url)),
      expiry_timer_(service.root),
      pause_(service.root),
      quarantine_(service.root),
      described_(mailbox.added()) {
    mailbox_.watchers.push_back(this);
}

Subscription::~Subscription() {
    std::erase(mailbox_.watchers, this);
}

void Subscription::accept(const Received& subscribe, Occasion occasion, Seconds lifetime) {
    dialog_.retarget(subscribe->sip_contact);
    set_lifetime(conduct_.fetch_lasts && occasion == accept_fetch ? Seconds(3600) : lifetime);
    const Response response{.headers = {service_.contact_header(dialog_.protocol()),
                                        "Expires: " + std::to_string(lifetime.count()),
                                        "Allow-Events: message-summary"}};
    const auto respond = [&service = service_, subscribe, occasion, response] {
        service.respond(subscribe, occasion, response);
    };
    if (conduct_.order == Conduct::Order::response_first) respond();
    if (conduct_.order == Conduct::Order::notify_answered_first) held_response_ = respond;
    owe_after(occasion);
    if (conduct_.order == Conduct::Order::notify_first) respond();
}

void Subscription::set_lifetime(Seconds lifetime) {
    expiry_ = Clock::now() + lifetime;
    if (lifetime > Seconds(0)) return expiry_timer_.start(lifetime + conduct_.expiry_delay, [this] { expire(); });
    end_reason_ = "timeout";
    stop_watching();
}

void Subscription::expire() {
    if (conduct_.expiry == Conduct::Expiry::ends) end("timeout");
    if (conduct_.expiry == Conduct::Expiry::announced_only) owe(notify_end);
}

void Subscription::end(std::string reason) {
    end_reason_ = std::move(reason);
    stop_watching();
    owe(notify_end);
}

void Subscription::drop() {
    if (is_live()) end_reason_ = "noresource";
    stop_watching();
    owed_.clear();
    if (finished_) std::exchange(finished_, nullptr)();
}

void Subscription::stop_watching() {
    std::erase(mailbox_.watchers, this);
    expiry_timer_.cancel();
    quarantine_.cancel();
}

void Subscription::mailbox_changed() {
    if (!conduct_.notifies_every_device && mailbox_.watchers.back() != this) return;
    if (holds_changes_ && conduct_.burst == Conduct::Burst::dropped) return;
    changed_ = true;
    if (holds_changes_ || conduct_.approval == Conduct::Approval::never) return;
    holds_changes_ = conduct_.burst != Conduct::Burst::sent_at_once;
    if (conduct_.sends_interim) owe(notify_interim);
    owe(notify_change);
}

void Subscription::owe_after(Occasion accepted) {
    if (conduct_.notify_delay > Millis(0)) pause_.start(conduct_.notify_delay, [this] { send_owed(); });
    if (conduct_.approval == Conduct::Approval::never && is_live()) return owe(notify_pending);
    const bool is_initial = (accepted & accept_initial) != 0 && is_live();
    if (is_initial && conduct_.ends_at_once) return end("noresource");
    if (is_initial && conduct_.approval == Conduct::Approval::after_pending) owe(notify_pending);
    owe(notify_after(accepted));
}

void Subscription::owe(Occasion occasion) {
    // The final NOTIFY tells all that the ones before it would have.
    if (!is_live()) owed_.clear();
    owed_.push_back(occasion);
    send_owed();
}

void Subscription::send_owed() {
    while (!in_flight_ && !pause_.running() && !owed_.empty()) {
        const auto occasion = owed_.front();
        owed_.pop_front();
        in_flight_ = service_.notify(occasion, make_notify(occasion), [this, occasion](int status, const sip_t* sip) {
            answered(occasion, status, sip);
        });
        if (!in_flight_) completed(occasion);
        if (conduct_.overlaps_notifies && (occasion & notify_initial) != 0) {
            overlapping_ = service_.notify(notify_interim, make_notify(notify_interim), nullptr);
        }
    }
}

Request Subscription::make_notify(Occasion occasion) {
    auto request = dialog_.request("NOTIFY");
    request.headers = {service_.contact_header(dialog_.protocol()), "Event: " + event_,
                       "Subscription-State: " + state_for(occasion)};
    request.body = body_for(occasion);
    if (!request.body.empty()) request.headers.push_back("Content-Type: " + std::string(summary_type));
    return request;
}

std::string Subscription::state_for(Occasion occasion) const {
    if (!is_live()) return "terminated;reason=" + end_reason_;
    if (occasion == notify_end) return "terminated;reason=timeout";
    const auto left = std::max(std::chrono::ceil<Seconds>(expiry_ - Clock::now()), Seconds(0));
    return (occasion == notify_pending ? "pending;expires=" : "active;expires=") + std::to_string(left.count());
}

std::string Subscription::body_for(Occasion occasion) {
    if (occasion == notify_pending || conduct_.approval == Conduct::Approval::never) return {};
    if (occasion == notify_interim) return last_state_;
    const bool is_first = last_state_.empty();
    const auto described = std::exchange(described_, mailbox_.added());
    changed_ = false;
    last_state_ = write_summary(mailbox_.summary(described_));
    if (is_first) return last_state_;
    return write_summary(mailbox_.summary(conduct_.describes_old_messages ? 0 : described));
}

void Subscription::answered(Occasion occasion, int status, const sip_t* response) {
    const auto finishing = std::move(in_flight_);
    const auto* contact = response != nullptr ? response->sip_contact : nullptr;
    if (status < 300) {
        dialog_.retarget(contact);
        if (conduct_.floods && is_live()) owed_.push_back(notify_interim);
        if (conduct_.sends_interim && occasion == notify_interim) {
            pause_.start(service_.options.notify_interval, [this] { send_owed(); });
        }
    } else if (conduct_.announces_failure && is_live()) {
        return end("deactivated");
    } else if (status < 400 && contact != nullptr && conduct_.follows_redirects) {
        dialog_.retarget(contact);
        owed_.push_front(occasion);
    } else if (!conduct_.survives.contains(status) && (response == nullptr || response->sip_retry_after == nullptr)) {
        // TS 24.606 4.7.1: any failure to deliver deactivates the service. A 3xx counts as a 480 (4.9.7.5).
        // A response with Retry-After is no failure (RFC 3265 3.2.2).
        drop();
    }
    completed(occasion);
    send_owed();
}

void Subscription::completed(Occasion occasion) {
    if (held_response_) std::exchange(held_response_, nullptr)();
    if (!is_live() && owed_.empty()) return drop();
    if (occasion != notify_change || !holds_changes_) return;
    // Counted from the answer, so that the subscriber sees the whole interval however late the request reached it.
    quarantine_.start(service_.options.notify_interval, [this] {
        holds_changes_ = false;
        if (changed_) mailbox_changed();
    });
}

}  // namespace mwispec::reference::as
