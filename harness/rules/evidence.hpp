#pragma once

// What the checks share: quoting a message, and telling whether a header is fit to be judged further.

#include <string>
#include <string_view>

#include "harness/rules/rule.hpp"
#include "harness/sip/dialog.hpp"

namespace mwispec::rules {

/// "Name: value", cut short and inert.
std::string shown(const sip::Header& header);
/// All the values of that header on one line, or "no Name header".
std::string shown(const sip::Message& message, std::string_view name);

/// A breach that quotes the header and points at its line.
Breach breach_in(const sip::Message& message, std::string_view name, Rule rule, std::string expected,
                 std::string hint = {});
Breach breach_in_start_line(const sip::Message& message, Rule rule, std::string expected, std::string hint = {});

/// The line that holds message.list(name)[index].
std::optional<std::size_t> line_of_element(const sip::Message& message, std::string_view name, std::size_t index);

/// Keeps the first few breaches of each rule, so that a message of ten thousand bad lines stays readable.
void add_capped(Breaches& breaches, Breach breach);

bool has(const sip::Message& message, std::string_view name);
/// Present, but ungrammatical or wrongly repeated: check_message() reports it, and other checks pass over it.
bool is_faulty(const sip::Message& message, std::string_view name);
/// Present and not faulty.
bool is_sound(const sip::Message& message, std::string_view name);

/// Whether the header is a list that holds the token, in any letter case.
bool lists(const sip::Message& message, std::string_view name, std::string_view token);

/// The same names with the same values, in any order. Only quoted values are compared by letter case.
bool same_parameters(const sip::Parameters& a, const sip::Parameters& b);
/// same_uri(), and neither has a parameter that the other lacks.
bool same_uri_and_parameters(std::string_view a, std::string_view b);

}  // namespace mwispec::rules
