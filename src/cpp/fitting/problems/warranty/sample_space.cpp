// Each unit has no claim, or one with some age, usage, delay and cause. The claims are evenly spread points,
// each weighted by its chance, and are recorded in the way that most of the real ones were.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "fitting/problems/warranty/even_units.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb::core {
namespace {

// The covariances enter as regression coefficients of one score on a nearly equal one, so few points suffice.
constexpr std::size_t points = 512;

struct Outcomes {
  Vector lower, upper, weights;
  std::vector<Causes> causes;
  ClaimDetails details;

  void add(double from, double to, double weight, double now, double delay, double usage, Causes cause) {
    if (!(weight > 0)) return;
    lower.push_back(from);
    upper.push_back(to);
    weights.push_back(weight);
    causes.push_back(cause);
    details.now.push_back(now);
    details.delay.push_back(delay);
    details.usage.push_back(usage);
  }
};

template <class Test>
bool most_claims(const LifeData& rows, const Test& test) {
  double count = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) count += rows[i].failed() && test(i) ? rows[i].count : 0;
  return 2 * count > rows.failures();
}

Causes cause_at(const Model& life, double age, double share) {
  Vector chances(life.family().weibull_modes());
  mode_probability(life, age, chances.data());
  std::size_t j = 0;
  while (j + 1 < chances.size() && (share -= chances[j]) > 0) ++j;
  return only(j);
}

Outcomes outcomes_of(const Claims& claims, const Model& fitted) {
  const LifeData& rows = claims.rows;
  const Cover cover(fitted, claims.terms, claims.step);
  const auto& family = static_cast<const ClaimFamily&>(fitted.family());
  const Model life = family.base_model(fitted.values());
  const bool has_usage = most_claims(rows, [&](std::size_t i) { return claims.details.usage[i] > 0; }),
             is_by_period = most_claims(rows, [&](std::size_t i) { return !rows[i].exact(); }),
             has_causes = most_claims(rows, [&](std::size_t i) { return rows.candidates(i) != 0; });
  const Vector ages = even_ages(claims, points, true), rates = even_values(cover.rate(), points, 2, 1);
  const Jets claimed = cover.claimed(ages);
  const double each = rows.units() / double(points);
  Outcomes found;
  for (std::size_t k = 0; k < ages.size(); ++k) {
    const double now = ages[k];
    found.add(now, infinity, each * (1 - claimed.value(k)), now, not_a_number, not_a_number, 0);
    const double failing = life(
        Function::cdf, std::min(rates[k] * std::min(now, claims.terms.warranty), claims.terms.usage_limit));
    const double usage = life(Function::ppf, failing * even_coordinate(k, points, 1)), age = usage / rates[k];
    if (!(age > 0)) continue;
    const double reported = cover.delay() ? (*cover.delay())(Function::cdf, now - age) : 1;
    const double delay =
        family.delay() ? std::round((*cover.delay())(Function::ppf, reported * even_coordinate(k, points, 3)))
                       : not_a_number;
    found.add(is_by_period ? std::ceil(age) - 1 : age, is_by_period ? std::ceil(age) : age,
              each * failing * reported, now, delay, has_usage ? usage : not_a_number,
              has_causes ? cause_at(life, usage, even_coordinate(k, points, 4)) : 0);
  }
  return found;
}

LifeData rows_of(const Outcomes& outcomes, std::size_t causes) {
  LifeData rows =
      LifeData::from_intervals(outcomes.lower.data(), outcomes.upper.data(), outcomes.lower.size());
  return causes ? rows.with_causes(outcomes.causes, causes) : rows;
}

class PossibleClaims : public SampleSpace {
 public:
  PossibleClaims(const Claims& claims, const Model& fitted, const Parameterization& parameterization,
                 const LocalLikelihood& local)
      : local_(local),
        outcomes_(outcomes_of(claims, fitted)),
        rows_(rows_of(outcomes_, claims.rows.causes())),
        likelihood_({rows_, outcomes_.details, claims.terms, claims.step}, parameterization) {}

  const Vector& weights() const override { return outcomes_.weights; }

  OutcomeScores at(const Vector& point) const override {
    OutcomeScores found = likelihood_.of_rows(point, local_.inside());
    centre(found.loglik);
    for (Vector& score : found.score) centre(score);
    return found;
  }

 private:
  void centre(Vector& values) const {
    const double mean = std::inner_product(values.begin(), values.end(), weights().begin(), 0.0) /
                        std::accumulate(weights().begin(), weights().end(), 0.0);
    for (double& value : values) value -= mean;
  }

  const LocalLikelihood& local_;
  Outcomes outcomes_;
  LifeData rows_;
  ClaimsLikelihood likelihood_;
};

}  // namespace

std::unique_ptr<SampleSpace> possible_claims(const Claims& claims, const Model& fitted,
                                             const Parameterization& parameterization,
                                             const LocalLikelihood& local) {
  return std::make_unique<PossibleClaims>(claims, fitted, parameterization, local);
}

}  // namespace pywb::core
