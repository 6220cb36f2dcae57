#pragma once

#include <vector>

#include "harness/result/observer.hpp"

namespace mwispec::cli {

/// Tells several observers, in order.
class Observers : public result::Observer {
public:
    explicit Observers(std::vector<result::Observer*> all) : all_(std::move(all)) {}

    void run_started(const result::Run& plan) override {
        for (auto* one : all_) one->run_started(plan);
    }
    void case_started(std::size_t lane, std::size_t index) override {
        for (auto* one : all_) one->case_started(lane, index);
    }
    void case_waiting(std::size_t lane, std::string_view what, std::optional<TimePoint> until) override {
        for (auto* one : all_) one->case_waiting(lane, what, until);
    }
    void lane_idle(std::size_t lane) override {
        for (auto* one : all_) one->lane_idle(lane);
    }
    void case_finished(std::size_t index, const result::Case& finished) override {
        for (auto* one : all_) one->case_finished(index, finished);
    }
    void run_finished(const result::Run& run) override {
        for (auto* one : all_) one->run_finished(run);
    }

private:
    std::vector<result::Observer*> all_;
};

}  // namespace mwispec::cli
