#include "harness/reference/as_driver/mailbox_driver.hpp"
#include "harness/tests/matrix/side.hpp"

namespace mwispec::matrix {
namespace {

class RunningServer : public upper::Driver {
public:
    explicit RunningServer(const reference::AsOptions& options) : server(options), driver_(server) {}

    upper::Outcome perform(const upper::Request& request) override { return driver_.perform(request); }

    reference::VoicemailServer server;

private:
    reference::MailboxDriver driver_;
};

void prepare_for_as(Bench& bench) {
    using config::Item;
    bench.pics.role = result::Role::as;
    for (const auto item : {Item::is_as, Item::as_sends_account, Item::as_sends_summary_lines,
                            Item::as_sends_message_headers, Item::as_sends_urgent_counts}) {
        bench.pics.answers[item] = config::Support::yes;
    }
    bench.pics.answers[Item::is_ue] = config::Support::no;
    bench.pixit.iut.host = "127.0.0.1";
    bench.pixit.mailbox.classes = {MessageClass::voice, MessageClass::fax};
    bench.subscriber = {.identity = "sip:user{n}@home1.net", .aliases = {"sip:work{n}@home1.net", "tel:+1212555{n}"}};
}

std::unique_ptr<upper::Driver> start_as(const std::vector<std::string>& behaviours, Bench& bench) {
    auto& pixit = bench.pixit;
    reference::AsOptions options{.behaviours = behaviours, .t1 = pixit.timers.t1, .password = "secret"};
    for (const auto& subscriber : pixit.subscribers) {
        auto& identities = options.shared_mailboxes.emplace_back(subscriber.aliases);
        identities.insert(identities.begin(), subscriber.identity);
        if (subscriber.account) identities.insert(identities.begin(), *subscriber.account);
    }
    auto running = std::make_unique<RunningServer>(options);
    pixit.iut.port = running->server.address().port;
    return running;
}

}  // namespace

const Side& as_side() {
    static const Side side{"as", reference::as_behaviours(), as_rows(), prepare_for_as, start_as};
    return side;
}

}  // namespace mwispec::matrix
