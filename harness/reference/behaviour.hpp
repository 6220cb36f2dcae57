#pragma once

#include <string_view>
#include <vector>

namespace mwispec::reference {

/// A named departure from the default conduct of a reference implementation.
struct Behaviour {
    enum class Kind { fault, legal };

    std::string_view name;
    Kind kind;
    std::string_view description;
};

const std::vector<Behaviour>& as_behaviours();
const std::vector<Behaviour>& ue_behaviours();

}  // namespace mwispec::reference
