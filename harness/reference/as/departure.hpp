#pragma once

#include <string_view>
#include <vector>

#include "harness/reference/as/conduct.hpp"

namespace mwispec::reference::as {

/// A row of the tables of behaviours: an edit to some of the messages, or a change of conduct.
struct Departure {
    Departure(std::string_view name, std::string_view description, Occasions occasions, void (*edit)(Wire&))
        : name(name), description(description), occasions(occasions), edit(edit) {}
    Departure(std::string_view name, std::string_view description, void (*adjust)(Conduct&))
        : name(name), description(description), adjust(adjust) {}

    std::string_view name;
    std::string_view description;
    Occasions occasions = 0;
    void (*edit)(Wire&) = nullptr;
    void (*adjust)(Conduct&) = nullptr;
};

using Departures = std::vector<Departure>;

extern const Departures syntax_faults;
extern const Departures header_faults;
extern const Departures body_faults;
extern const Departures conduct_faults;
extern const Departures legal_forms;
extern const Departures legal_conduct;

}  // namespace mwispec::reference::as
