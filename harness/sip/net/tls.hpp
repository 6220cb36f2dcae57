#pragma once

#include <functional>
#include <map>
#include <string>

#include "harness/sip/net/transport.hpp"

struct ssl_st;
struct ssl_ctx_st;

namespace mwispec::sip {

/// Sofia's own TLS settings read keys from a fixed folder, send no chain or server name, cannot match an IP address
/// and hide why a handshake failed. So this takes hold of the OpenSSL context that tport creates, and sets it up.
/// It must outlive that context.
class TlsSetup {
public:
    explicit TlsSetup(TlsOptions options) : options_(std::move(options)) {}

    /// `bind` makes tport bind with this certificate folder, which holds no key. Throws UsageError.
    void configure(const std::function<void(const std::string& folder)>& bind);
    /// Why TLS failed on this socket, or nothing. The cause is then forgotten.
    std::string take_failure(int socket);

private:
    static void on_progress(const ssl_st* connection, int where, int value);
    void load_identity(ssl_ctx_st* context) const;
    void load_trust(ssl_ctx_st* context) const;
    void prepare(ssl_st* connection) const;

    TlsOptions options_;
    std::map<int, std::string> failures_;
};

/// OpenSSL judges each call by the thread's error queue, which Sofia never empties.
void forget_tls_errors();

}  // namespace mwispec::sip
