#include "harness/reference/ue_driver/phone_driver.hpp"
#include "harness/tests/matrix/side.hpp"

namespace mwispec::matrix {
namespace {

void prepare_for_ue(Bench& bench) {
    using config::Item;
    bench.pics.role = result::Role::ue;
    for (const auto item : {Item::is_ue, Item::ue_uses_account, Item::giba, Item::nr}) {
        bench.pics.answers[item] = config::Support::yes;
    }
    bench.pics.answers[Item::is_as] = config::Support::no;
    bench.subscriber = {
        .identity = "sip:user{n}@home1.net", .account = "sip:mailbox{n}@home1.net", .aliases = {"tel:+1212555{n}"}};
    // Several cases pass by waiting this out.
    no_retry(bench);
}

std::unique_ptr<upper::Driver> start_ue(const std::vector<std::string>& behaviours, Bench& bench) {
    return std::make_unique<reference::PhoneDriver>(
        bench.pics, bench.pixit, reference::UeOptions{.behaviours = behaviours, .retry_interval = Millis{250}});
}

}  // namespace

const Side& ue_side() {
    static const Side side{"ue", reference::ue_behaviours(), ue_rows(), prepare_for_ue, start_ue};
    return side;
}

}  // namespace mwispec::matrix
