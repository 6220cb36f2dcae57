#include "harness/sip/transactions.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "harness/sip/dialog.hpp"

namespace mwispec::tests {
namespace {

const sip::Flow udp_peer{Protocol::udp, {"192.0.2.1", 5070}};

std::string request_text(std::string_view extra = "", std::string_view to = "<sip:b@h>") {
    return fmt::format(
        "SUBSCRIBE sip:b@h SIP/2.0\r\nVia: SIP/2.0/UDP a:5062;branch=z9hG4bK1\r\nFrom: <sip:a@h>;tag=1\r\n"
        "To: {}\r\nCall-ID: c\r\nCSeq: 7 SUBSCRIBE\r\n{}\r\n",
        to, extra);
}

sip::Received response_with(int status, std::string_view branch = "z9hG4bK1", std::string_view call_id = "c") {
    return {sip::Message(
        fmt::format("SIP/2.0 {} X\r\nVia: SIP/2.0/UDP a;branch={}\r\nCall-ID: {}\r\nCSeq: 7 SUBSCRIBE\r\n\r\n", status,
                    branch, call_id))};
}

/// The layer with a T1 of 500 ms, on a clock that the test moves.
class TransactionLayer : public testing::Test {
protected:
    sip::ClientTransaction& start(std::string_view extra = "", const sip::Flow& flow = udp_peer) {
        return layer.start(sip::Message(request_text(extra)), flow, sip::Traffic::foreground, now);
    }

    void run_until(Millis end) {
        for (auto due = layer.next_timer(); due && *due <= TimePoint{end}; due = layer.next_timer()) {
            now = *due;
            layer.fire_timers(now);
        }
    }

