#include "harness/tests/run/setups.hpp"

#include <fmt/core.h>

namespace mwispec::tests {

std::string pics_for(result::Role role) {
    const bool as = role == result::Role::as;
    std::string items;
    for (const std::string_view item : {"4.5.1/1", "4.6.1/1", "4.5.1/2", "4.7.1/1", "4.7.1/2", "4.7.1/3", "4.7.1/4"}) {
        const bool of_ue = item == "4.5.1/1" || item == "4.6.1/1";
        items += fmt::format(R"(<item id="{}" support="{}"/>)", item, of_ue != as ? "yes" : "no");
    }
    return R"(<pics version="1"><implementation name="Sample"/>)" + items + "</pics>";
}

std::string pixit_for(const Address& server, std::size_t subscribers, std::string_view upper_tester) {
    return fmt::format(R"(<pixit version="1">
  <iut host="{}" port="{}"/>
  <subscriber count="{}" identity="sip:user{{n}}@home1.net"/>
  {}
  <timers t1="100ms" response="60s" state-change="60s" silence="1s" settle="50ms" short-expires="2s" expiry-grace="30s"/>
</pixit>)",
                       server.ip, server.port, subscribers, upper_tester);
}

run::Plan plan_for(const Address& server, std::size_t subscribers) {
    return {.pics = config::parse_pics(pics_for(result::Role::as), "pics.xml"),
            .pixit = config::parse_pixit(pixit_for(server, subscribers), "pixit.xml", result::Role::as)};
}

run::Plan plan_for_phones(const Address& tester, std::size_t subscribers) {
    const auto pixit = fmt::format(R"(<pixit version="1">
  <tester host="{}" port="{}"/>
  <subscriber count="{}" identity="sip:user{{n}}@home1.net" account="sip:box{{n}}@home1.net"/>
  <timers t1="100ms" response="60s" action="60s" retry="60s" silence="1s" settle="50ms"/>
</pixit>)",
                                   tester.ip, tester.port, subscribers);
    run::Plan plan;
    plan.pics = config::parse_pics(pics_for(result::Role::ue), "pics.xml");
    plan.pixit = config::parse_pixit(pixit, "pixit.xml", result::Role::ue);
    return plan;
}

result::Run execute_unobserved(const run::Plan& plan, upper::Driver& driver, const std::stop_token& interrupted) {
    result::Observer nobody;
    return run::execute(plan, driver, nobody, interrupted);
}

std::string other_than(result::Verdict verdict, const result::Run& run) {
    std::string text;
    for (const auto& test : run.cases) {
        if (test.verdict == verdict || test.verdict == result::Verdict::skipped) continue;
        text += fmt::format("{} {}: {}\n", name_of(test), to_string(test.verdict), test.reason);
        if (test.verdict != result::Verdict::fail) continue;
        for (const auto& event : test.events)
            text += fmt::format("  {} us {} {}\n", event.at.count(), to_string(event.kind), event.label);
    }
    return text;
}

}  // namespace mwispec::tests
