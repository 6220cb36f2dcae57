#include "harness/reference/as/conduct.hpp"

#include "harness/reference/as/departure.hpp"
#include "harness/reference/common/behaviours.hpp"

namespace mwispec::reference {
namespace {

struct Catalogue {
    Catalogue() {
        for (const auto* table : {&as::conduct_faults, &as::header_faults, &as::body_faults, &as::syntax_faults}) {
            add(*table, Behaviour::Kind::fault);
        }
        for (const auto* table : {&as::legal_conduct, &as::legal_forms}) add(*table, Behaviour::Kind::legal);
    }

    void add(const as::Departures& table, Behaviour::Kind kind) {
        for (const auto& departure : table) {
            behaviours.push_back({departure.name, kind, departure.description});
            departures.push_back(&departure);
        }
    }

    std::vector<Behaviour> behaviours;
    std::vector<const as::Departure*> departures;  ///< In the same order.
};

const Catalogue& as_catalogue() {
    static const Catalogue catalogue;
    return catalogue;
}

}  // namespace

const std::vector<Behaviour>& as_behaviours() {
    return as_catalogue().behaviours;
}

Edit as::Conduct::edit_for(Occasion occasion) const {
    std::vector<Edit> chosen;
    for (const auto& [occasions, edit] : edits) {
        if ((occasions & occasion) != 0) chosen.push_back(edit);
    }
    if (chosen.empty()) return nullptr;
    return [chosen](Wire& wire) {
        for (const auto& edit : chosen) edit(wire);
    };
}

as::Conduct as::conduct_of(const std::vector<std::string>& behaviours) {
    Conduct conduct;
    for (const auto& name : behaviours) {
        const auto& departure = *as_catalogue().departures[find_behaviour(as_behaviours(), name, "as")];
        if (departure.edit != nullptr) conduct.edits.emplace_back(departure.occasions, departure.edit);
        if (departure.adjust != nullptr) departure.adjust(conduct);
    }
    return conduct;
}

}  // namespace mwispec::reference
