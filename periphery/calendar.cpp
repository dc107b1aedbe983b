#include "periphery/calendar.hpp"

namespace s305 {

using namespace std::chrono;

Word Calendar::time_word(Cycles cycle) const {
    const auto moment = power_on_ + floor<milliseconds>(cycle);
    const hh_mm_ss time{moment - floor<days>(moment)};
    return word_of_teilworte(
        static_cast<unsigned>(time.hours().count()), static_cast<unsigned>(time.minutes().count()),
        static_cast<unsigned>(time.seconds().count()), static_cast<unsigned>(time.subseconds() / 100ms));
}

Word Calendar::date_word(Cycles cycle) const {
    const local_days day = floor<days>(power_on_ + floor<seconds>(cycle));
    const year_month_day date{day};
    return word_of_teilworte(weekday{day}.c_encoding(), unsigned{date.day()}, unsigned{date.month()},
                             static_cast<unsigned>(int{date.year()} - 1964));
}

}  // namespace s305
