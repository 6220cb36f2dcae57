#pragma once

#include "harness/rules/rule.hpp"
#include "harness/sip/syntax/message.hpp"

namespace mwispec::rules {

enum class DialogStage { creating, established };

/// The Contact of a SUBSCRIBE or NOTIFY, or of a 2xx. `request` is the message itself, or the one that it answers.
void check_contact(const sip::Message& message, const sip::Message& request, DialogStage stage, Breaches& found);

/// A request creates a dialog when its To has no tag.
DialogStage stage_of(const sip::Message& subscribe);

}  // namespace mwispec::rules
