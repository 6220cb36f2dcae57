#include "harness/reference/common/departures.hpp"

namespace mwispec::reference {

Edit edit_for(const Edits& edits, Occasions occasions) {
    std::vector<Edit> chosen;
    for (const auto& [when, edit] : edits) {
        if ((when & occasions) != 0) chosen.push_back(edit);
    }
    if (chosen.empty()) return nullptr;
    return [chosen](Wire& wire) {
        for (const auto& edit : chosen) edit(wire);
    };
}

}  // namespace mwispec::reference
