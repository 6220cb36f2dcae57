#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const UeCase xu_012{
    {.suite = Suite::extended,
     .id = "MWI_XU_012",
     .title = "Lost datagrams are made good",
     .purpose = "The UE retransmits a SUBSCRIBE that gets no response, and answers a retransmitted NOTIFY again.",
     .clauses = {"RFC 3261 17.1.2.2", "RFC 3261 17.2.2"},
     .needs = Need::udp,
     .waits = Waits::settle},
    [](Network& te) {
        const auto subscribe = te.await_subscribe();
        subscribe.expect_retransmission();

        auto notify = subscribe.accept().first_notify();
        if (notify.expect_ok()) notify.expect_same_answer_again();
    }};

}  // namespace mwispec::purposes
