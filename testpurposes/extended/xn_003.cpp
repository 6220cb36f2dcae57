#include "testpurposes/script.hpp"

namespace mwispec::purposes {

const AsCase xn_003{{.suite = Suite::extended,
                     .id = "MWI_XN_003",
                     .title = "A valid lifetime is granted",
                     .purpose = "A SUBSCRIBE without Expires, or with the largest value, is granted a valid lifetime.",
                     .clauses = {"RFC 3842 3.4", "RFC 6665 4.2.1.1"},
                     .reading = "The default of one hour is a recommendation, so a longer grant is a warning.",
                     .variants = {"no-expires", "largest"}},
                    [](Scscf& te) {
                        const bool by_default = te.variant() == "no-expires";
                        auto& subscription =
                            te.subscribe({.expires = by_default ? std::optional<Seconds>{} : Seconds{4'294'967'295}});
                        subscription.expect_accepted();
                        if (by_default) subscription.expect_grant_of_at_most(Seconds{3600}, Rule::default_lifetime);
                        subscription.expect_authorised();
                    }};

}  // namespace mwispec::purposes
