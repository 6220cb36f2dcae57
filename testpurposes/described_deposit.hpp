#pragma once

#include "testpurposes/script.hpp"

namespace mwispec::purposes {

/// The chart of MWI_N01_011, which MWI_N01_011A and Q.4010.2 share. Returns the second NOTIFY.
inline const Notification& expect_second_deposit_described(Scscf& te, roles::Deposit deposit) {
    te.mailbox().start_with(deposit);

    auto& subscription = te.subscribe();
    subscription.expect_accepted();
    const auto& first = subscription.expect_active();
    first.expect_waiting();

    te.settle();
    deposit.described = true;
    te.mailbox().deposit(deposit);
    const auto& second = subscription.expect_change(&Notification::has_header_block);
    second.expect_waiting();
    second.expect_header_block();
    second.expect_higher_count_than(first);
    return second;
}

}  // namespace mwispec::purposes
