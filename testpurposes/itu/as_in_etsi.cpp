#include "testpurposes/script.hpp"

namespace mwispec::purposes {

// The Recommendation prints the last as MWI_N03_012, a misprint.
const run::SharedCases itu_as_in_etsi{Suite::itu,
                                      {"MWI_N01_001", "MWI_N01_003", "MWI_N01_004", "MWI_N01_005", "MWI_N01_006",
                                       "MWI_N01_007", "MWI_N01_008", "MWI_N01_010", "MWI_N01_012"}};

}  // namespace mwispec::purposes
