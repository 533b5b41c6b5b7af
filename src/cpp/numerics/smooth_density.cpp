#include "numerics/smooth_density.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// The Gauss-Legendre rule with eight nodes on [0, 1].
constexpr std::size_t nodes_in_rule = 8;
constexpr double rule_node[] = {0.019855071751231884, 0.10166676129318664, 0.2372337950418355,
                                0.4082826787521751,   0.591717321247825,   0.7627662049581645,
                                0.8983332387068134,   0.9801449282487681};
constexpr double rule_weight[] = {0.05061426814518813, 0.11119051722668724, 0.15685332293894363,
                                  0.18134189168918100, 0.18134189168918100, 0.15685332293894363,
                                  0.11119051722668724, 0.05061426814518813};

double polynomial(const std::array<double, 6>& p, double u) {
  return p[0] + u * (p[1] + u * (p[2] + u * (p[3] + u * (p[4] + u * p[5]))));
}

}  // namespace

double SmoothDensity::Cell::density(double share) const { return std::exp(polynomial(powers, share)); }

double SmoothDensity::Cell::integral(double share) const {
  double values[nodes_in_rule], sum = 0;
  for (std::size_t k = 0; k < nodes_in_rule; ++k) values[k] = polynomial(powers, share * rule_node[k]);
  simd::kernels().exp(values, nodes_in_rule, values);
  for (std::size_t k = 0; k < nodes_in_rule; ++k) sum += rule_weight[k] * values[k];
  return sum * share * width;
}

SmoothDensity::SmoothDensity(std::vector<Node> nodes) {
  const double highest = std::max_element(nodes.begin(), nodes.end(), [](const Node& a, const Node& b) {
                           return a.value < b.value;
                         })->value;
  cells_.reserve(nodes.size());
  for (std::size_t k = 0; k + 1 < nodes.size(); ++k) {
    const Node &a = nodes[k], &b = nodes[k + 1];
    const double h = b.x - a.x, linear = a.slope * h, square = a.curvature * h * h / 2;
    // What the value and the two derivatives at the far end have beyond the parabola from the near one.
    const double value = b.value - a.value - linear - square, slope = b.slope * h - linear - 2 * square;
    const double curvature = b.curvature * h * h - 2 * square;
    cells_.push_back({a.x,
                      h,
                      {a.value - highest, linear, square, 10 * value - 4 * slope + curvature / 2,
                       -15 * value + 7 * slope - curvature, 6 * value - 3 * slope + curvature / 2},
                      total_});
    total_ += cells_.back().integral(1);
  }
  log_total_ = highest + std::log(total_);
}

SmoothDensity::Share SmoothDensity::at(double x) const {
  const auto next = std::upper_bound(cells_.begin(), cells_.end(), x,
                                     [](double at, const Cell& cell) { return at < cell.start; });
  if (next == cells_.begin()) return {0, 0};
  const Cell& cell = next[-1];
  const double share = (x - cell.start) / cell.width;
  if (next == cells_.end() && !(share < 1)) return {1, 0};
  return {(cell.before + cell.integral(share)) / total_, cell.density(share) / total_};
}

}  // namespace pywb::core
