// The density is read on a grid that follows every part of the distribution, and each peak there is refined.
#include "models/properties/mode.hpp"

#include <algorithm>
#include <cmath>

#include "models/properties/decomposition.hpp"

namespace pywb::core {
namespace {

// Points this close, relative to their size, are one point that two parts of the distribution both gave.
constexpr double same_age = 1e-12;
// Between the points of the grid a log density rises by less than this, so lower peaks cannot be the highest.
constexpr double greatest_rise = 1;
// Peaks whose log densities are closer than this are equally high.
constexpr double same_height = 1e-12;
// Golden section shrinks a bracket to the spacing of the doubles in fewer steps than this.
constexpr int max_steps = 200;
// A smooth peak is level to rounding error over less than this share of the grid's spacing.
constexpr double level_share = 1e-3;

struct Point {
  double age, log_pdf;
};

std::optional<double> likeliest_atom(const Model& model) {
  Vector atoms = model.family().atoms(model.values().data());
  std::sort(atoms.begin(), atoms.end());
  std::optional<double> likeliest;
  double greatest = 0;
  for (double age : atoms) {
    const double reached = model(Function::cdf, age),
                 jump = reached - model(Function::cdf, std::nextafter(age, -infinity));
    if (jump <= std::max(greatest, same_height * reached)) continue;
    greatest = jump;
    likeliest = age;
  }
  return likeliest;
}

std::vector<Point> density_on_grid(const Model& model) {
  Vector levels = fine_levels();
  levels.insert(levels.end(), {-infinity, infinity});
  Vector ages = landmarks(model, levels);
  const auto are_same = [](double a, double b) { return b - a <= same_age * std::abs(b); };
  ages.erase(std::unique(ages.begin(), ages.end(), are_same), ages.end());
  Vector log_pdf(ages.size());
  model.evaluate(Function::logpdf, ages.data(), ages.size(), log_pdf.data());
  std::vector<Point> points;
  for (std::size_t i = 0; i < ages.size(); ++i) {
    if (!std::isnan(log_pdf[i])) points.push_back({ages[i], log_pdf[i]});
  }
  return points;
}

// Golden section needs no derivative, so it also finds a peak that is a corner or a jump.
Point golden_section(const Model& model, double low, Point best, double high) {
  const double share = (3 - std::sqrt(5.0)) / 2;
  for (int step = 0; step < max_steps; ++step) {
    const bool is_later = high - best.age > best.age - low;
    const double age = best.age + share * ((is_later ? high : low) - best.age);
    if (age == best.age) break;
    const Point tried{age, model(Function::logpdf, age)};
    const bool is_higher = tried.log_pdf > best.log_pdf;
    const double dropped = is_higher ? best.age : age;
    if (is_later == is_higher) {
      low = dropped;
    } else {
      high = dropped;
    }
    if (is_higher) best = tried;
  }
  return best;
}

// Values place a smooth peak to only half of their digits. The root of the slope gives the rest.
double polished(const Model& model, const Point& peak, double width) {
  const Family& family = model.family();
  const Support support = model.support();
  double low = peak.age - width, high = peak.age + width;
  if (family.traits().numerical || !(low > support.lower && high < support.upper)) return peak.age;
  Recording recording;
  const Exprs p = recording.settings(family.size());
  const Expr age = recording.variables(1)[0];
  const Program program({derivative(family.curves(Time::at(age), p.data()).log_pdf, age)},
                        Program::Output::weighted_sum);
  Vector settings = model.values();
  settings.push_back(0);
  const auto slope = [&](double t) {
    double found = 0;
    settings.back() = t;
    program.sum(settings.data(), {}, nullptr, 1, &found);
    return found;
  };
  if (!(slope(low) > 0 && slope(high) < 0)) return peak.age;
  // Halving would take over a thousand steps to reach 0, where the doubles crowd together.
  if (low < 0 && high > 0 && slope(0) == 0) return 0;
  for (int step = 0; step < max_steps; ++step) {
    const double middle = low + (high - low) / 2, there = slope(middle);
    if (middle == low || middle == high) break;
    if (there >= 0) low = middle;
    if (!(there > 0)) high = middle;
  }
  return model(Function::logpdf, high) >= peak.log_pdf - same_height * (1 + std::abs(peak.log_pdf))
             ? high
             : peak.age;
}

double of_standard(const Model& model) {
  if (const std::optional<double> atom = likeliest_atom(model)) return *atom;
  if (const auto weibull = as_weibull(model))
    return weibull->shape <= 1
               ? 0
               : weibull->scale * std::exp(std::log((weibull->shape - 1) / weibull->shape) / weibull->shape);
  const std::vector<Point> grid = density_on_grid(model);
  double highest = -infinity;
  for (const Point& point : grid) highest = std::max(highest, point.log_pdf);
  Point best{not_a_number, -infinity};
  double spacing = 0;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    if (grid[i].log_pdf == infinity) return grid[i].age;
    const Point &before = grid[i > 0 ? i - 1 : i], &after = grid[i + 1 < grid.size() ? i + 1 : i];
    const bool is_peak = (i == 0 || grid[i].log_pdf > before.log_pdf) && grid[i].log_pdf >= after.log_pdf;
    if (!is_peak || grid[i].log_pdf < highest - greatest_rise) continue;
    check_interrupt();
    Point peak = golden_section(model, before.age, grid[i], after.age);
    // Beside an end of the support, rounding error must not move the peak off that end.
    const bool is_end = i == 0 || i + 1 == grid.size();
    if (is_end && peak.log_pdf <= grid[i].log_pdf + same_height) peak = grid[i];
    if (peak.log_pdf <= best.log_pdf + same_height) continue;
    best = peak;
    spacing = after.age - before.age;
  }
  return polished(model, best, level_share * spacing);
}

}  // namespace

double mode_of(const Model& model) {
  const Standard form = standard_form(model);
  return form.shift + form.factor * of_standard(form.model);
}

}  // namespace pywb::core
