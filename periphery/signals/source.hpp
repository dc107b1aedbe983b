#pragma once

#include <cmath>

#include "periphery/signals/values.hpp"

namespace s305 {

// What feeds an input, or asks for an output: values, and the moments at which they come.
class Source {
public:
    static constexpr Nanoseconds no_time = Nanoseconds::max();

    // Throws a Failure.
    explicit Source(const PortSetup& setup);

    // The moment of its next request.
    [[nodiscard]] Nanoseconds due() const { return due_; }
    // Makes that request, unless the last attempt to read ahead was broken off and has to be repeated first.
    std::optional<Word> request() {
        if (!is_plain_) {
            return request_with_care();
        }
        const Word value = values_->take(due_);
        ++made_;
        set_due(next_by_the_clock());
        return value;
    }
    // True if the host must end the run.
    [[nodiscard]] bool stalled() const { return stalled_; }

    // A source that makes no requests gives its next value whenever it is read.
    [[nodiscard]] bool is_passive() const { return pace_ == Pace::passive; }
    std::optional<Word> read(Nanoseconds time);

    void follow_start_signal(bool on, Nanoseconds time);
    void notice_arrival();

    [[nodiscard]] bool will_end() const { return due_ != no_time && !has_no_end_; }
    [[nodiscard]] bool goes_on_for_ever() const;
    [[nodiscard]] const Values& values() const { return *values_; }

    void visit(StateVisitor& state);

private:
    enum class Pace { passive, period, rate, own_times };

    [[nodiscard]] Nanoseconds next_by_the_clock() {
        if (pace_ == Pace::period) {
            return due_ + period_;
        }
        const double gap =
            std::min(-std::log(random_.fraction()) * mean_gap_, static_cast<double>(longest_time.count()));
        return due_ + Nanoseconds{static_cast<std::int64_t>(gap + half_nanosecond)};
    }
    void set_due(Nanoseconds time) { due_ = time > longest_time ? no_time : time; }
    std::optional<Word> request_with_care();
    bool look_ahead();
    void plan();

    static constexpr double half_nanosecond = 0.5;

    Door& door_;
    std::unique_ptr<Values> values_;
    Pace pace_;
    Nanoseconds start_;
    Nanoseconds period_{};  // whole nanoseconds, so adding it up does not drift
    double mean_gap_ = 0;
    std::int64_t count_;
    bool gated_;
    bool has_no_end_;
    bool is_plain_;

    Random random_;
    std::int64_t made_ = 0;
    Nanoseconds due_ = no_time;
    bool has_next_ = false;
    bool stalled_ = false;
};

}  // namespace s305
