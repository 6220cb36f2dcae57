#include "harness/rules/summary.hpp"

#include <gmock/gmock.h>

#include "harness/base/text.hpp"
#include "harness/tests/rules/samples.hpp"

namespace mwispec::rules {
namespace {

TEST(Summary, IsReadIntoItsParts) {
    const auto [summary, breaches] = parse_summary(
        "Messages-Waiting: yes\r\nMessage-Account: sip:alice@vmail.example.com\r\nVoice-Message: 4/8 (1/2)\r\nnone: "
        "0/3\r\n"
        "\r\nTo: <alice@atlanta.example.com>\r\nSubject: carpool\r\n tomorrow?\r\n\r\nPriority: urgent\r\n",
        20);
    EXPECT_TRUE(breaches.empty());
    EXPECT_EQ(summary.waiting, true);
    EXPECT_EQ(summary.account, "sip:alice@vmail.example.com");
    EXPECT_EQ(summary.account_line, 21U);
    ASSERT_EQ(summary.lines.size(), 2U);
    EXPECT_EQ(summary.lines[0].total, (Counts{4, 8}));
    EXPECT_EQ(summary.lines[0].urgent, (Counts{1, 2}));
    EXPECT_EQ(summary.lines[1].message_class, MessageClass::none);
    EXPECT_EQ(summary.lines[1].urgent, std::nullopt);
    ASSERT_EQ(summary.blocks.size(), 2U);
    EXPECT_EQ(summary.blocks[0].fields.at(1).value, "carpool tomorrow?");
    EXPECT_EQ(summary.blocks[1].line, 29U);
}

TEST(Summary, WhatTheRfcDoesNotForbidPasses) {
    for (const auto* body : {"Messages-Waiting: no\r\n", "MESSAGES-WAITING \t:YeS\r\n", "messages-waiting:\r\n\tno\r\n",
                             "Messages-Waiting: no\r\nMessage-Account:tel:+1-212-555-1111\r\n",
                             "Messages-Waiting: yes\r\nVoice-Message: 0/0\r\nVoice-Message: 1/1 (9/9)\r\n",
                             "Messages-Waiting: no\r\nVideo-Message : 007 /\r\n 4294967295( 1/ 0 ) \r\n",
                             "Messages-Waiting: yes\r\n\r\nMessage-ID: no brackets\r\nEmpty:\r\nVoicemail: 1/0\r\n"}) {
        EXPECT_THAT(tests::ids_of(parse_summary(body).breaches), testing::IsEmpty()) << printable(body);
    }
}

TEST(Summary, AFaultyBodyIsReadAsFarAsItGoes) {
    const auto summary =
        parse_summary("Fax-Message: 99999999999/1 (2)\nMessage-Account: <sip:a@h>\nMessages-Waiting: no ").summary;
    EXPECT_EQ(summary.waiting, false);
    EXPECT_EQ(summary.account, "sip:a@h");
    EXPECT_EQ(summary.lines.at(0).total, (Counts{4294967295, 1}));
}

}  // namespace
}  // namespace mwispec::rules
