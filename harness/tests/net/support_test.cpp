#include <gtest/gtest.h>

#include <csignal>

#include "harness/tests/net/endpoint.hpp"
#include "harness/tests/support/relays.hpp"

namespace mwispec::tests {
namespace {

std::string naming(const Address& first, const Address& second) {
    return notify_of(to_string(first) + " " + to_string(second) + "\r\n");
}

TEST(Process, CapturesOutputAndStatusThoughAGrandchildLingers) {
    const auto finished = run_process({"sh", "-c", "sleep 600 & echo $GREETING $PWD; echo bad >&2; exit 3"},
                                      {.folder = "/usr", .environment = {{"GREETING", "hello"}}});
    EXPECT_EQ(finished.status, 3);
    EXPECT_EQ(finished.out, "hello /usr\n");
    EXPECT_EQ(finished.err, "bad\n");
    EXPECT_EQ(run_process({"no-such-program"}).status, 127);
}

TEST(Process, WaitsForALineAndSendsASignal) {
    Process cat({"cat"});
    cat.write("one\nport 5060 is open\n");
    EXPECT_EQ(cat.wait_for_line("5060"), "port 5060 is open");
    cat.signal(SIGINT);
    EXPECT_EQ(cat.wait().status, 128 + SIGINT);
    EXPECT_THROW(cat.wait_for_line("never"), std::runtime_error);
}

TEST(Relay, OverUdpItHidesEachEndFromTheOther) {
    const auto tester = TestSocket::udp();
    const auto peer = TestSocket::udp();
    const UdpRelay relay(peer.local(), {.drop = 0, .duplicate = 0, .reorder = 0});
    tester.send_to(relay.address(), naming(tester.local(), relay.address()));
    const auto request = peer.receive();
    EXPECT_EQ(request.bytes, naming(request.from, peer.local()));
    peer.send_to(request.from, request.bytes);
    EXPECT_EQ(tester.receive().bytes, naming(tester.local(), relay.address()));
}

TEST(Relay, OverUdpItDropsDuplicatesAndReorders) {
    const auto tester = TestSocket::udp();
    const auto peer = TestSocket::udp();
    const UdpRelay relay(peer.local(), {});
    for (int i = 0; i < 150; ++i) tester.send_to(relay.address(), std::to_string(i));
    std::vector<int> seen;
    while (seen.size() < 100) seen.push_back(std::stoi(peer.receive().bytes));
    EXPECT_FALSE(std::is_sorted(seen.begin(), seen.end()));
    std::sort(seen.begin(), seen.end());
    EXPECT_NE(std::adjacent_find(seen.begin(), seen.end()), seen.end());
    EXPECT_NE(std::adjacent_find(seen.begin(), seen.end() - 5, [](int a, int b) { return b > a + 1; }), seen.end() - 5);
}

TEST(Relay, OverTcpItPassesBothWaysAndEndsAConnectionWhenTold) {
    for (const auto ending : {StreamImpairment::Ending::half_close, StreamImpairment::Ending::reset}) {
        Endpoint tester;
        Endpoint peer;
        const auto request = naming(tester.address(), peer.address());
        const TcpRelay relay(tester.address(), peer.address(), {.end_after = request.size() + 20, .ending = ending});
        tester.transport.send({Protocol::tcp, relay.address()}, naming(tester.address(), relay.address()));
        const auto received = peer.packets.next();
        EXPECT_NE(received.bytes, request);
        peer.transport.send(received.flow, received.bytes);
        EXPECT_EQ(tester.packets.next().bytes, naming(tester.address(), relay.address()));
        peer.transport.send(received.flow, sample_ok);
        EXPECT_EQ(tester.failures.next().trouble, sip::Trouble::closed);
        EXPECT_TRUE(relay.has_ended_a_connection());
    }
}

}  // namespace
}  // namespace mwispec::tests
