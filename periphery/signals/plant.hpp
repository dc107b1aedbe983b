#pragma once

#include <deque>
#include <string>

#include "kernel/state.hpp"
#include "periphery/settings.hpp"
#include "periphery/signals/matrix.hpp"

namespace s305 {

// A linear process with dead time. Between two changes of its inputs it is solved exactly, and only when
// somebody looks, so it costs nothing while the machine waits.
class Plant {
public:
    // Throws a Failure.
    explicit Plant(const Settings& settings);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::size_t inputs() const { return vector_.size() - states_; }
    [[nodiscard]] std::size_t outputs() const { return to_outputs_.size(); }

    // Both count from 0. A change acts from the first step after `time`, plus the dead time.
    void drive(std::size_t input, Nanoseconds time, double value);
    double read(std::size_t output, Nanoseconds time);

    // Its states go back to their initial values.
    void restart(Nanoseconds time);

    void visit(StateVisitor& state);

private:
    struct Change {
        std::int64_t step = 0;
        std::size_t input = 0;
        double value = 0;
    };

    void advance(std::int64_t step);
    void glide(std::int64_t step);

    std::string name_;
    Nanoseconds step_;
    std::int64_t dead_steps_;
    std::size_t states_ = 0;
    std::vector<Matrix> leaps_;  // the k-th takes the vector 2^k steps on
    Matrix to_outputs_;
    std::vector<double> initial_;

    std::vector<double> vector_;  // the states, then the inputs
    std::int64_t reached_ = 0;
    std::deque<Change> changes_;
};

}  // namespace s305
