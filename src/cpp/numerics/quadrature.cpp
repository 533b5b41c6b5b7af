// Nested Clenshaw-Curtis rules of 17 and 33 points. Unlike Gauss rules they include the ends of a panel, so a
// step in a monotone integrand cannot hide between a panel's last node and its neighbour's first.
#include "numerics/quadrature.hpp"

#include <array>
#include <cmath>

#include "numerics/scalar.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t nodes = PanelRule::nodes, order = nodes - 1;
constexpr int max_rounds = 100;

// Integrates the cosine series through the nodes term by term.
double weight(std::size_t k, std::size_t n) {
  double sum = 1;
  for (std::size_t j = 1; j <= n / 2; ++j) {
    sum -= (2 * j == n ? 1 : 2) * std::cos(2 * pi * double(j * k) / double(n)) / double(4 * j * j - 1);
  }
  return sum * (k == 0 || k == n ? 0.5 : 1) / double(n);
}

struct Panel {
  double from, to;
  Integral part{};
};

void measure(const BatchFunction& f, std::vector<Panel>& panels) {
  const PanelRule& rule = PanelRule::get();
  Vector x(panels.size() * nodes), y(x.size());
  for (std::size_t p = 0; p < panels.size(); ++p) {
    for (std::size_t k = 0; k < order; ++k) {
      x[p * nodes + k] = panels[p].from + (panels[p].to - panels[p].from) * rule.node[k];
    }
    x[p * nodes + order] = panels[p].to;
  }
  f(x.data(), x.size(), y.data());
  for (std::size_t p = 0; p < panels.size(); ++p)
    panels[p].part = rule.apply(&y[p * nodes], panels[p].to - panels[p].from);
}

}  // namespace

const PanelRule& PanelRule::get() {
  static const PanelRule only = [] {
    PanelRule rule;
    for (std::size_t k = 0; k < nodes; ++k) {
      rule.node[k] = std::pow(std::sin(pi * double(k) / (2 * order)), 2);
      rule.fine[k] = weight(k, order);
      if (k % 2 == 0) rule.coarse[k] = weight(k / 2, order / 2);
    }
    return rule;
  }();
  return only;
}

// At a cusp the two rules can agree by chance, but hardly on the first moment as well.
Integral PanelRule::apply(const double* values, double width) const {
  double by_fine = 0, by_coarse = 0, moment_gap = 0, magnitude = 0;
  for (std::size_t k = 0; k < nodes; ++k) {
    by_fine += fine[k] * values[k];
    by_coarse += coarse[k] * values[k];
    moment_gap += (fine[k] - coarse[k]) * (2 * node[k] - 1) * values[k];
    magnitude += fine[k] * std::abs(values[k]);
  }
  return {by_fine * width, (std::abs(by_fine - by_coarse) + std::abs(moment_gap)) * width, magnitude * width};
}

Integral integrate(const BatchFunction& f, const Vector& breaks, double tolerance, std::size_t max_panels) {
  std::vector<Panel> panels, fresh;
  for (std::size_t i = 1; i < breaks.size(); ++i) fresh.push_back({breaks[i - 1], breaks[i]});
  for (int round = 0;; ++round) {
    check_interrupt();
    measure(f, fresh);
    panels.insert(panels.end(), fresh.begin(), fresh.end());
    fresh.clear();

    CompensatedSum value;
    double error = 0, magnitude = 0;
    for (const Panel& panel : panels) {
      value.add(panel.part.value);
      error += panel.part.error;
      magnitude += panel.part.magnitude;
    }
    if (!(error > tolerance * magnitude) || panels.size() > max_panels || round == max_rounds) {
      return {value.value(), error, magnitude};
    }

    const double mean_error = error / double(panels.size());
    std::size_t kept = 0;
    for (const Panel& panel : panels) {
      if (panel.part.error < mean_error / 4) {
        panels[kept++] = panel;
        continue;
      }
      const double middle = panel.from + (panel.to - panel.from) / 2;
      fresh.push_back({panel.from, middle});
      fresh.push_back({middle, panel.to});
    }
    panels.resize(kept);
  }
}

}  // namespace pywb::core
