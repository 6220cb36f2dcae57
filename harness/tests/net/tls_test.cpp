#include <gmock/gmock.h>

#include <filesystem>

#include "harness/base/error.hpp"
#include "harness/tests/net/endpoint.hpp"
#include "harness/tests/support/certificates.hpp"

namespace mwispec::tests {
namespace {

using sip::TlsOptions;
using sip::Trouble;
using testing::HasSubstr;
using testing::ThrowsMessage;

class Tls : public testing::Test {
protected:
    static sip::TransportOptions over_tls(const TlsOptions& tls) { return {.listen = {"127.0.0.1"}, .tls = tls}; }

    TlsOptions identity(const std::string& names, int days = 2) {
        const auto issued = authority_.issue(names, days);
        return {.ca_file = authority_.ca_file(), .certificate_file = issued.certificate, .key_file = issued.key};
    }

    TlsOptions expecting(const std::string& name) { return {.ca_file = authority_.ca_file(), .server_name = name}; }

    static void expect_exchange(const TlsOptions& client_options, const TlsOptions& server_options) {
        Endpoint client(over_tls(client_options));
        Endpoint server(over_tls(server_options));
        const auto sent = client.transport.send({Protocol::tls, server.address()}, sample_notify);
        const auto request = server.packets.next();
        EXPECT_EQ(request.bytes, sample_notify);
        EXPECT_EQ(request.flow.protocol, Protocol::tls);
        EXPECT_EQ(request.flow.remote, sent.local);
        server.transport.send(request.flow, sample_ok);
        EXPECT_EQ(client.packets.next().bytes, sample_ok);
    }

    static void expect_refusal(const TlsOptions& client_options, const TlsOptions& server_options,
                               const std::string& client_cause, const std::string& server_cause) {
        Endpoint client(over_tls(client_options));
        Endpoint server(over_tls(server_options));
        client.transport.send({Protocol::tls, server.address()}, sample_notify);
        for (const auto& [end, cause] : {std::pair{&client, client_cause}, std::pair{&server, server_cause}}) {
            const auto failure = end->failures.next();
            EXPECT_EQ(failure.trouble, Trouble::tls);
            EXPECT_THAT(failure.cause, HasSubstr(cause));
        }
        EXPECT_TRUE(server.packets.empty());
    }

