#pragma once

#include <optional>
#include <string>

#include "harness/base/message_class.hpp"
#include "harness/config/pixit.hpp"

namespace mwispec::roles {

struct Deposit {
    std::optional<MessageClass> message_class;  ///< Nothing: the mailbox's usual class.
    bool urgent = false;
    bool described = false;  ///< The case looks for this message's header block.
};

/// The URI by which the tester addresses the subscriber's mailbox.
inline const std::string& mailbox_uri(const config::Subscriber& subscriber) {
    return subscriber.subscribe_to_account && subscriber.account ? *subscriber.account : subscriber.identity;
}

}  // namespace mwispec::roles
