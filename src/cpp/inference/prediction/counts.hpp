// The distribution of a number of failures, and the quantiles of an average of such distributions.
#pragma once

#include "numerics/matrix.hpp"

namespace pywb::core {

struct Cumulants {
  double mean = 0, variance = 0, third = 0;

  // Adds so many units that each fail with this chance.
  void add_binomial(double units, double chance) {
    const double own = units * chance * (1 - chance);
    mean += units * chance;
    variance += own;
    third += own * (1 - 2 * chance);
  }
};

// The chance of each count from `first` on, leaving out the far tails.
struct CountTable {
  double first = 0;
  Vector chances{1};

  Cumulants cumulants() const;
};

// The number of units need not be whole.
CountTable binomial_table(double units, double chance);

// The distribution of the sum of two independent counts.
CountTable sum_of_counts(const CountTable& a, const CountTable& b);

// Above this variance, a skew-corrected normal distribution is within about 1e-4 of a count's own.
constexpr double large_variance = 150;

class CountMixture {
 public:
  void add(CountTable table, double weight = 1);

  // A count that varies more than a Poisson one is taken as negative binomial.
  void add_overdispersed(double mean, double variance);

  // A sum of binomials, as the shifted binomial that has the same three cumulants. That is exact if all the
  // units have one chance of failing.
  void add(const Cumulants& cumulants, double weight = 1);

  // The least count at or below which this share of the probability lies.
  double quantile(double share) const;
  double at_most(double count) const;

 private:
  // Each has its weight. A table holds running sums in place of its chances.
  std::vector<std::pair<CountTable, double>> running_;
  std::vector<std::pair<Cumulants, double>> large_;
  double least_ = 1e300, greatest_ = 0, weight_ = 0;
};

}  // namespace pywb::core
