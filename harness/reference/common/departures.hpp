#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/reference/common/behaviours.hpp"
#include "harness/reference/common/wire.hpp"

namespace mwispec::reference {

/// A set of reasons for sending a message, one bit each.
using Occasions = unsigned;
using Edits = std::vector<std::pair<Occasions, Edit>>;

/// Those edits that apply, as one; empty if none does.
Edit edit_for(const Edits& edits, Occasions occasions);

/// A row of a table of behaviours: an edit to some of the messages, or a change of conduct.
template <typename Conduct>
struct BasicDeparture {
    BasicDeparture(std::string_view name, std::string_view description, Occasions occasions, void (*edit)(Wire&))
        : name(name), description(description), occasions(occasions), edit(edit) {}
    BasicDeparture(std::string_view name, std::string_view description, void (*adjust)(Conduct&))
        : name(name), description(description), adjust(adjust) {}

    std::string_view name;
    std::string_view description;
    Occasions occasions = 0;
    void (*edit)(Wire&) = nullptr;
    void (*adjust)(Conduct&) = nullptr;
};

/// All the behaviours of one side. The tables must outlive it.
template <typename Conduct>
class Repertoire {
public:
    using Tables = std::vector<const std::vector<BasicDeparture<Conduct>>*>;

    Repertoire(std::string_view side, const Tables& faults, const Tables& legal) : side_(side) {
        add(faults, Behaviour::Kind::fault);
        add(legal, Behaviour::Kind::legal);
    }

    const std::vector<Behaviour>& behaviours() const { return behaviours_; }

    /// Throws UsageError for an unknown name.
    Conduct apply(const std::vector<std::string>& names, Conduct conduct = {}) const {
        for (const auto& name : names) {
            const auto& departure = *departures_[find_behaviour(behaviours_, name, side_)];
            if (departure.edit != nullptr) conduct.edits.emplace_back(departure.occasions, departure.edit);
            if (departure.adjust != nullptr) departure.adjust(conduct);
        }
        return conduct;
    }

private:
    void add(const Tables& tables, Behaviour::Kind kind) {
        for (const auto* table : tables) {
            for (const auto& departure : *table) {
                behaviours_.push_back({departure.name, kind, departure.description});
                departures_.push_back(&departure);
            }
        }
    }

    std::string_view side_;
    std::vector<Behaviour> behaviours_;
    std::vector<const BasicDeparture<Conduct>*> departures_;  ///< In the same order.
};

}  // namespace mwispec::reference