    TimePoint now;
    std::vector<Millis::rep> sent_at;
    std::vector<std::string> sent_over;
    sip::Transactions layer{
        Millis{500}, [this](const sip::Message& message, const sip::Flow& flow, auto, auto) {
            sent_at.push_back(std::chrono::floor<Millis>(now.time_since_epoch()).count());
            sent_over.push_back(fmt::format("{} {}", to_string(flow.protocol), message.top_via().transport));
            return flow;
        }};
};

using SendTimes = std::vector<Millis::rep>;

TEST_F(TransactionLayer, RetransmitsOnTimerEUntilTimerF) {
    start();
    run_until(Seconds{100});
    EXPECT_EQ(sent_at, (SendTimes{0, 500, 1500, 3500, 7500, 11500, 15500, 19500, 23500, 27500, 31500}));
}

TEST_F(TransactionLayer, SlowsDownAfterAProvisionalResponseAndStopsAfterAFinalOne) {
    auto& transaction = start();
    sip::Transactions::take_response(transaction, response_with(100));
    run_until(Seconds{5});
    sip::Transactions::take_response(transaction, response_with(200));
    run_until(Seconds{100});
    EXPECT_EQ(sent_at, (SendTimes{0, 500, 4500}));
}

TEST_F(TransactionLayer, KeepsTheAnswerInPlaceWhenItComesAgain) {
    auto& transaction = start();
    sip::Transactions::take_response(transaction, response_with(200));
    const auto* answer = &transaction.finals.front();
    for (int repeats = 0; repeats < 10; ++repeats) sip::Transactions::take_response(transaction, response_with(200));
    EXPECT_EQ(&transaction.finals.front(), answer);
}

TEST_F(TransactionLayer, GivesUpOnAPeerWithTwoPortsOnlyWhenBothAreClosed) {
    auto& transaction = start();
    transaction.other_port = 7000;
    layer.take_failure({udp_peer, sip::Trouble::unreachable}, now);
    EXPECT_EQ(sent_at, (SendTimes{0, 0}));
    EXPECT_EQ(transaction.flow.remote.port, 7000);
    EXPECT_FALSE(transaction.is_over());
    layer.take_failure({transaction.flow, sip::Trouble::unreachable}, now);
    EXPECT_TRUE(transaction.is_undeliverable());
}

TEST_F(TransactionLayer, SendsOnceOnAStreamAndOutlivesAClosedConnection) {
    const sip::Flow stream{Protocol::tcp, udp_peer.remote};
    const auto& transaction = start("", stream);
    layer.take_failure({stream, sip::Trouble::closed}, now);
    run_until(Seconds{100});
    EXPECT_EQ(sent_at, SendTimes{0});
    EXPECT_FALSE(transaction.is_over());
    layer.take_failure({stream, sip::Trouble::unreachable}, now);
    EXPECT_TRUE(transaction.is_undeliverable());
}

TEST_F(TransactionLayer, MovesALargeRequestToTcpAndBackIfThatIsRefused) {
    const auto& transaction = start("Subject: " + std::string(1300, 'x') + "\r\n");
    layer.take_failure({transaction.flow, sip::Trouble::unreachable}, now);
    EXPECT_EQ(sent_over, (std::vector<std::string>{"tcp TCP", "udp UDP"}));
    EXPECT_FALSE(transaction.is_over());
}

TEST_F(TransactionLayer, FindsTheRequestOfAResponseThatCopiedItWrongly) {
    auto& transaction = start();
    EXPECT_EQ(layer.find_client(response_with(200, "other").message), &transaction);
    EXPECT_EQ(layer.find_client(response_with(200, "z9hG4bK1", "other").message), &transaction);
    sip::Transactions::take_response(transaction, response_with(200));
    EXPECT_EQ(layer.find_client(response_with(200, "other", "other").message), nullptr);
}

TEST_F(TransactionLayer, TellsARetransmissionFromANewRequestWithTheOldBranch) {
    const auto* usual = "Expires: 60\r\nSubscription-State: active;expires=60\r\n";
    auto& first = layer.take_request({sip::Message(request_text(usual)), udp_peer});
    EXPECT_EQ(layer.find_server(sip::Message(request_text(usual))), &first);
    for (const auto& other : {request_text(usual, "<sip:b@h>;tag=2"), request_text(usual) + "body",
                              request_text("Expires: 0\r\nSubscription-State: active;expires=60\r\n"),
                              request_text("Expires: 60\r\nSubscription-State: terminated\r\n")}) {
        EXPECT_EQ(layer.find_server(sip::Message(other)), nullptr) << other;
        EXPECT_EQ(layer.find_same_branch(layer.take_request({sip::Message(other), udp_peer})), &first) << other;
    }
    layer.forget_requests();
    EXPECT_EQ(layer.find_server(sip::Message(request_text(usual))), nullptr);
}

TEST(Responses, GoToTheSourceHostAtThePortThatViaAsksFor) {
    const auto destination = [](std::string_view via) {
        const sip::Message request(fmt::format("NOTIFY sip:a SIP/2.0\r\nVia: SIP/2.0/UDP {}\r\n\r\n", via));
        return to_string(sip::response_flow(request, udp_peer).remote);
    };
    EXPECT_EQ(destination("192.0.2.9:5062"), "192.0.2.1:5062");
    EXPECT_EQ(destination("host;maddr=192.0.2.9"), "192.0.2.1:5060");
    EXPECT_EQ(destination("192.0.2.9:5062;rport"), "192.0.2.1:5070");
}

TEST(Drafts, NoValueAddsAHeader) {
    const sip::Message message(
        sip::Draft::request("OPTIONS", "sip:a\r\nX: 1").add("Subject", "a\r\nX: 1\nX: 2").bytes());
    EXPECT_EQ(message.find("X"), nullptr);
    EXPECT_EQ(message.headers().size(), 2U);
}

TEST(Dialogs, ARequestFollowsALooseOrAStrictRouter) {
    sip::Dialog dialog{.remote_target = "sip:b@target", .route_set = {"sip:one;lr", "sip:two;lr"}};
    const sip::Message loose(dialog.next_request("NOTIFY").bytes());
    EXPECT_EQ(loose.request_uri(), "sip:b@target");
    EXPECT_EQ(sip::uris_of(loose, "Route"), dialog.route_set);

    dialog.route_set.front() = "sip:one";
    const sip::Message strict(dialog.next_request("NOTIFY").bytes());
    EXPECT_EQ(strict.request_uri(), "sip:one");
    EXPECT_EQ(sip::uris_of(strict, "Route"), (std::vector<std::string>{"sip:two;lr", "sip:b@target"}));
    EXPECT_EQ(strict.cseq().number, 2U);
}

}  // namespace
}  // namespace mwispec::tests
