#include "inference/allowables/handbook.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/quadrature.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// `logs` gives log F and log S at a value.
template <class Logs>
double anderson_darling(Vector values, const Logs& logs) {
  std::sort(values.begin(), values.end());
  const double n = double(values.size());
  double sum = -n;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto [failed, surviving] = logs(values[i]);
    sum -= ((2 * double(i) + 1) * failed + (2 * (n - double(i)) - 1) * surviving) / n;
  }
  return sum;
}

// Scholz and Stephens (1987), for the statistic before it is divided by k - 1.
double variance_of_batch_statistic(const Anova& sums) {
  const double n = sums.count, k = sums.batches;
  double big_h = 0, h = 0, g = 0;
  for (double size : sums.sizes) big_h += 1 / size;
  for (double i = 1; i < n; ++i) h += 1 / i;
  double later = 0;
  for (double i = n - 2; i >= 1; --i) {
    later += 1 / (i + 1);
    g += later / (n - i);
  }
  const double a = (4 * g - 6) * (k - 1) + (10 - 6 * g) * big_h,
               b = (2 * g - 4) * k * k + 8 * h * k + (2 * g - 14 * h - 4) * big_h - 8 * h + 4 * g - 6,
               c = (6 * h + 2 * g - 2) * k * k + (4 * h - 4 * g + 6) * k + (2 * h - 6) * big_h + 4 * h,
               d = (2 * h + 6) * k * k - 4 * h * k;
  return (((a * n + b) * n + c) * n + d) / ((n - 1) * (n - 2) * (n - 3));
}

// The z for which x(j) (x(1) / x(j))^z is a basis value for any distribution whose log F is concave in log x
// (Vangel 1994).
double extrapolation_power(double n, double j, double share) {
  const GaussRule& rule = GaussRule::legendre(64);
  const double below = 1 - share, log_beta = log_gamma(j) + log_gamma(n - j + 1) - log_gamma(n + 1);
  // F(x(j)) is beta, and is followed only as far as it can reach.
  const double low = std::max(below, 1 - beta_above(1e-12, n - j + 1, j));
  const auto confidence = [&](double z) {
    double sum = beta_cdf(below, j, n - j + 1);
    for (std::size_t q = 0; q < rule.node.size(); ++q) {
      const double t = low + (1 - low) * rule.node[q];
      const double density = std::exp((j - 1) * std::log(t) + (n - j) * std::log1p(-t) - log_beta);
      sum += (1 - low) * rule.weight[q] * density *
             -std::expm1((j - 1) * std::log1p(-std::pow(below / t, 1 / z)));
    }
    return sum;
  };
  double least = 0, most = std::log(1e3);
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (least + most) / 2;
    if (confidence(std::exp(middle)) < basis_confidence) {
      least = middle;
    } else {
      most = middle;
    }
  }
  return std::exp(most);
}

}  // namespace

std::vector<std::size_t> outliers_among(const Vector& given) {
  constexpr double level = 0.05;
  Vector values = given;
  std::vector<std::size_t> places(values.size()), found;
  std::iota(places.begin(), places.end(), 0);
  while (values.size() >= 3) {
    check_interrupt();
    const SampleMoments own(values);
    const auto furthest = std::max_element(values.begin(), values.end(), [&](double a, double b) {
      return std::abs(a - own.mean) < std::abs(b - own.mean);
    });
    const double n = own.count, critical = (n - 1) * std::sqrt(beta_above(level / n, 0.5, (n - 2) / 2) / n);
    if (!(std::abs(*furthest - own.mean) > critical * own.deviation())) break;
    const auto place = places.begin() + (furthest - values.begin());
    found.push_back(*place);
    places.erase(place);
    values.erase(furthest);
  }
  return found;
}

