// There are k or more renewals if the sum of k lives is at most t. That sum has the characteristic function
// of one life to the power k, which Gil-Pelaez's formula inverts by the midpoint rule. Only sums that lie
// near t are in doubt, so the work depends on their spread and not on t.
#include "inference/prediction/narrow_renewals.hpp"

#include <algorithm>
#include <complex>
#include <numeric>

#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "numerics/fourier.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A mode is steep above this slope on Weibull paper. Below it, the waves die within some forty lives.
constexpr double steep = 8;
// Chances below e to minus this power are left out.
constexpr double negligible = 25;
// The life is laid on a lattice with the first number of points in its narrowest width, or with at least the
// second if the transform would be too long.
constexpr double points_in_a_width = 12, fewest_points_in_a_width = 1;
constexpr std::size_t longest_transform = std::size_t{1} << 21;
constexpr double most_counts = 4e6;

// The age by which this share of the units that ever fail has done so.
double age_at_share(const Model& life, double share) {
  const double dead = life(Function::cdf, 0);
  return life(Function::ppf, dead + share * (life(Function::cdf, infinity) - dead));
}

double last_age(const Model& life) { return age_at_share(life, 1 - 1e-13); }

// The units that fail by some age.
struct Failing {
  Failing(const Model& life, double t)
      : first(std::max(life(Function::ppf, 1e-15), 0.0)), last(std::min(last_age(life), t)) {
    share = life(Function::cdf, last);
    partial_moment(life, 1, &last, 1, &mean);
    mean /= share;
    if (last < t && !life.family().traits().defective) share = 1;
  }

  double first, last, share, mean = 0;
};

// Their shares in so many cells of this width, from the first age on.
Vector lattice_of(const Model& life, const Failing& failing, double step) {
  Vector ages(std::size_t((failing.last - failing.first) / step) + 1), shares(ages.size());
  for (std::size_t i = 0; i < ages.size(); ++i)
    ages[i] = std::min(failing.first + step * double(i + 1), failing.last);
  life.evaluate(Function::cdf, ages.data(), ages.size(), shares.data(), 1);
  const double total = shares.back();
  std::adjacent_difference(shares.begin(), shares.end(), shares.begin());
  for (double& share : shares) share /= total;
  return shares;
}

// In cells.
Cumulants cumulants_of(const Vector& lattice) { return CountTable{0, lattice}.cumulants(); }

// The distribution of a sum of lives about its mean, which is right up to one period to either side.
class Sums {
 public:
  Sums(const Vector& lattice, double step, std::size_t size) : period_(step * double(size)) {
    std::vector<std::complex<double>> terms(size);
    for (std::size_t i = 0; i < lattice.size(); ++i)
      terms[i] = lattice[i] * std::polar(1.0, pi * double(i) / double(size));
    fourier_transform(terms);
    const double centre = cumulants_of(lattice).mean;
    for (std::size_t j = 0; j < size / 2; ++j) {
      const double order = double(j) + 0.5, in_a_cell = 2 * pi * order / double(size);
      // The division is Sheppard's correction for the width of a cell.
      const double log_size = std::log(std::abs(terms[j]) * (in_a_cell / 2) / std::sin(in_a_cell / 2));
      if (2 * log_size > -negligible)
        waves_.push_back({order, log_size, std::arg(terms[j] * std::polar(1.0, -in_a_cell * centre))});
    }
    std::sort(waves_.begin(), waves_.end(),
              [](const Wave& a, const Wave& b) { return a.log_size > b.log_size; });
  }

  double at_most(double lives, double beyond_mean) const {
    double sum = 0;
    for (const Wave& wave : waves_) {
      if (lives * wave.log_size < -negligible) break;
      sum += std::exp(lives * wave.log_size) / wave.order *
             std::sin(lives * wave.phase - 2 * pi * wave.order * beyond_mean / period_);
    }
    return std::clamp(0.5 - sum / pi, 0.0, 1.0);
  }

 private:
  struct Wave {
    double order, log_size, phase;
  };

  double period_;
  std::vector<Wave> waves_;
};

}  // namespace

double narrowest_width(const Model& life) {
  constexpr int shares = 25;
  double steepest = steep, width = infinity;
  for (int k = 0; k < shares; ++k) {
    const double age = age_at_share(life, (k + 0.5) / shares);
    const double slope = age * life(Function::hazard, age) / life(Function::cumhazard, age);
    if (!(slope > steepest && slope < infinity)) continue;
    steepest = slope;
    width = age / slope;
  }
  return width;
}

bool is_past_the_waves(const Model& life, double t) {
  // The tail of the life must have ended long before.
  constexpr double many_lives = 30;
  if (life.family().traits().defective || !(t > many_lives * last_age(life))) return false;
  const double mean = moment(life, 1);
  return variance(life) * t / (mean * mean * mean) > large_variance;
}

std::optional<CountTable> narrow_renewals(const Model& life, double t, double width) {
  const double once = life(Function::cdf, t);
  if (t < 2 * life(Function::ppf, 1e-15) || once == 0) return CountTable{0, {1 - once, once}};
  const Failing failing(life, t);
  const double range = failing.last - failing.first;
  double step = std::max(width / points_in_a_width, range / double(longest_transform));
  Vector lattice = lattice_of(life, failing, step);
  const double variance = cumulants_of(lattice).variance * step * step;
  // By Bernstein's inequality, a sum of so many lives lies this near to its mean.
  const auto reach_of = [&](double lives) {
    return std::min(std::sqrt(2 * negligible * lives * variance) + 2 * negligible * range / 3, lives * range);
  };
  // Where some units never fail, long runs of failures are too rare to matter.
  const double longest_run = failing.share < 1 ? std::ceil(-negligible / std::log(failing.share)) : infinity;
  double most = t / failing.mean;
  for (int round = 0; round < 8; ++round) most = (t + reach_of(most + 1)) / failing.mean;
  const double reach = reach_of(most + 1);
  most = std::min(std::ceil(most), longest_run);
  const double sure = std::max(std::floor((t - reach) / failing.mean), 0.0),
               first = failing.share < 1 ? 0 : sure;
  if (!(most - first < most_counts)) return {};

  std::optional<Sums> sums;
  if (most > sure) {
    const double period = 2 * reach;
    std::size_t size = 2;
    while (size < longest_transform && double(size) * step < period) size *= 2;
    if (double(size) * step < period) {
      step = period / double(size);
      lattice = lattice_of(life, failing, step);
    }
    if (step * fewest_points_in_a_width > width) return {};
    sums.emplace(lattice, step, size);
  }
  CountTable table{first, {}};
  double at_least = 1;
  for (double k = first + 1; k <= most + 1; ++k) {
    check_interrupt();
    const double beyond = t - k * failing.mean;
    double within = beyond > 0 ? 1 : 0;
    if (sums && std::abs(beyond) < reach_of(k)) within = sums->at_most(k, beyond);
    const double next =
        k > most ? 0 : std::min(k == 1 ? once : std::pow(failing.share, k) * within, at_least);
    table.chances.push_back(at_least - next);
    at_least = next;
  }
  return table;
}

}  // namespace pywb::core
