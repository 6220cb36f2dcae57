#include <mwispec/gtest.hpp>

#include "voicemail.hpp"

class Voicemail : public mwispec::ConformanceTest, public mwispec::UpperTester {
    mwispec::Bench bench() override {
        return {.upper_tester = this, .set = {"iut.port=" + std::to_string(server_.port())}};
    }

    void clear(const mwispec::Context& context) override { server_.clear(context.identity); }

    void deposit(const mwispec::Context& context, const mwispec::Deposit& message) override {
        server_.deposit(context.identity, message.message_class);
    }

    toy::Server server_;
};

MWISPEC_TEST_CASES(Voicemail, {.pics = "pics.xml", .pixit = "pixit.xml"});
