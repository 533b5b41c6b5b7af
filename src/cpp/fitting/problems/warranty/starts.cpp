#include "fitting/problems/warranty/starts.hpp"

#include <cmath>
#include <map>

#include "fitting/catalogue.hpp"
#include "fitting/problems/warranty/even_units.hpp"
#include "models/families/families.hpp"
#include "numerics/dialect.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

std::optional<Model> fitted_delay(const Claims& claims) {
  std::map<std::pair<double, double>, double> counts;
  bool is_any_late = false;
  for (std::size_t i = 0; i < claims.rows.size(); ++i) {
    const double delay = claims.details.delay[i];
    if (!claims.rows[i].failed() || std::isnan(delay)) continue;
    counts[{delay, std::fmax(std::round(claims.details.now[i] - age_at_failure(claims.rows[i])), delay)}] +=
        claims.rows[i].count;
    is_any_late |= delay > 0;
  }
  if (!is_any_late) return {};
  Vector lower, upper, count, cutoff;
  for (const auto& [days, claimed] : counts) {
    lower.push_back(std::max(days.first - 0.5, 0.0));
    upper.push_back(days.first + 0.5);
    cutoff.push_back(days.second + 0.5);
    count.push_back(claimed);
  }
  const LifeData delays = LifeData::from_intervals(lower.data(), upper.data(), lower.size(),
                                                   {count.data(), nullptr, cutoff.data()});
  std::optional<Fit> best;
  for (const char* name : {"exponential", "lognormal", "weibull", "gamma"}) {
    try {
      Fit found = named_model(name)(delays);
      if (found.status == Status::converged && (!best || found.aic() < best->aic())) best = std::move(found);
    } catch (const NoMaximumError&) {
    } catch (const ConvergenceError&) {
    }
  }
  if (best) return best->model;
  throw NoMaximumError(
      "the claims do not show how long a report can take, since the delays fill all the time that has "
      "passed. "
      "Give the delay, with " +
      in_dialect("delay=.", "--delay."));
}

Model rough_rate(const Claims& claims) {
  constexpr double least_claims = 3, least_spread = 0.01;
  double count = 0, mean = 0, squares = 0;
  for (std::size_t i = 0; i < claims.rows.size(); ++i) {
    const Row row = claims.rows[i];
    if (!row.failed() || !(claims.details.usage[i] > 0 && row.count > 0)) continue;
    const double change = std::log(claims.details.usage[i] / age_at_failure(row)) - mean;
    count += row.count;
    mean += change * row.count / count;
    squares += change * change * row.count * (1 - row.count / count);
  }
  if (count < least_claims)
    throw NoMaximumError("the rate of usage cannot be estimated, since the usage is recorded on " +
                         std::string(count ? "fewer than 3 claims" : "no claim") + ". Give the rate, with " +
                         in_dialect("usage_rate=.", "--usage-rate."));
  return Model(lognormal(), {mean, std::max(std::sqrt(squares / count), least_spread)});
}

LifeData spread_survivors(const Claims& claims, const std::optional<Model>& delay,
                          const std::optional<Model>& rate) {
  constexpr std::size_t points = 4096, points_in_a_row = 16;
  const LifeData& rows = claims.rows;
  const double usual_rate = rate ? (*rate)(Function::ppf, 0.5) : 1;
  Vector lower, upper, counts;
  std::vector<Causes> causes;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row row = rows[i];
    if (!row.failed()) continue;
    const double usage = claims.details.usage[i];
    const auto used = [&](double age) {
      return rate && usage > 0 ? usage : std::min(usual_rate * age, claims.terms.usage_limit);
    };
    lower.push_back(used(std::max(row.lower, 0.0)));
    upper.push_back(used(row.upper));
    counts.push_back(row.count);
    causes.push_back(rows.candidates(i));
  }
  Vector ages = even_ages(claims, points, false);
  const Vector delays = even_values(delay, points, 1, 0), rates = even_values(rate, points, 2, 1);
  for (std::size_t k = 0; k < ages.size(); ++k)
    ages[k] = std::min(rates[k] * std::clamp(ages[k] - delays[k], 0.0, claims.terms.warranty),
                       claims.terms.usage_limit);
  std::sort(ages.begin(), ages.end());
  // The oldest units decide the most, so they keep rows of their own.
  for (std::size_t k = 0, width = points_in_a_row; k < ages.size(); k += width) {
    if (k + 4 * points_in_a_row >= ages.size()) width = 1;
    lower.push_back((ages[k + (width - 1) / 2] + ages[k + width / 2]) / 2);
    upper.push_back(infinity);
    counts.push_back((rows.units() - rows.failures()) * double(width) / double(points));
    causes.push_back(0);
  }
  const LifeData lives =
      LifeData::from_intervals(lower.data(), upper.data(), lower.size()).with_counts(counts);
  return rows.causes() ? lives.with_causes(causes, rows.causes(), rows.labels()) : lives;
}

}  // namespace pywb::core
