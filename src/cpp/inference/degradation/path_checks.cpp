#include "inference/degradation/path_checks.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "inference/significance.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Several checks are made of every fit, so each is strict.
constexpr double significant = 0.01;

struct Residual {
  double time, value;
};

using Group = std::vector<Residual>;

// Nothing if there is no p-value.
void add_check(Remarks& all, const std::string& code, double pvalue, const std::string& claim,
               const std::string& advice) {
  if (std::isnan(pvalue)) return;
  const std::string result =
      claim + (pvalue < 0.001 ? " (p < 0.001)." : " (p = " + rounded_text(pvalue, 2) + ").");
  all.push_back(pvalue <= significant
                    ? Remark::caution(code, "The readings do not fit " + result + " " + advice)
                    : Remark::aside(code, "The readings are consistent with " + result));
}

// Student's test of whether the units' figures have a mean of 0. NaN with too few of them.
double mean_test(const Vector& figures, bool only_above) {
  const double count = double(figures.size());
  double mean = 0, squares = 0;
  for (double one : figures) mean += one / count;
  for (double one : figures) squares += (one - mean) * (one - mean);
  if (count < 3 || !(squares > 0)) return not_a_number;
  const double both = f_tail(mean * mean * count * (count - 1) / squares, 1, count - 1);
  return !only_above ? both : mean > 0 ? both / 2 : 1 - both / 2;
}

// The part of the residuals that lies along the polynomial of this degree, once the lower ones are taken out.
std::optional<double> contrast_of(const Group& group, std::size_t degree) {
  const double span = group.empty() ? 0 : group.back().time - group.front().time;
  if (group.size() <= degree || !(span > 0)) return {};
  std::vector<Vector> basis;
  for (std::size_t power = 0; power <= degree; ++power) {
    Vector own;
    for (const Residual& one : group)
      own.push_back(std::pow((one.time - group.front().time) / span, double(power)));
    for (const Vector& lower : basis) {
      double along = 0;
      for (std::size_t i = 0; i < own.size(); ++i) along += own[i] * lower[i];
      for (std::size_t i = 0; i < own.size(); ++i) own[i] -= along * lower[i];
    }
    double squares = 0;
    for (double one : own) squares += one * one;
    if (squares < 1e-12) return {};
    for (double& one : own) one /= std::sqrt(squares);
    basis.push_back(std::move(own));
  }
  double sum = 0;
  for (std::size_t i = 0; i < group.size(); ++i) sum += basis.back()[i] * group[i].value;
  return sum;
}

// Each unit counts once, so errors that are correlated within a unit do not mislead it.
double bend_test(const std::vector<Group>& units, std::size_t degree) {
  Vector contrasts;
  for (const Group& unit : units) {
    if (const std::optional<double> own = contrast_of(unit, degree)) contrasts.push_back(*own);
  }
  return mean_test(contrasts, false);
}

// Fitting each unit's own path makes its residuals alternate, so this seldom raises a false alarm.
double wandering_test(const std::vector<Group>& units) {
  constexpr std::size_t fewest_readings = 5;
  Vector correlations;
  for (const Group& unit : units) {
    double across = 0, squares = 0;
    for (std::size_t i = 0; i < unit.size(); ++i) {
      across += i > 0 ? unit[i].value * unit[i - 1].value : 0;
      squares += unit[i].value * unit[i].value;
    }
    if (unit.size() >= fewest_readings && squares > 0) correlations.push_back(across / squares);
  }
  return mean_test(correlations, true);
}

// The analysis of variance. `fitted` parameters have been spent on the means.
double between_test(const std::vector<Group>& groups, double fitted) {
  double between = 0, within = 0, count = 0, freedom = 0;
  for (const Group& group : groups) {
    if (group.empty()) continue;
    double mean = 0;
    for (const Residual& one : group) mean += one.value / double(group.size());
    for (const Residual& one : group) within += std::pow(one.value - mean, 2);
    between += mean * mean * double(group.size());
    count += 1;
    freedom += double(group.size()) - 1;
  }
  if (!(count > fitted && freedom > 0 && within > 0)) return not_a_number;
  return f_tail(between / (count - fitted) / (within / freedom), count - fitted, freedom);
}

// Specimens of one age and one setting have one fitted value.
std::vector<Group> cells_of(const Fitted& fitted, const std::vector<Group>& specimens) {
  std::map<std::pair<double, double>, Group> cells;
  for (std::size_t u = 0; u < specimens.size(); ++u) {
    for (const Residual& one : specimens[u])
      cells[{one.time, fitted_path(fitted, u, {one.time})[0]}].push_back(one);
  }
  std::vector<Group> all;
  for (auto& cell : cells) all.push_back(std::move(cell.second));
  return all;
}

}  // namespace

Remarks path_checks(const Fitted& fitted) {
  const Readings& readings = readings_of(*fitted.problem);
  const PathForm form = form_of(*fitted.problem);
  const Vector residuals = path_residuals(fitted);
  std::vector<Group> units(readings.units());
  double largest_size = 0, count = 0;
  bool has_censored = false;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    has_censored |= readings[i].censored != 0;
    if (std::isnan(residuals[i])) continue;
    units[readings[i].unit].push_back({readings[i].time, residuals[i]});
    largest_size = std::max(largest_size, std::abs(residuals[i]));
    count += 1;
  }
  Remarks all;
  const double of_means = double(fitted.fit.free.size()) - 1;
  const std::string projection = "The life is projected along it, so compare the other models.";
  if (form <= PathForm::paris) {
    // A curved path takes up most of a square term, so its cubic is tested too.
    const double square = bend_test(units, 2),
                 cube = form >= PathForm::power ? bend_test(units, 3) : not_a_number;
    add_check(all, "path_form", std::isnan(cube) ? square : std::min(2 * std::fmin(square, cube), 1.0),
              "the form of the path", projection);
    add_check(
        all, "path_wanders", wandering_test(units), "independent errors",
        "Each unit wanders about its path, so a unit's remaining life is less certain than is shown. Compare "
        "the Wiener process.");
  } else if (form <= PathForm::gamma) {
    add_check(all, "path_form", bend_test(units, 1), "a steady rate", projection);
    add_check(
        all, "units_differ", between_test(units, of_means), "one rate for all the units",
        "A process leaves out lasting differences between them, so its early lives are too long. Use a path "
        "with random coefficients.");
  } else if (!has_censored) {
    add_check(all, "path_form", between_test(cells_of(fitted, units), of_means),
              "the curve and the law of stress",
              "The life is projected along them, so try another power of time.");
  }
  add_check(all, "outlier", -std::expm1(count * std::log1p(-2 * normal_cdf(-largest_size))),
            "the assumed scatter, since the largest residual is " + rounded_text(largest_size, 2) +
                " standard deviations",
            "Check that reading.");
  return all;
}

Remarks law_check(const Fitted& fitted, const Fitted& by_setting) {
  const double more = double(by_setting.fit.free.size()) - double(fitted.fit.free.size());
  const double units = fitted.fit.units, freedom = units - double(by_setting.fit.free.size()) + 3;
  Remarks all;
  if (!(more > 0 && freedom > 0 && fitted.fit.is_maximum() && by_setting.fit.is_maximum())) return all;
  // As in a linear model of the units' rates, whose likelihood ratio is a function of F.
  const double rise = std::expm1(2 * std::max(by_setting.fit.loglik - fitted.fit.loglik, 0.0) / units);
  add_check(all, "lack_of_fit", f_tail(rise * freedom / more, more, freedom), "the law of stress",
            "The life in use assumes it, so do not rely on that.");
  return all;
}

}  // namespace pywb::core