std::pair<double, double> batch_statistic(const Batches& batches) {
  const Anova sums(batches);
  const double n = sums.count, freedom = sums.batches - 1;
  if (freedom < 1 || n < 4 || n == sums.batches) return {not_a_number, not_a_number};
  Vector all = pooled_values(batches);
  std::sort(all.begin(), all.end());
  // The number of values below this one and half of those equal to it, and the number equal.
  const auto rank_in = [](const Vector& sorted, double value) {
    const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
    return std::pair(double(first - sorted.begin()) + double(end - first) / 2, double(end - first));
  };
  double sum = 0;
  for (Vector batch : batches) {
    check_interrupt();
    std::sort(batch.begin(), batch.end());
    const double size = double(batch.size());
    for (std::size_t i = 0; i < all.size();) {
      const auto [rank, ties] = rank_in(all, all[i]);
      sum += ties * std::pow(n * rank_in(batch, all[i]).first - size * rank, 2) /
             (size * (rank * (n - rank) - n * ties / 4));
      i += std::size_t(ties);
    }
  }
  const double deviation = std::sqrt(variance_of_batch_statistic(sums)) / freedom;
  return {sum * (n - 1) / (n * n * freedom),
          1 + deviation * (1.96 + 1.149 / std::sqrt(freedom) - 0.391 / freedom)};
}

double equal_variance_pvalue(const Batches& batches) {
  Batches distances = batches;
  for (Vector& batch : distances) {
    std::sort(batch.begin(), batch.end());
    const double median = (batch[(batch.size() - 1) / 2] + batch[batch.size() / 2]) / 2;
    for (double& value : batch) value = std::abs(value - median);
  }
  const Anova sums(distances);
  if (sums.batches < 2 || !(sums.within > 0)) return not_a_number;
  return beta_cdf(sums.within / (sums.within + sums.between), (sums.count - sums.batches) / 2,
                  (sums.batches - 1) / 2);
}

double normal_significance(const Vector& values) {
  const SampleMoments own(values);
  const double n = own.count,
               statistic = (1 + 4 / n - 25 / (n * n)) * anderson_darling(values, [&](double value) {
                             const double z = (value - own.mean) / own.deviation();
                             return std::pair(std::log(normal_cdf(z)), std::log(normal_cdf(-z)));
                           });
  return 1 / (1 + std::exp(-0.48 + 0.78 * std::log(statistic) + 4.58 * statistic));
}

double weibull_significance(const Vector& values, const Model& fitted) {
  const double statistic =
      (1 + 0.2 / std::sqrt(double(values.size()))) * anderson_darling(values, [&](double value) {
        return std::pair(fitted(Function::logcdf, value), fitted(Function::logsf, value));
      });
  return 1 / (1 + std::exp(-0.1 + 1.24 * std::log(statistic) + 4.48 * statistic));
}

double anova_basis(const Batches& batches, double share) {
  const Anova sums(batches);
  const double of_batches = sums.between / (sums.batches - 1),
               of_units = sums.within / (sums.count - sums.batches);
  const double squares = std::inner_product(sums.sizes.begin(), sums.sizes.end(), sums.sizes.begin(), 0.0);
  const double size = (sums.count - squares / sums.count) / (sums.batches - 1);
  const double if_alike = tolerance_factor(sums.count, share),
               if_apart = tolerance_factor(sums.batches, share);
  const double weight = 1 / std::sqrt(1 + (size - 1) * std::min(of_units / of_batches, 1.0)),
               least = 1 / std::sqrt(size);
  const double factor = (if_alike - if_apart * least + (if_apart - if_alike) * weight) / (1 - least);
  return sums.mean - factor * std::sqrt((of_batches + (size - 1) * of_units) / size);
}

double nonparametric_basis(Vector values, double share) {
  std::sort(values.begin(), values.end());
  const double n = double(values.size());
  std::size_t rank = 0;
  while (beta_cdf(1 - share, double(rank) + 1, n - double(rank)) >= basis_confidence) ++rank;
  if (rank > 0) return values[rank - 1];
  // For a B-basis, the other order statistic is the one that would come nearest for normal values.
  const auto usual = [&](double j) { return -normal_deviate((j - 0.375) / (n + 0.25)); };
  double nearest = infinity, basis = not_a_number;
  for (double j = share > 0.95 ? n : 2; j <= n; ++j) {
    const double z = extrapolation_power(n, j, share),
                 miss = std::abs(usual(j) + z * (usual(1) - usual(j)) - normal_deviate(share));
    if (miss >= nearest) continue;
    nearest = miss;
    basis = values[std::size_t(j) - 1] * std::pow(values[0] / values[std::size_t(j) - 1], z);
  }
  return values[0] > 0 ? basis : not_a_number;
}

}  // namespace pywb::core
