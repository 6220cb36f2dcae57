#pragma once

#include "harness/reference/as/voicemail_server.hpp"
#include "harness/upper/driver.hpp"

namespace mwispec::reference {

/// The upper tester of a reference AS in the same process. The server must outlive it.
class MailboxDriver : public upper::Driver {
public:
    explicit MailboxDriver(VoicemailServer& server) : server_(server) {}

    upper::Outcome perform(const upper::Request& request) override;

private:
    VoicemailServer& server_;
};

}  // namespace mwispec::reference
