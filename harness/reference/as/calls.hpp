#pragma once

#include <list>
#include <memory>

#include "harness/reference/as/service.hpp"

namespace mwispec::reference::as {

/// Takes messages by INVITE, RTP and BYE (TS 24.606 A.1.4). A call that brought no audio leaves no message.
class Calls {
public:
    explicit Calls(Service& service);
    ~Calls();

    void receive(const Received& invite);

private:
    struct Call;
    using Slot = std::list<std::unique_ptr<Call>>::iterator;

    void receive_in_dialog(Slot slot, const Received& request);

    Service& service_;
    std::list<std::unique_ptr<Call>> calls_;
};

}  // namespace mwispec::reference::as
