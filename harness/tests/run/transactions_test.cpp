#include "harness/sip/transactions.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace mwispec::tests {
namespace {

using testing::ElementsAre;

sip::Message sample_message(std::string_view start_line, std::string_view branch = "z9hG4bK1",
                            std::size_t padding = 0) {
    return sip::Message(
        fmt::format("{}\r\nVia: SIP/2.0/UDP 127.0.0.1:5070;branch={}\r\nFrom: <sip:a@b>;tag=1\r\nTo: <sip:a@b>\r\n"
                    "Call-ID: c\r\nCSeq: 1 SUBSCRIBE\r\nSubject: {}\r\nContent-Length: 0\r\n\r\n",
                    start_line, branch, std::string(padding, 'x')));
}

/// The transaction layer on a clock that the test moves.
class TransactionLayer : public testing::Test {
protected:
    static constexpr std::string_view subscribe = "SUBSCRIBE sip:a@b SIP/2.0";

    sip::ClientTransaction& start(Protocol protocol, std::size_t padding = 0) {
        return layer.start(sample_message(subscribe, "z9hG4bK1", padding), {.protocol = protocol},
                           sip::Traffic::foreground, now);
    }

    void run_out_the_timers() {
        while (const auto due = layer.next_timer()) layer.fire_timers(now = *due);
    }

    TimePoint now;
    std::vector<Millis::rep> sent_at;
    std::vector<Protocol> sent_over;
    std::string last_sent;
    sip::Transactions layer{Millis{500}, [this](const sip::Message& message, const sip::Flow& flow, auto, auto) {
                                sent_at.push_back(std::chrono::duration_cast<Millis>(now.time_since_epoch()).count());
                                sent_over.push_back(flow.protocol);
                                last_sent = message.bytes();
                                return flow;
                            }};
};

TEST_F(TransactionLayer, RetransmitsOverUdpOnTimerEUntilTimerF) {
    start(Protocol::udp);
    run_out_the_timers();
    EXPECT_THAT(sent_at, ElementsAre(0, 500, 1500, 3500, 7500, 11500, 15500, 19500, 23500, 27500, 31500));
}

TEST_F(TransactionLayer, SendsOnceOverTcp) {
    start(Protocol::tcp);
    run_out_the_timers();
    EXPECT_THAT(sent_at, ElementsAre(0));
}

TEST_F(TransactionLayer, SlowsToT2AfterAProvisionalAndStopsAtAFinal) {
    auto& transaction = start(Protocol::udp);
    sip::Transactions::take_response(transaction, {sample_message("SIP/2.0 100 Trying")});
    for (int i = 0; i < 2; ++i) layer.fire_timers(now = layer.next_timer().value_or(now));
    EXPECT_FALSE(transaction.is_over());
    sip::Transactions::take_response(transaction, {sample_message("SIP/2.0 200 OK")});
    run_out_the_timers();
    EXPECT_THAT(sent_at, ElementsAre(0, 500, 4500));
}

TEST_F(TransactionLayer, ALargeRequestTriesTcpAndFallsBackToUdp) {
    const auto& transaction = start(Protocol::udp, 1300);
    EXPECT_THAT(last_sent, testing::HasSubstr("Via: SIP/2.0/TCP"));
    layer.take_failure({.flow = transaction.flow}, now);
    EXPECT_THAT(sent_over, ElementsAre(Protocol::tcp, Protocol::udp));
    EXPECT_THAT(last_sent, testing::HasSubstr("Via: SIP/2.0/UDP"));
    EXPECT_FALSE(transaction.is_over());
}

TEST_F(TransactionLayer, AResponseWithABrokenBranchStillFindsItsRequest) {
    const auto& transaction = start(Protocol::udp);
    EXPECT_EQ(layer.find_client(sample_message("SIP/2.0 200 OK", "other")), &transaction);
}

TEST_F(TransactionLayer, ARepeatedRequestGetsTheSameResponseUntilThePeerIsReset) {
    auto& transaction = layer.take_request({sample_message(subscribe)});
    layer.respond(transaction, sample_message("SIP/2.0 200 OK"), now);
    ASSERT_EQ(layer.find_server(sample_message(subscribe)), &transaction);
    EXPECT_EQ(layer.find_server(sample_message(subscribe, "z9hG4bK2")), nullptr);

    layer.take_repeat(transaction, {sample_message(subscribe)});
    EXPECT_EQ(sent_at.size(), 2U);
    EXPECT_THAT(last_sent, testing::StartsWith("SIP/2.0 200 OK"));

    layer.forget_requests();
    EXPECT_EQ(layer.find_server(sample_message(subscribe)), nullptr);
}

}  // namespace
}  // namespace mwispec::tests
