#include "models/numerical/table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t degree = 16, nodes = degree + 1;
// Panels double in width away from the typical age, this many times. Beyond them H goes on as a power, unless
// it is still below the level here: then it stays, so that an integral finds that tail out of reach.
constexpr double light_level = 40;
constexpr int doublings = 13;
constexpr double reach = 1 << doublings;
// A table that is made from others reads them up to the top of its panel. If their panels ended elsewhere,
// each level of a tree would reach twice as far into the tail. So centres lie on this grid, and a top is in
// its panel.
constexpr double centre_step = 4;
// On a polynomial's last coefficients, which are some ten times its error. An error in the level is H times
// larger in S, so it is tightened by up to the second figure.
constexpr double tolerance = 2e-10, most_tightening = 100;
// Where S or F has long underflowed, only the relative accuracy of its logarithm matters.
constexpr double far_level = 9, far_below = -750, far_tolerance = 1e-8;
// A kink is chased with a tolerance that grows from this depth to the most, and no further than the last
// depth.
constexpr int easy_depth = 8, last_depth = 44;
constexpr double most_loosening = 10;
constexpr std::size_t max_panels = 20000;
// Up to this many points, and as many censored ones, cost no more than the panels that they would fall in.
constexpr std::size_t few_points = 2 * nodes;

using Column = std::array<double, nodes>;

// cos(pi j / degree)
const std::array<double, 2 * degree>& cosines() {
  static const auto all = [] {
    std::array<double, 2 * degree> made{};
    for (std::size_t j = 0; j < made.size(); ++j) made[j] = std::cos(pi * double(j) / degree);
    return made;
  }();
  return all;
}

// One function on a panel: a Chebyshev series, or where none will do, its values at the nodes.
class Piece {
 public:
  // False if the series does not meet the tolerance.
  bool fit(const Column& values, double allowed) {
    terms_ = values;
    const auto same = [&](double value) {
      return value == values[0] || (std::isnan(value) && std::isnan(values[0]));
    };
    if (std::all_of(values.begin(), values.end(), same)) return true;
    Column series{};
    const double middle = values[degree / 2];
    for (std::size_t k = 0; k < nodes; ++k) {
      for (std::size_t j = 0; j < nodes; ++j)
        series[k] += (values[j] - middle) * cosines()[j * k % (2 * degree)] * (j % degree ? 2 : 1) / degree;
      if (k % degree == 0) series[k] /= 2;
    }
    series[0] += middle;
    const double tail =
        std::abs(series[degree]) + std::abs(series[degree - 1]) + std::abs(series[degree - 2]) / 4;
    is_series_ = tail <= allowed && tail < infinity;
    if (is_series_) terms_ = series;
    return is_series_;
  }

  bool is_series() const { return is_series_; }

  double at(double y) const {
    if (!is_series_) return terms_[std::size_t(std::lround(std::acos(y) * degree / pi))];
    double last = 0, before = 0;
    for (std::size_t k = degree; k > 0; --k)
      before = std::exchange(last, 2 * y * last + (terms_[k] - before));
    return y * last + (terms_[0] - before);
  }

 private:
  Column terms_{};
  bool is_series_ = false;
};

class Table : public Curve {
 public:
  Table(std::function<Reading(double)> read, const Outline& outline)
      : read_(std::move(read)), centre_(centre_step * std::round(outline.typical / centre_step)) {
    static_cast<Outline&>(*this) = outline;
  }

  void at(const double* x, std::size_t n, double* level, double* slope) const override {
    const Panel* panel = nullptr;
    for (std::size_t i = 0; i < n; ++i) {
      if (std::isinf(x[i])) {
        level[i] = ends_[x[i] > 0].get([&] { return read_(x[i]).level; });
        if (slope) slope[i] = -infinity;
        continue;
      }
      const double d = std::clamp(x[i] - centre_, -reach, reach * (1 - epsilon));
      if (!panel || !(d > panel->from && d < panel->to)) panel = &find(d);
      const double y = std::clamp((2 * d - (panel->from + panel->to)) / (panel->to - panel->from), -1.0, 1.0);
      level[i] = panel->level.at(y);
      if (slope) slope[i] = panel->slope.at(y);
      if (const double beyond = x[i] - centre_ - d; beyond < 0 || (beyond > 0 && level[i] > light_level))
        level[i] += std::isfinite(level[i]) ? beyond * std::exp(panel->slope.at(y)) : 0;
    }
  }

