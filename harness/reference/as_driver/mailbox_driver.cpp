#include "harness/reference/as_driver/mailbox_driver.hpp"

namespace mwispec::reference {

upper::Outcome MailboxDriver::perform(const upper::Request& request) {
    const auto& mailbox = request.account.empty() ? request.identity : request.account;
    if (request.action == upper::Action::clear) {
        server_.clear(mailbox);
    } else if (request.action == upper::Action::deposit) {
        server_.deposit(mailbox, request.message_class, request.urgent);
    } else {
        return {upper::Status::unsupported, "the reference AS is not a phone"};
    }
    return {};
}

}  // namespace mwispec::reference
