#pragma once

// Legal messages, and the small edits by which a table makes each into a faulty or an unusual one.

#include <string>
#include <string_view>
#include <vector>

#include "harness/rules/rule.hpp"
#include "harness/sip/net/packet.hpp"

namespace mwispec::tests {

/// Which message is judged. Each meets all the checks that a run would apply to it.
enum class Sample {
    subscribe,
    grant,          ///< The 200 for `subscribe`.
    refresh_grant,  ///< The 200 for a SUBSCRIBE in the dialog.
    first_notify,
    later_notify,
    notify_response,
    tgpp_register,
    tgpp_subscribe,
    tgpp_gruu_subscribe,
    tgpp_reg_subscribe,
    tgpp_notify_response
};

/// Replaces the first `from`, which must be there.
struct Edit {
    std::string from;
    std::string to;
};

/// Replaces the line that begins with `start`.
Edit line(std::string_view start, std::string_view text);
Edit without(std::string_view start);
Edit with(std::string_view header);
Edit body(std::string_view text);

struct Trial {
    Sample sample;
    std::vector<Edit> edits;
    std::vector<Edit> subscribe_edits;  ///< To the SUBSCRIBE that the sample answers.
    Protocol protocol = Protocol::udp;
    sip::Framing framing = sip::Framing::whole;
};

/// {length} in the edited text becomes the size of the body.
std::string text_of(Sample sample, const std::vector<Edit>& edits = {}, Protocol protocol = Protocol::udp);
rules::Breaches judge(const Trial& trial);
std::vector<std::string> ids_of(const rules::Breaches& breaches);

}  // namespace mwispec::tests
