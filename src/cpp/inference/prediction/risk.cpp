#include "inference/prediction/risk.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_knots = 48;
// The knots are even in the logarithm of the age plus this share of the time ahead.
constexpr double young = 0.01;

double level_of(double risk) { return std::log(-std::log1p(-risk)); }

Vector complements(Vector values) {
  for (double& value : values) value = 1 - value;
  return values;
}

// The cubic through the four nearest of evenly spaced knots. Where one of those is 0, 1 or missing, it is
// the more cautious of the two neighbours, on the side that `sign` gives.
double interpolated(const Vector& risks, const Vector& offsets, double place, double base, double sign) {
  const auto below = std::min(std::size_t(std::max(place, 0.0)), risks.size() - 2);
  const std::size_t first = std::clamp<std::size_t>(below, 1, risks.size() - 3) - 1;
  double sum = base;
  for (std::size_t j = first; j < first + 4; ++j) {
    double weight = 1;
    for (std::size_t k = first; k < first + 4; ++k)
      weight *= k == j ? 1 : (place - double(k)) / (double(j) - double(k));
    sum += weight * offsets[j];
  }
  if (std::isfinite(sum)) return -std::expm1(-std::exp(sum));
  if (std::isnan(risks[below] + risks[below + 1])) return not_a_number;
  return sign * std::max(sign * risks[below], sign * risks[below + 1]);
}

}  // namespace

void require_ages(const double* ages, std::size_t count, double ahead) {
  if (!(ahead > 0 && ahead < infinity))
    throw std::invalid_argument("ahead is " + exact_text(ahead) + ", but it must be a positive time.");
  for (std::size_t i = 0; i < count; ++i) {
    if (!(ages[i] >= 0 && ages[i] < infinity))
      throw std::invalid_argument("fleet has " + exact_text(ages[i]) +
                                  ", but an age must be finite and not negative.");
  }
}

Vector risks_under(const Model& life, const Vector& ages, double ahead) {
  Vector later = ages, now(ages.size()), risks(ages.size());
  for (double& age : later) age += ahead;
  life.evaluate(Function::cumhazard, ages.data(), ages.size(), now.data());
  life.evaluate(Function::cumhazard, later.data(), ages.size(), risks.data());
  // A unit that has outlived what the model allows fails at once.
  for (std::size_t i = 0; i < ages.size(); ++i)
    risks[i] = now[i] < infinity ? 0 - std::expm1(now[i] - risks[i]) : 1;
  return risks;
}

Scores risks_with_limits(const std::optional<Model>& estimate, const Vector& ages, double ahead,
                         const ReliabilityLimits& limits) {
  Vector knots = ages;
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  const bool has_few = knots.size() <= most_knots;
  const double first = std::log(knots.front() + young * ahead),
               spacing = (std::log(knots.back() + young * ahead) - first) / (most_knots - 1);
  if (!has_few) {
    knots[most_knots - 1] = knots.back();
    knots.resize(most_knots);
    for (std::size_t k = 1; k + 1 < most_knots; ++k)
      knots[k] = std::exp(first + double(k) * spacing) - young * ahead;
  }
  const Scores surviving = limits(knots);
  const Vector at_knots = estimate ? risks_under(*estimate, knots, ahead) : complements(surviving.value),
               exact = estimate ? risks_under(*estimate, ages, ahead) : Vector();
  const auto spread = [&](const Vector& risks, double sign) {
    Vector offsets, found(ages.size());
    for (std::size_t k = 0; k < risks.size(); ++k)
      offsets.push_back(level_of(risks[k]) - (estimate ? level_of(at_knots[k]) : 0));
    for (std::size_t i = 0; i < ages.size(); ++i) {
      check_interrupt_at(i);
      found[i] =
          has_few ? risks[std::size_t(std::lower_bound(knots.begin(), knots.end(), ages[i]) - knots.begin())]
                  : interpolated(risks, offsets, (std::log(ages[i] + young * ahead) - first) / spacing,
                                 estimate ? level_of(exact[i]) : 0, sign);
    }
    return found;
  };
  return {estimate ? exact : spread(at_knots, 1), spread(complements(surviving.upper), -1),
          spread(complements(surviving.lower), 1)};
}

}  // namespace pywb::core
