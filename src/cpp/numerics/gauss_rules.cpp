// The nodes are the roots of an orthonormal polynomial, which its three-term recurrence both evaluates and
// counts. Each weight is the reciprocal of the sum of the squares of the lower polynomials at its node.
#include <cmath>

#include "numerics/lazy.hpp"
#include "numerics/quadrature.hpp"

namespace pywb::core {
namespace {

// For a symmetric weight, with x p[k] = link(k + 1) p[k + 1] + link(k) p[k - 1].
GaussRule rule_of(std::size_t nodes, double reach, double (*link)(double)) {
  const auto roots_below = [&](double x) {
    std::size_t count = 0;
    double pivot = 1;
    for (std::size_t k = 0; k < nodes; ++k) {
      pivot = -x - (k ? std::pow(link(double(k)), 2) / pivot : 0);
      if (pivot == 0) pivot = 1e-300;
      count += pivot < 0;
    }
    return count;
  };
  GaussRule rule;
  for (std::size_t i = 0; i < nodes; ++i) {
    double low = -reach, high = reach;
    for (int halving = 0; halving < 60; ++halving) {
      const double middle = (low + high) / 2;
      if (roots_below(middle) > i) {
        high = middle;
      } else {
        low = middle;
      }
    }
    double before = 0, own = 1, squares = 1;
    for (std::size_t k = 0; k + 1 < nodes; ++k) {
      const double next = (low * own - (k ? link(double(k)) * before : 0)) / link(double(k + 1));
      before = own;
      own = next;
      squares += own * own;
    }
    rule.node.push_back(low);
    rule.weight.push_back(1 / squares);
  }
  return rule;
}

}  // namespace

const GaussRule& GaussRule::legendre(std::size_t nodes) {
  static const LazyTable<std::size_t, GaussRule> made;
  return made.get(nodes, [&] {
    GaussRule rule = rule_of(nodes, 1, [](double k) { return k / std::sqrt(4 * k * k - 1); });
    for (double& node : rule.node) node = (node + 1) / 2;
    return rule;
  });
}

const GaussRule& GaussRule::hermite(std::size_t nodes) {
  static const LazyTable<std::size_t, GaussRule> made;
  return made.get(nodes, [&] {
    return rule_of(nodes, 2 * std::sqrt(double(nodes)) + 1, [](double k) { return std::sqrt(k); });
  });
}

}  // namespace pywb::core
