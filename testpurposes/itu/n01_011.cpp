#include "testpurposes/described_deposit.hpp"

namespace mwispec::purposes {

const AsCase itu_n01_011{{.suite = Suite::itu,
                          .id = "MWI_N01_011",
                          .title = "A new message is described by headers",
                          .purpose = "A deposit causes a NOTIFY with headers that describe the message.",
                          .clauses = {"Q.4010.2 7.2.1", "TS 24.606 4.7.2.5", "RFC 3842 3.5", "RFC 3842 5.2"},
                          .reading = "Unlike in TS 102 891-2, no summary line is needed, and the case runs once.",
                          .waits = Waits::settle},
                         [](Scscf& te) { expect_second_deposit_described(te, {}); }};

}  // namespace mwispec::purposes
