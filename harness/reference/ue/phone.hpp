#pragma once

#include <memory>
#include <string>
#include <vector>

#include "harness/base/address.hpp"
#include "harness/base/time.hpp"

namespace mwispec::reference {

struct UeOptions {
    std::string identity;
    std::string account;  ///< Subscribed to in place of the identity, unless empty.
    std::string username;
    std::string password;
    std::vector<std::string> behaviours;  ///< Names from ue_behaviours().
    Millis t1{500};
    Millis retry_interval{1'000};  ///< Its pause before trying again, where the network names none.
};

/// The reference UE, on a thread of its own. Every member may be called from any thread.
class Phone {
public:
    /// Throws UsageError for an unknown behaviour.
    explicit Phone(const UeOptions& options);
    ~Phone();

    /// Switches off without a word, and forgets everything.
    void reset();
    /// Switches on: registers through `network`, then subscribes. Returns without waiting for an answer.
    void subscribe(const Address& network, Protocol protocol);
    void unsubscribe();
    /// What the display shows, as summary lines.
    std::string indication() const;

private:
    class Impl;
    std::unique_ptr<Impl> impl_;
};

}  // namespace mwispec::reference
