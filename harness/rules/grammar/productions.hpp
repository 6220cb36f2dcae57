#pragma once

// One function for each production that is the value of a header, or one element of its list.

#include <initializer_list>

#include "harness/rules/grammar/scanner.hpp"
#include "harness/sip/syntax/uri.hpp"

namespace mwispec::rules::grammar {

using Production = bool (*)(Scanner&);

/// A parameter whose value has a grammar of its own, which generic-param does not excuse.
struct KnownParameter {
    std::string_view name;
    bool (*is_valid)(std::string_view value);  ///< A parameter without a value is given as empty text.
    std::string_view form;
};

/// *(SEMI generic-param)
bool parameters(Scanner& in, std::initializer_list<KnownParameter> known = {});
std::optional<std::string> repeated_name(const sip::Parameters& items);
bool generic_value(Scanner& in);
bool is_digits(std::string_view text);
bool is_port(std::string_view text);
bool is_qvalue(std::string_view text);
/// Why the text is not a URI, where a few words can say it; else empty.
std::string uri_advice(std::string_view text);

// addresses.cpp
bool party(Scanner& in);
bool contact(Scanner& in);
bool reply_address(Scanner& in);
bool route(Scanner& in);
bool asserted_identity(Scanner& in);
bool information_uri(Scanner& in);
bool via(Scanner& in);
bool warning(Scanner& in);

// values.cpp
bool plain_token(Scanner& in);
bool token_with_parameters(Scanner& in);
bool number(Scanner& in);
bool free_text(Scanner& in);
bool call_id(Scanner& in);
bool cseq(Scanner& in);
bool media_type(Scanner& in);
bool media_range(Scanner& in);
bool coding_range(Scanner& in);
bool language_tag(Scanner& in);
bool language_range(Scanner& in);
bool auth_parameter(Scanner& in);
bool authentication(Scanner& in);
bool date(Scanner& in);
bool mime_version(Scanner& in);
bool retry_after(Scanner& in);
bool products(Scanner& in);
bool timestamp(Scanner& in);
bool event_type(Scanner& in);
bool event(Scanner& in);
bool subscription_state(Scanner& in);
bool charging_vector(Scanner& in);
bool access_network(Scanner& in);

}  // namespace mwispec::rules::grammar
