#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>

#include "harness/reference/as/service.hpp"

namespace mwispec::reference::as {

/// PUBLISH (RFC 3903). A mailbox has one publication, whose body is its state; a new one replaces it.
class Publications {
public:
    explicit Publications(Service& service) : service_(service) {}

    void receive(const Received& publish);

private:
    struct Publication {
        explicit Publication(su_root_t* root) : expiry(root) {}

        std::string tag;
        Timer expiry;
    };

    std::optional<Response> objection_to(const sip_t& publish, const Mailbox& mailbox) const;
    void withdraw(Mailbox& mailbox);

    Service& service_;
    std::unordered_map<const Mailbox*, Publication> publications_;
    std::uint64_t tags_issued_ = 0;
};

}  // namespace mwispec::reference::as
