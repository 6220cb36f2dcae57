#include "reports/folder/report_set.hpp"

#include "harness/base/error.hpp"
#include "reports/folder/signature.hpp"
#include "reports/folder/stems.hpp"
#include "reports/json/results.hpp"
#include "reports/junit.hpp"
#include "reports/trace.hpp"

namespace mwispec::reports {
namespace {

Directory take_folder(const std::string& path) {
    auto root = Directory::create(path);
    root.lock();
    for (const auto name : {results_name, junit_name, html_name}) root.claim(name);
    root.check_writable();
    return root;
}

bool has_trace(const result::Case& test) {
    return test.verdict != result::Verdict::skipped;
}

}  // namespace

ReportSet::ReportSet(const std::string& folder, Baseline baseline)
    : root_(take_folder(folder)),
      traces_(root_.subfolder(traces_name)),
      allure_(root_.subfolder(allure_name)),
      baseline_(std::move(baseline)) {
    traces_.check_writable();
    allure_.check_writable();
}

void ReportSet::begin(const result::Run& plan) {
    run_ = plan;
    stems_ = stems_of(run_.cases);
    written_.assign(run_.cases.size(), false);
    json_.clear();
    for (std::size_t index = 0; index < run_.cases.size(); ++index) {
        json_.push_back(case_json(run_.cases[index]));
        if (!has_trace(run_.cases[index])) continue;
        traces_.claim(stems_[index] + ".txt");
        traces_.claim(stems_[index] + ".pcapng");
    }
    remove_earlier_reports();
    root_.write(results_name, results_json(run_.campaigns, json_));
}

void ReportSet::remove_earlier_reports() const {
    for (const auto name : {junit_name, html_name}) {
        if (root_.owner_of(name) == Owner::mwispec) root_.remove(name);
    }
    for (const auto& name : allure_.names()) {
        if (allure_.owner_of(name) == Owner::mwispec) allure_.remove(name);
    }
    for (const auto& name : traces_.names()) {
        if (traces_.owner_of(name) == Owner::mwispec) traces_.remove(name);
    }
}

void ReportSet::record(std::size_t index, result::Case test) {
    json_.at(index) = case_json(test);
    run_.cases[index] = std::move(test);
    written_[index] = false;
}

void ReportSet::save_results() {
    attempt([&] {
        root_.claim(results_name);
        root_.write(results_name, results_json(run_.campaigns, json_));
    });
}

void ReportSet::write_case(std::size_t index) {
    const auto& test = run_.cases.at(index);
    written_[index] = attempt([&] {
        if (!has_trace(test)) return;
        const auto name = stems_[index] + ".txt";
        traces_.claim(name);
        traces_.write(name, trace_text(test, name));
    });
}

void ReportSet::finish(const result::Run& run) {
    if (stems_of(run.cases) != stems_) begin(run);
    // All that failed so far is tried again now, so only what fails now is lost.
    first_error_.reset();
    run_.campaigns = run.campaigns;
    for (std::size_t index = 0; index < run.cases.size(); ++index) {
        if (run.cases[index] != run_.cases[index]) record(index, run.cases[index]);
    }
    save_results();
    attempt([&] {
        root_.claim(junit_name);
        root_.write(junit_name, junit_xml(run_, baseline_));
    });
    for (std::size_t index = 0; index < run.cases.size(); ++index) {
        if (!written_[index]) write_case(index);
    }
    if (first_error_) throw UsageError(*first_error_);
}

bool ReportSet::attempt(const std::function<void()>& write) {
    try {
        write();
        return true;
    } catch (const std::exception& error) {
        if (!first_error_) first_error_ = error.what();
        return false;
    }
}

}  // namespace mwispec::reports
