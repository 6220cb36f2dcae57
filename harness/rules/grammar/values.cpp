#include <algorithm>

#include "harness/base/text.hpp"
#include "harness/rules/grammar/productions.hpp"
#include "harness/sip/syntax/characters.hpp"

namespace mwispec::rules::grammar {
namespace {

constexpr KnownParameter quality_parameter{"q", is_qvalue, "a number from 0 to 1"};

bool call_id_word(Scanner& in) {
    return !in.take_while([](char c) {
                  return sip::is_token_character(c) || sip::is_one_of(c, "()<>:\\\"/[]?{}");
              }).empty();
}

bool type_and_subtype(Scanner& in) {
    return plain_token(in) && in.separator('/') && plain_token(in);
}

bool name_among(Scanner& in, std::string_view names) {
    const auto choices = split(names, ' ');
    return std::find(choices.begin(), choices.end(), in.take_while(sip::is_letter)) != choices.end();
}

bool two_digits_up_to(Scanner& in, std::uint64_t most) {
    const auto text = in.digits();
    return text.size() == 2 && parse_digits(text) <= most;
}

bool product_or_comment(Scanner& in) {
    return in.comment() || (plain_token(in) && (!in.separator('/') || plain_token(in)));
}

void optional_fraction(Scanner& in) {
    if (in.take('.')) in.digits();
}

}  // namespace

bool plain_token(Scanner& in) {
    return !in.token().empty();
}

bool token_with_parameters(Scanner& in) {
    return plain_token(in) && parameters(in);
}

bool number(Scanner& in) {
    return !in.digits().empty();
}

bool free_text(Scanner& in) {
    while (const auto length = text_character_length(in.rest())) in.skip(length);
    return true;
}

bool call_id(Scanner& in) {
    return call_id_word(in) && (!in.take('@') || call_id_word(in));
}

bool cseq(Scanner& in) {
    return number(in) && in.spaces() && plain_token(in);
}

bool media_type(Scanner& in) {
    if (!type_and_subtype(in)) return false;
    for (Scanner ahead(in.rest()); ahead.separator(';');) {
        if (!auth_parameter(ahead)) return in.fail("each parameter of a media type is a name, = and a value");
    }
    return parameters(in);
}

bool media_range(Scanner& in) {
    return type_and_subtype(in) && parameters(in, {quality_parameter});
}

bool coding_range(Scanner& in) {
    return plain_token(in) && parameters(in, {quality_parameter});
}

bool language_tag(Scanner& in) {
    do {
        const auto part = in.take_while(sip::is_letter);
        if (part.empty() || part.size() > 8) return false;
    } while (in.take('-'));
    return true;
}

bool language_range(Scanner& in) {
    return (in.take('*') || language_tag(in)) && parameters(in, {quality_parameter});
}

bool auth_parameter(Scanner& in) {
    return plain_token(in) && in.separator('=') && (in.quoted_string() || plain_token(in));
}

// Every Digest field is also an auth-param; whether the values authenticate is for the digest code to say.
bool authentication(Scanner& in) {
    const auto scheme = in.token();
    if (scheme.empty() || !in.spaces()) return false;
    if (iequals(scheme, "Bearer")) return free_text(in);  // RFC 8898 adds a form without parameters.
    do {
        if (!auth_parameter(in)) return false;
    } while (in.separator(','));
    return true;
}

bool date(Scanner& in) {
    const bool day = name_among(in, "Mon Tue Wed Thu Fri Sat Sun") && in.take(',') && in.take(' ') &&
                     two_digits_up_to(in, 31) && in.take(' ') &&
                     name_among(in, "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec") && in.take(' ') &&
                     in.digits().size() == 4;
    return day && in.take(' ') && two_digits_up_to(in, 23) && in.take(':') && two_digits_up_to(in, 59) &&
           in.take(':') && two_digits_up_to(in, 60) && in.take(' ') && name_among(in, "GMT");
}

bool mime_version(Scanner& in) {
    return number(in) && in.take('.') && number(in);
}

bool retry_after(Scanner& in) {
    if (!number(in)) return false;
    in.spaces();
    in.comment();
    return parameters(in, {{"duration", is_digits, "a number of seconds"}});
}

bool products(Scanner& in) {
    do {
        if (!product_or_comment(in)) return false;
    } while (in.spaces());
    return true;
}

bool timestamp(Scanner& in) {
    if (!number(in)) return false;
    optional_fraction(in);
    if (in.spaces()) {
        in.digits();
        optional_fraction(in);
    }
    return true;
}

bool event_type(Scanner& in) {
    do {
        if (in.take_while([](char c) { return c != '.' && sip::is_token_character(c); }).empty()) return false;
    } while (in.take('.'));
    return true;
}

bool event(Scanner& in) {
    return event_type(in) && parameters(in, {{"id", sip::is_token, "a token"}});
}

bool subscription_state(Scanner& in) {
    return plain_token(in) && parameters(in, {{"expires", is_digits, "a number of seconds"},
                                              {"retry-after", is_digits, "a number of seconds"},
                                              {"reason", sip::is_token, "a token"}});
}

bool charging_vector(Scanner& in) {
    if (!iequals(in.token(), "icid-value")) return in.fail("icid-value comes first");
    return in.separator('=') && generic_value(in) && parameters(in);
}

// An extension is a gen-value in RFC 7315 and a generic-param in RFC 7913; either passes.
bool access_network(Scanner& in) {
    if (!plain_token(in)) return false;
    while (in.separator(';')) {
        if (!generic_value(in) || (in.separator('=') && !generic_value(in))) return false;
    }
    return true;
}

}  // namespace mwispec::rules::grammar