    TestAuthority authority_;
};

TEST_F(Tls, AClientWithNoCertificateVerifiesEachKindOfName) {
    expect_exchange(expecting("as.test"), identity("DNS:other.test,DNS:as.test"));
    expect_exchange(expecting("as.test"), identity("URI:sip:as.test"));
    expect_exchange(expecting("127.0.0.1"), identity("IP:127.0.0.1"));
    expect_exchange(expecting(""), identity("IP:127.0.0.1"));
}

TEST_F(Tls, RefusesAMisnamedServer) {
    expect_refusal(expecting("as.test"), identity("DNS:other.test,URI:sip:other.test"), "hostname mismatch", "alert");
    expect_refusal(expecting(""), identity("IP:127.0.0.2"), "IP address mismatch", "alert");
}

TEST_F(Tls, RefusesAnUntrustedOrExpiredServer) {
    const TestAuthority stranger;
    const auto server = identity("DNS:as.test");
    const auto* untrusted = "certificate verify failed: unable to get local issuer certificate";
    expect_refusal({.ca_file = stranger.ca_file(), .server_name = "as.test"}, server, "certificate verify failed",
                   "alert");
    expect_refusal({.server_name = "as.test"}, server, untrusted, "unknown ca");
    expect_refusal(expecting("as.test"), identity("DNS:as.test", -1), "certificate has expired", "expired");
    expect_refusal(expecting("mwispec"), {}, "self-signed", "unknown ca");
}

TEST_F(Tls, AcceptsAnyServerWhenToldNotToVerify) {
    expect_exchange({.verify_server = false}, {});
}

TEST_F(Tls, DemandsATrustedClientCertificateWhenTold) {
    auto server = identity("IP:127.0.0.1");
    server.require_client_certificate = true;
    expect_exchange(identity("DNS:client.test"), server);
    expect_refusal(expecting(""), server, "certificate required", "did not return a certificate");

    TestAuthority stranger;
    const auto foreign = stranger.issue("DNS:client.test");
    expect_refusal({.ca_file = authority_.ca_file(), .certificate_file = foreign.certificate, .key_file = foreign.key},
                   server, "alert", "certificate verify failed");
}

TEST_F(Tls, TellsARefusedPortFromAPeerThatSpeaksNoTls) {
    Endpoint client(over_tls(expecting("as.test")));
    client.transport.send({Protocol::tls, {"127.0.0.1", free_port()}}, sample_notify);
    const auto refused = client.failures.next();
    EXPECT_EQ(refused.trouble, Trouble::unreachable);
    EXPECT_EQ(refused.cause, "connection refused");

    const auto listener = TestSocket::listen();
    for (const bool answers : {true, false}) {
        client.transport.send({Protocol::tls, listener.local()}, sample_notify);
        auto plain = listener.accept();
        EXPECT_THAT(plain.read_some(), HasSubstr("as.test")) << "the server name is sent";
        answers ? static_cast<void>(plain.write(sample_ok)) : plain.close();
        const auto failure = client.failures.next();
        EXPECT_EQ(failure.trouble, Trouble::tls);
        EXPECT_THAT(failure.cause, HasSubstr(answers ? "wrong version number" : "during the TLS handshake"));
    }
}

TEST_F(Tls, CarriesABurstPingsAndAStalledFrame) {
    Endpoint client(over_tls(expecting("")));
    auto options = over_tls(identity("IP:127.0.0.1"));
    Endpoint server(options);
    const auto numbered = [](int i) {
        return notify_of(std::to_string(i) + std::string(i % 10 == 0 ? 60'000 : 3000, 'x'));
    };
    for (int i = 0; i < 1000; ++i) client.transport.send({Protocol::tls, server.address()}, numbered(i) + "\r\n\r\n");
    for (int i = 0; i < 1000; ++i) ASSERT_TRUE(server.packets.next().bytes == numbered(i)) << i;

    options.stall = Millis(50);
    Endpoint impatient(options);
    client.transport.send({Protocol::tls, impatient.address()}, "NOTIFY sip:a");
    EXPECT_EQ(impatient.packets.next().framing, sip::Framing::cut_short);
}

TEST_F(Tls, ReportsAPeerThatLeavesAsClosed) {
    Endpoint client(over_tls(expecting("")));
    {
        Endpoint server(over_tls(identity("IP:127.0.0.1")));
        client.transport.send({Protocol::tls, server.address()}, sample_notify);
        server.packets.next();
    }
    EXPECT_EQ(client.failures.next().trouble, Trouble::closed);
}

TEST_F(Tls, NamesAFileThatCannotBeUsed) {
    const auto good = identity("DNS:a.test");
    const auto refusal = [](const TlsOptions& options, const std::string& text) {
        EXPECT_THAT([&] { Endpoint{over_tls(options)}; }, ThrowsMessage<UsageError>(HasSubstr(text)));
    };
    refusal({.ca_file = "/missing/ca.pem"}, "CA file /missing/ca.pem: no such file");
    refusal({.ca_file = good.key_file}, "CA file " + good.key_file);
    refusal({.certificate_file = good.key_file, .key_file = good.key_file}, "certificate " + good.key_file);
    refusal({.certificate_file = good.certificate_file, .key_file = identity("DNS:b.test").key_file},
            "key values mismatch");
}

TEST_F(Tls, LeavesNoFileBehind) {
    const auto options = over_tls(identity("DNS:a.test"));
    const Scratch temporary;
    const auto usual = std::filesystem::temp_directory_path();
    setenv("TMPDIR", temporary.path().c_str(), 1);
    const Endpoint server(options);
    setenv("TMPDIR", usual.c_str(), 1);
    EXPECT_TRUE(std::filesystem::is_empty(temporary.path()));
}

}  // namespace
}  // namespace mwispec::tests
