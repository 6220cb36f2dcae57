#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "harness/result/result.hpp"
#include "harness/run/needs.hpp"

namespace mwispec::roles {
class Network;
class Scscf;
struct Lane;
}  // namespace mwispec::roles

namespace mwispec::run {

/// The longest wait that a case makes when all goes well, from short to long. Long cases are started first.
enum class Waits { nothing, settle, silence, expiry, retry };

struct Purpose {
    result::Suite suite = result::Suite::etsi;
    std::string_view id;
    std::string_view title;
    std::string_view purpose;
    std::vector<std::string_view> clauses;
    std::string_view reading;  ///< How this project reads the purpose, where its text leaves room.
    std::vector<std::string_view> variants;
    bool once_per_class = false;  ///< The variants are the PIXIT's mailbox classes.
    Need needs = Need::nothing;
    Waits waits = Waits::nothing;
};

struct CatalogueEntry : Purpose {
    result::Role role = result::Role::as;
    /// Plays one attempt, and leaves its outcome in the case.
    std::function<void(roles::Lane&, result::Case&)> play;
};

/// A purpose's file defines one of these three, and catalogue() finds it.
struct AsCase {
    AsCase(Purpose purpose, void (*script)(roles::Scscf&));
};

struct UeCase {
    UeCase(Purpose purpose, void (*script)(roles::Network&));
};

/// ETSI purposes that another suite has too, under the same ids.
struct SharedCases {
    SharedCases(result::Suite suite, const std::vector<std::string_view>& ids);
};

/// By suite, then id.
const std::vector<CatalogueEntry>& catalogue();

/// A list of clauses as `suite` has them: Q.4010.2 repeats the AS purposes of TS 102 891-2 in a clause of its own.
std::string cited_for(result::Suite suite, std::string_view clauses);

}  // namespace mwispec::run
