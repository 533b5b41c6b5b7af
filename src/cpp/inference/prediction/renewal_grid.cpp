#include "inference/prediction/renewal_grid.hpp"

#include <algorithm>
#include <cmath>

#include "inference/prediction/narrow_renewals.hpp"
#include "models/properties/moments.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// The coarsest grid has this many steps across the middle half of the lives, and at least so many in all.
constexpr double steps_across = 4, fewest_steps = 128;

}  // namespace

double steps_for(const Model& life, double t) {
  const double failing = life(Function::cdf, infinity), dead = life(Function::cdf, 0);
  const auto age = [&](double share) { return life(Function::ppf, dead + share * (failing - dead)); };
  return std::max(std::ceil(steps_across * t / (age(0.75) - age(0.25))), fewest_steps);
}

Vector error_powers(const Model& life, double step) {
  const Probe early = life.probe(step, -10);
  const double start = std::exp(early.log_hazard - early.level - 10) * step;
  Vector powers{2, 4, 6};
  // Powers that are nearly equal are removed together.
  constexpr double apart = 0.02;
  for (double extra : {start, 2 * start, 1 + start, 3 * start}) {
    const bool is_new =
        std::none_of(powers.begin(), powers.end(), [&](double p) { return std::abs(p - 1 - extra) < apart; });
    if (is_new && start > apart && life(Function::cdf, 0) == 0) powers.push_back(1 + extra);
  }
  std::sort(powers.begin(), powers.end());
  return powers;
}

double asymptote(const Model& life, double t) {
  const double mean = moment(life, 1), second = moment(life, 2);
  return second < infinity ? t / mean + second / (2 * mean * mean) - 1 : not_a_number;
}

std::optional<CountTable> between_the_steps(const Model& life, double t, double steps) {
  const double width = narrowest_width(life);
  if (width == infinity || (steps <= most_steps && t / steps <= width) || is_past_the_waves(life, t))
    return {};
  return narrow_renewals(life, t, width);
}

void require_time(double t) {
  if (!(t >= 0 && t < infinity))
    throw std::invalid_argument("t is " + exact_text(t) + ", but it must be finite and not negative.");
}

}  // namespace pywb::core
