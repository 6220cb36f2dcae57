#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

// Later releases add members at the end of a struct, and functions that have a default; they remove nothing.
#pragma GCC visibility push(default)
namespace mwispec {
inline namespace v1 {

/// Whom an action concerns, and where mwispec can be reached. A command gets the same as MWI_* variables.
struct Context {
    std::string case_name;    ///< "MWI_N01_009/fax-message".
    std::string identity;     ///< "sip:alice@home1.net".
    std::string account;      ///< The message account's public service identity; empty if there is none.
    std::string tester_host;  ///< Where a UE must send its requests.
    std::uint16_t tester_port = 0;
    std::string transport;  ///< "udp", "tcp" or "tls".
};

/// A new message for a mailbox.
struct Deposit {
    std::string message_class;  ///< "voice-message", "fax-message", and so on.
    bool urgent = false;
};

/// Thrown by an upper tester to say that it cannot do an action at all.
class Unsupported : public std::runtime_error {
public:
    explicit Unsupported(const std::string& why) : std::runtime_error(why) {}
};

/// Does to the implementation what SIP cannot. Override the actions of your side.
///
/// Actions are called one at a time, on a thread of mwispec's, while SIP goes on. An action that throws, or that
/// takes longer than timers.action, makes the case inconclusive. It is never interrupted, so it must return.
class UpperTester {
public:
    virtual ~UpperTester() = default;

    /// AS: empty the mailbox.
    virtual void clear(const Context& /*context*/) { throw Unsupported("clear() is not overridden"); }
    /// AS: add one new message.
    virtual void deposit(const Context& /*context*/, const Deposit& /*message*/) {
        throw Unsupported("deposit() is not overridden");
    }

    /// UE: switch off and forget everything. Called before and after each case.
    virtual void reset(const Context& /*context*/) { throw Unsupported("reset() is not overridden"); }
    /// UE: switch on, register if it does, and subscribe.
    virtual void subscribe(const Context& /*context*/) { throw Unsupported("subscribe() is not overridden"); }
    /// UE: end the subscription.
    virtual void unsubscribe(const Context& /*context*/) { throw Unsupported("unsubscribe() is not overridden"); }
    /// UE: what the user sees, as summary lines: "Messages-Waiting: yes\nVoice-Message: 4/1\n".
    virtual std::string indication(const Context& /*context*/) { throw Unsupported("indication() is not overridden"); }
};

}  // namespace v1
}  // namespace mwispec
#pragma GCC visibility pop
