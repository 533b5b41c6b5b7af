#include "inference/claim_checks.hpp"

#include <algorithm>
#include <cmath>

#include "data/extent.hpp"
#include "fitting/warranty.hpp"
#include "inference/prediction/counts.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// The failure rate in this share of the ages before a candidate is held against that in as many after it.
constexpr double window = 0.3;
// After it, the rate must be below this share of what it was, and chance must hardly explain that.
constexpr double most_left = 0.1, least_chance = 2e-4;
// A rate that had already fallen below this share of that in the window before is tapering off.
constexpr double least_kept = 0.6;
// Up to this share of the failures may come later, as claims paid from goodwill do.
constexpr double most_later = 0.1;
constexpr std::size_t bins = 1024;
// Units must run on to at least this multiple of the age.
constexpr double well_beyond = 1.1;

// The time that all the units spent at risk up to each age, in bins.
class Exposures {
 public:
  Exposures(const LifeData& data, double oldest) : width_(oldest / bins), until_(bins + 2) {
    Vector leaving(bins + 2);
    const auto leave = [&](double age, double units) {
      const double place = std::min(age / width_, double(bins)), part = place - std::floor(place);
      leaving[std::size_t(place)] += units * (1 - part);
      leaving[std::size_t(place) + 1] += units * part;
    };
    for (std::size_t i = 0; i < data.size(); ++i) {
      const Row row = data[i];
      leave(std::max(row.lower, 0.0), row.count);
      if (row.entry > 0) leave(row.entry, -row.count);
    }
    for (std::size_t k = bins + 1; k-- > 0;) leaving[k] += leaving[k + 1];
    for (std::size_t k = 1; k < until_.size(); ++k) until_[k] = until_[k - 1] + leaving[k];
  }

  double between(double from, double to) const { return up_to(to) - up_to(from); }

 private:
  double up_to(double age) const {
    const double place = std::min(age / width_, double(bins));
    const auto k = std::size_t(place);
    return until_[k] + (place - double(k)) * (until_[k + 1] - until_[k]);
  }

  double width_;
  Vector until_;
};

// Chernoff's bound on the chance of so few among so many, as a logarithm. It is exact for none.
double log_chance_of_so_few(double few, double all, double share) {
  const double seen = few / all;
  return (few > 0 ? few * std::log(share / seen) : 0) + (all - few) * std::log((1 - share) / (1 - seen));
}

}  // namespace

std::optional<double> age_where_failures_stop(const LifeData& data) {
  if (data.failures() == data.units()) return {};
  const double oldest = greatest_age(data);
  std::vector<Row> failures;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].cutoff < infinity) return {};
    if (data[i].failed() && data[i].count > 0) failures.push_back(data[i]);
  }
  const auto is_early = [&](const Row& row) { return row.upper * well_beyond <= oldest; };
  double early = 0;
  for (const Row& row : failures) early += is_early(row) ? row.count : 0;
  if (!(oldest > 0) || early < (1 - most_later) * data.failures()) return {};
  std::sort(failures.begin(), failures.end(), [](const Row& a, const Row& b) { return a.upper < b.upper; });
  Vector so_far{0};
  for (const Row& row : failures) so_far.push_back(so_far.back() + row.count);
  const auto failures_by = [&](double age) {
    const auto later = std::partition_point(failures.begin(), failures.end(),
                                            [&](const Row& row) { return row.upper <= age; });
    return so_far[std::size_t(later - failures.begin())];
  };
  const Exposures exposures(data, oldest);
  std::optional<double> found;
  double least = std::log(least_chance);
  for (std::size_t k = failures.size(); k-- > 0 && so_far[k + 1] >= (1 - most_later) * data.failures();) {
    // A failure in an interval counts at its end, so the windows are at least as wide as that.
    const double age = failures[k].upper, interval = age - std::max(failures[k].lower, 0.0);
    const double width = std::max(window * age, interval);
    if (!(age > 0) || !is_early(failures[k]) || age + interval > oldest) continue;
    const double before = failures_by(age) - failures_by(age - width),
                 after = failures_by(age + width) - failures_by(age);
    const double ratio = exposures.between(age, age + width) / exposures.between(age - width, age);
    if (!(after < most_left * before * ratio && ratio < infinity)) continue;
    const double first = std::max(age - 2 * width, 0.0);
    const double earlier =
        (failures_by(age - width) - failures_by(first)) / exposures.between(first, age - width);
    const double last =
        (failures_by(age) - failures_by(age - width / 2)) / exposures.between(age - width / 2, age);
    if (std::min(last, before / exposures.between(age - width, age)) < least_kept * earlier) continue;
    const double chance = log_chance_of_so_few(after, before + after, ratio / (1 + ratio));
    if (chance < least) {
      least = chance;
      found = age;
    }
  }
  return found;
}

Remark ended_warranty_note(double age) {
  return Remark::caution("ended_warranty",
                         "the failures stop at about the age " + rounded_text(age, 4) +
                             " while units run on, as they do when a warranty ends. The fit takes those "
                             "units as still watched, so "
                             "the life is much too long. If the warranty ends there, give its length with " +
                             in_dialect("warranty=.", "--warranty."));
}

SalesCheck check_sales(const Fitted& fitted, double warranty, const Vector& ages, const Vector& sold,
                       const std::vector<std::size_t>& periods, const Vector& claims) {
  constexpr double tail = 0.025;
  Vector chances(ages.size());
  if (is_of_claims(*fitted.problem)) {
    chances = claim_chances(*fitted.problem, fitted.fit.model, ages);
  } else {
    Vector covered = ages;
    for (double& age : covered) age = std::min(age, warranty);
    fitted.problem->life(fitted.fit.model, {})
        .evaluate(Function::cdf, covered.data(), ages.size(), chances.data());
  }
  std::vector<Cumulants> sums(claims.size());
  for (std::size_t i = 0; i < ages.size(); ++i) sums.at(periods.at(i)).add_binomial(sold.at(i), chances[i]);
  SalesCheck found;
  for (std::size_t k = 0; k < claims.size(); ++k) {
    CountMixture count;
    count.add(sums[k]);
    found.expected.push_back(sums[k].mean);
    found.lower.push_back(count.quantile(tail));
    found.upper.push_back(count.quantile(1 - tail));
    const double nearer = std::min(count.at_most(claims[k]), 1 - count.at_most(claims[k] - 1));
    found.pvalue.push_back(std::clamp(2 * nearer * double(claims.size()), 0.0, 1.0));
  }
  return found;
}

}  // namespace pywb::core
