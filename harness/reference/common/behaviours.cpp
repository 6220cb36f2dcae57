#include "harness/reference/common/behaviours.hpp"

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"

namespace mwispec::reference {

std::size_t find_behaviour(const std::vector<Behaviour>& known, std::string_view name, std::string_view side) {
    std::vector<std::string> names;
    for (const auto& behaviour : known) {
        if (behaviour.name == name) return names.size();
        names.emplace_back(behaviour.name);
    }
    throw UsageError("the reference " + upper_case(side) + " has no fault or variation called \"" + excerpt(name) +
                     "\"." + did_you_mean(name, names) + " `mwispec reference " + std::string(side) +
                     " --list-faults` names them all.");
}

}  // namespace mwispec::reference
