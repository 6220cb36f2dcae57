#include "harness/config/pixit/subscribers.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "harness/config/pixit/addresses.hpp"
#include "harness/config/pixit/credentials.hpp"
#include "harness/sip/syntax/uri.hpp"

namespace mwispec::config {
namespace {

Element numbered(Element element, std::size_t number) {
    constexpr std::string_view placeholder = "{n}";
    for (auto& attribute : element.attributes) {
        auto& value = attribute.value;
        if (value.size() > longest_value) continue;
        for (auto at = value.find(placeholder); at != std::string::npos; at = value.find(placeholder, at)) {
            value.replace(at, placeholder.size(), std::to_string(number));
        }
    }
    for (auto& child : element.children) child = numbered(std::move(child), number);
    return element;
}

class SubscriberReader {
public:
    SubscriberReader(Pixit& pixit, Problems& problems) : pixit_(pixit), problems_(problems) {}

    void read_group(const Element& element) {
        const Values values(element, problems_);
        const auto count = values.number("count", 1, most_subscribers);
        if (values.has("count") && !count) return;
        if (element.children.size() > most_aliases) {
            return problems_.add(element.place, fmt::format("a subscriber may have at most {} aliases.", most_aliases));
        }
        if (pixit_.subscribers.size() + count.value_or(1) > most_subscribers) {
            problems_.raise(element.place, fmt::format("there are more subscribers than the limit of {}. Use fewer.",
                                                       most_subscribers));
        }
        const auto problems_before = problems_.count();
        group_start_ = pixit_.subscribers.size();
        for (std::size_t number = 1; number <= count.value_or(1) && problems_.count() == problems_before; ++number) {
            pixit_.subscribers.push_back(read_one(count ? numbered(element, number) : element));
        }
    }

private:
    struct Owner {
        std::size_t lane = 0;
        std::size_t line = 0;
    };

    Subscriber read_one(const Element& element) {
        const Values values(element, problems_);
        values.require("identity", "sip:alice@example.net");
        Subscriber subscriber{.identity = claim(values, "identity", element.place).value_or(""),
                              .account = read_uri(values, "account", UriOf::service),
                              .register_identity = claim(values, "register-identity", element.place)};
        for (const auto& child : element.children) {
            const Values alias(child, problems_);
            alias.require("identity", "tel:+12125551111");
            if (const auto identity = claim(alias, "identity", child.place)) subscriber.aliases.push_back(*identity);
        }
        subscriber.subscribe_to_account = values.choice<bool>("subscribe-to", {"identity", "account"}).value_or(false);
        if (subscriber.subscribe_to_account && !values.has("account")) {
            values.reject("subscribe-to", "is \"account\", but this subscriber has none. Add account=\"sip:...\".");
        }
        subscriber.credentials = read_credentials(values, subscriber.identity, pixit_.secrets);
        return subscriber;
    }

    /// Reads an identity that no other lane may have, since messages find their case by it.
    std::optional<std::string> claim(const Values& values, std::string_view name, const Place& place) {
        auto identity = read_uri(values, name, UriOf::person);
        if (!identity) return std::nullopt;
        const auto lane = pixit_.subscribers.size();
        const auto owner = owners_.emplace(sip::identity_key(*identity), Owner{lane, place.line}).first->second;
        if (owner.lane < group_start_) {
            values.reject(name, fmt::format("{} also names the subscriber on line {}. Give each its own identities.",
                                            in_quotes(*identity), owner.line));
        } else if (owner.lane != lane) {
            values.reject(name,
                          fmt::format("{} is the same for each subscriber of the count. Put {{n}} in its user part.",
                                      in_quotes(*identity)));
        }
        return identity;
    }

    Pixit& pixit_;
    Problems& problems_;
    std::unordered_map<std::string, Owner> owners_;
    std::size_t group_start_ = 0;
};

}  // namespace

void read_subscribers(const Element& root, Pixit& pixit, Problems& problems) {
    SubscriberReader reader(pixit, problems);
    bool any = false;
    for (const auto& element : root.children) {
        if (element.name != "subscriber") continue;
        reader.read_group(element);
        any = true;
    }
    if (!any)
        problems.add(root.place, R"(there is no subscriber. Add <subscriber identity="sip:alice@example.net"/>.)");
}

}  // namespace mwispec::config
