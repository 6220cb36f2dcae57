#include "harness/reference/ue/phone.hpp"

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"
#include "harness/reference/ue/display.hpp"
#include "harness/reference/ue/registration.hpp"
#include "harness/reference/ue/subscriber.hpp"

namespace mwispec::reference {
namespace ue {
namespace {

/// The phone while it is switched on, as its thread sees it.
class Handset {
public:
    Handset(su_root_t* root, const UeOptions& options, const Conduct& conduct, const Hop& network);

    void unsubscribe();

    Display display;

private:
    void take_registration();
    void show(const std::string& summary);
    void chatter();

    Line line_;
    Registration registration_;
    Subscriber summary_;
    Subscriber reg_;
};

Handset::Handset(su_root_t* root, const UeOptions& options, const Conduct& conduct, const Hop& network)
    : display(conduct.screen),
      line_(root, options, conduct, network),
      registration_(line_, [this] { take_registration(); }),
      summary_(line_, {"message-summary", "application/simple-message-summary",
                       options.account.empty() ? options.identity : options.account, conduct.habits,
                       std::bind_front(&Handset::show, this)}),
      reg_(line_, {"reg", "application/reginfo+xml", options.identity, {.asked = ims_lifetime}}) {
    if (conduct.registers) registration_.start();
    if (!conduct.registers || !conduct.awaits_registration) summary_.take_registration();
}

void Handset::take_registration() {
    if (line_.conduct.chatters) chatter();
    if (line_.conduct.reg_event == RegEvent::first) reg_.take_registration();
    summary_.take_registration();
    if (line_.conduct.reg_event == RegEvent::second) reg_.take_registration();
}

void Handset::unsubscribe() {
    const auto deregistration = line_.conduct.deregistration;
    if (deregistration == Conduct::Deregistration::before_unsubscribe) registration_.end();
    summary_.end();
    if (deregistration == Conduct::Deregistration::after_unsubscribe) registration_.end();
}

void Handset::show(const std::string& summary) {
    const auto update = [this, summary] {
        const auto before = display.text();
        display.show(summary);
        if (line_.options.on_display && display.text() != before) line_.options.on_display(display.text());
    };
    const auto delay = line_.conduct.screen.delay;
    delay > Millis(0) ? line_.later(delay, update) : update();
}

void Handset::chatter() {
    const auto& identity = line_.options.identity;
    line_.send_bytes("\r\n\r\n");
    for (const std::string method : {"OPTIONS", "PUBLISH", "SUBSCRIBE"}) {
        const auto leg = line_.open_leg(identity, identity);
        Request request{.leg = leg.get(), .method = method, .uri = identity, .headers = line_.route_headers()};
        request.headers.push_back(line_.contact_header());
        if (method != "OPTIONS") request.headers.insert(request.headers.end(), {"Event: presence", "Expires: 600"});
        line_.send(other_message, request, nullptr);
    }
}

UeOptions checked(const UeOptions& options) {
    for (const auto* uri : {&options.identity, &options.account, &options.register_identity}) {
        if ((uri->empty() && uri != &options.identity) || !UserAndHost(*uri).host.empty()) continue;
        throw UsageError("\"" + excerpt(*uri) + "\" is not a SIP URI. Give the reference UE one such as " +
                         "sip:alice@home1.net.");
    }
    return options;
}

}  // namespace
}  // namespace ue

class Phone::Impl {
public:
    explicit Impl(const UeOptions& given) : options(ue::checked(given)), conduct(ue::conduct_of(options)) {}

    const UeOptions options;
    const ue::Conduct conduct;
    Loop loop;
    std::unique_ptr<ue::Handset> handset;
};

Phone::Phone(const UeOptions& options) : impl_(std::make_unique<Impl>(options)) {}

Phone::~Phone() {
    reset();
}

void Phone::reset() {
    impl_->loop.call([this] { impl_->handset.reset(); });
}

void Phone::subscribe(const Address& network, Protocol protocol) {
    auto& phone = *impl_;
    phone.loop.call([&] {
        phone.handset =
            std::make_unique<ue::Handset>(phone.loop.root(), phone.options, phone.conduct, Hop{network, protocol});
    });
}

void Phone::unsubscribe() {
    impl_->loop.call([this] {
        if (impl_->handset) impl_->handset->unsubscribe();
    });
}

std::optional<std::string> Phone::indication() const {
    if (impl_->conduct.screen.detail == ue::Screen::Detail::none) return std::nullopt;
    std::string shown;
    impl_->loop.call([&] {
        if (impl_->handset) shown = impl_->handset->display.text();
    });
    return shown;
}

}  // namespace mwispec::reference
