// The mean life, or the mean remaining life of a unit of a given age.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/quantities/life_quantity.hpp"
#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// For counts it is the sum of the reliabilities from the age given on. Far out, where they change slowly, the
// sum is the integral of the continuous life behind them, with the end corrections of Euler and Maclaurin.
double mean_left(const Model& life, double given) {
  double mean;
  if (!life.family().traits().discrete) {
    mean_residual_life(life, &given, 1, &mean);
    return mean;
  }
  constexpr std::size_t direct_terms = 2000;
  Vector counts(direct_terms + 1);
  std::iota(counts.begin(), counts.end(), given);
  const Vector surviving = reliability_of_life().values(life, counts, given);
  const double direct = std::accumulate(surviving.begin(), surviving.end() - 1, 0.0), last = surviving.back();
  if (last < epsilon * epsilon) return direct;
  mean_residual_life(life, &counts.back(), 1, &mean);
  return direct + last * (mean + 0.5) + (surviving[direct_terms - 1] - last) / 12;
}

// The trapezoidal rule in w = log H, in which every life has the density exp(w - e^w).
double rough_mean(const Model& life, double given) {
  constexpr std::size_t nodes = 32;
  constexpr double step = 0.4, first = -8;
  static const std::array<std::pair<double, double>, nodes> rule = [] {
    std::array<std::pair<double, double>, nodes> all;
    for (std::size_t i = 0; i < nodes; ++i) {
      const double cumulative = std::exp(first + step * double(i));
      all[i] = {cumulative, step * cumulative * std::exp(-cumulative)};
    }
    return all;
  }();
  const double reached = given > 0 ? life(Function::cumhazard, given) : 0;
  double levels[nodes], ages[nodes], sum = 0;
  for (std::size_t i = 0; i < nodes; ++i) levels[i] = reached + rule[i].first;
  simd::kernels().log(levels, nodes, levels);
  life.ages(levels, nodes, ages);
  for (std::size_t i = 0; i < nodes; ++i) sum += rule[i].second * (ages[i] - given);
  return sum;
}

class Mean : public LifeQuantity {
 public:
  Vector values(const Model& life, const Vector& points, Given given) const override {
    return Vector(points.size(), given ? mean_left(life, *given) : moment(life, 1));
  }

  std::string name(double) const override { return "the mean"; }
  bool is_costly() const override { return true; }

  // It is good to about 1e-3.
  std::optional<double> rough_value(const Model& life, Given given) const override {
    if (life.family().weibull_modes() == 0) return {};
    return rough_mean(life, given.value_or(0));
  }
};

}  // namespace

const LifeQuantity& mean_of_life() {
  static const Mean only;
  return only;
}

}  // namespace pywb::core