  void glance(const double* x, std::size_t n, double* level, double* slope) const override {
    if (n > few_points) return at(x, n, level, slope);
    for (std::size_t i = 0; i < n; ++i) {
      if (!(std::abs(x[i] - centre_) < reach)) {
        at(x + i, 1, level + i, slope ? slope + i : nullptr);
        continue;
      }
      check_interrupt();
      const Reading reading = read_(x[i]);
      level[i] = reading.level;
      if (slope) slope[i] = reading.slope;
    }
  }

  std::optional<SmoothRange> smooth_range(double x) const override {
    if (!(std::abs(x - centre_) < reach)) return {};
    const Panel& panel = find(x - centre_);
    if (!panel.level.is_series() || !panel.slope.is_series()) return {};
    return SmoothRange{centre_ + panel.from, centre_ + panel.to};
  }

 private:
  struct Panel {
    Panel(const Table& table, double a, double b, int depth)
        : from(a), to(b), is_leaf(table.fill(*this, depth)) {}

    double from, to;  // From the centre.
    Piece level, slope;
    bool is_leaf;
    std::array<Lazy<Panel>, 2> halves;
  };

  const Panel& find(double d) const {
    const double inside = std::nextafter(d, 0.0);
    const int ring = std::abs(inside) < 1 ? 0 : std::min(std::ilogb(inside) + 1, doublings);
    const double outer = std::ldexp(1, ring), inner = ring ? outer / 2 : 0;
    const Panel* panel = &rings_[std::size_t(2 * ring + (d <= 0))].get(
        [&] { return d <= 0 ? Panel(*this, -outer, -inner, 0) : Panel(*this, inner, outer, 0); });
    for (int depth = 1; !panel->is_leaf; ++depth) {
      const double middle = (panel->from + panel->to) / 2;
      panel = &panel->halves[d > middle].get([&] {
        return d > middle ? Panel(*this, middle, panel->to, depth) : Panel(*this, panel->from, middle, depth);
      });
    }
    return *panel;
  }

  bool fill(Panel& panel, int depth) const {
    if (made_.fetch_add(1, std::memory_order_relaxed) > max_panels)
      throw ConvergenceError(
          "this life has too many kinks or peaks to tabulate, or is too narrow for double precision.");
    const double half = (panel.to - panel.from) / 2, middle = centre_ + panel.from + half;
    Column level{}, slope{};
    double level_error = 0, slope_error = 0;
    for (std::size_t j = 0; j < nodes; ++j) {
      check_interrupt();
      const Reading reading = read_(middle + half * cosines()[j]);
      level[j] = reading.level;
      slope[j] = reading.slope;
      level_error = std::max(level_error, reading.level_error);

      slope_error = std::max(slope_error, reading.slope_error);
    }
    const double low = level[degree], high = level[0], size = std::min(std::abs(low), std::abs(high));
    const double loose = std::clamp(std::exp2(depth - easy_depth), 1.0, most_loosening) * tolerance;
    // What the rounding of an age does to a function, as a share of its change across the panel.
    const double blur =
        (8 * epsilon * (1 + std::abs(middle)) + std::min(times_exp(grain, half - middle), 1e-8)) / half;
    const auto noise = [&](const Column& values) {
      const double least = std::min(std::abs(values[0]), std::abs(values[degree]));
      const double change = std::abs(values[0] - values[degree]);
      return blur * (change + half) + (least > -far_below ? far_tolerance / 100 : 16 * epsilon) * least;
    };
    const bool far = low > far_level || high < far_below;
    const double for_level = far ? far_tolerance : loose / std::clamp(std::exp(high), 1.0, most_tightening);
    const double for_slope = (far ? 10 * far_tolerance : loose) + 64 * epsilon * (size + std::abs(middle));
    const bool level_fits = panel.level.fit(level, for_level + level_error + noise(level));
    return (panel.slope.fit(slope, for_slope + slope_error + noise(slope)) && level_fits) ||
           depth == last_depth;
  }

  std::function<Reading(double)> read_;
  double centre_;
  std::array<Lazy<Panel>, 2 * (doublings + 1)> rings_;
  std::array<Lazy<double>, 2> ends_;
  mutable std::atomic<std::size_t> made_{0};
};

}  // namespace

CurvePtr tabulated(std::function<Reading(double)> read, const Outline& outline) {
  return std::make_shared<Table>(std::move(read), outline);
}

}  // namespace pywb::core
