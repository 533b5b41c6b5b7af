#include "fitting/problems/degradation/unit_paths.hpp"

#include <cmath>

#include "models/degradation/lives.hpp"
#include "numerics/tape/recording.hpp"

namespace pywb::core {
namespace {

// A mode only centres a quadrature, so it need be found to no more than this many of its standard deviations.
constexpr double mode_tolerance = 1e-4;
constexpr int most_steps = 60;

Expr path_at(PathForm form, Expr t, Expr first, Expr second, Expr power, Expr start) {
  if (form == PathForm::power) return first + guard_less(0, t, exp(second + power * log(max(t, 1e-300))), 0);
  if (form == PathForm::asymptotic) return -exp(first) * expm1(-exp(second) * t);
  if (form != PathForm::paris) return first + second * t;
  // A crack grows without bound at a finite age. Near there its path goes on as a steep straight line.
  constexpr double nearly_gone = -0.999;
  const Expr run = exp(second + first * start) * t, left = -first * run;
  const Expr before = run * log1p_ratio(max(left, nearly_gone));
  return start +
         guard_less(left, nearly_gone, before * (1 + (nearly_gone - left) / (1 + nearly_gone) / 7), before);
}

}  // namespace

UnitPaths::UnitPaths(const PathSetting& setting, const PathStart& start, const Vector& values)
    : setting_(setting),
      start_(start),
      values_(values),
      slopes_(life_family(setting.model.form)->size()),
      l11_(values[first_sd]),
      l21_(values[second_sd] * std::sin(values[path_angle])),
      l22_(values[second_sd] * std::cos(values[path_angle])) {}

// The columns are the age, the reading and the two coefficients.
const Program& UnitPaths::program(Output output) const {
  const PathForm form = setting_.model.form;
  return life_family(form)->program({10, output}, [&] {
    Recording recording;
    const Expr age = recording.column(), y = recording.column();
    const Expr first = recording.column(), second = recording.column();
    Exprs v = recording.variables(3);
    const Exprs own = recording.settings(2);
    const Expr height = path_at(form, age * own[0], first + v[0], second + v[1], v[2], own[1]),
               left = height - y;
    if (output == heights) return Program({height}, Program::Output::each_point);
    if (form != PathForm::power) v.pop_back();
    if (output == exact) return Program(derivatives_of(left * left, v), Program::Output::each_point);
    const Expr a = derivative(height, v[0]), b = derivative(height, v[1]);
    return Program({left * left, left * a, left * b, a * a, a * b, b * b}, Program::Output::weighted_sum);
  });
}

Vector UnitPaths::settings(std::size_t unit) const {
  const double power = setting_.model.form == PathForm::power ? values_[path_power] : 1;
  return {0, 0, power, std::exp(-gain(unit)), setting_.y[setting_.first(unit)]};
}

Coefficients UnitPaths::coefficients_at(const Coefficients& z) const {
  return {values_[first_mean] + l11_ * z[0], values_[second_mean] + l21_ * z[0] + l22_ * z[1]};
}

std::array<double, 6> UnitPaths::linearised(std::size_t unit, const Coefficients& at) const {
  const std::size_t from = setting_.first_observed(unit), count = setting_.first(unit + 1) - from;
  const Vector first(count, at[0]), second(count, at[1]);
  std::array<double, 6> sums{};
  if (count > 0)
    program(gauss_newton)
        .sum(settings(unit).data(), {&setting_.t[from], &setting_.y[from], first.data(), second.data()},
             nullptr, count, sums.data());
  return sums;
}

std::array<double, 3> UnitPaths::information(std::size_t unit, const Coefficients& at) const {
  const std::array<double, 6> sums = linearised(unit, at);
  return {sums[3], sums[4], sums[5]};
}

// By Gauss and Newton's method. It always sets out from the unit's rough coefficients, so the likelihood does
// not depend on where it was last evaluated.
UnitMode UnitPaths::mode(std::size_t unit) const {
  const double variance = values_.back() * values_.back();
  Coefficients at = start_.coefficients[unit];
  const double stress = gain(unit) * settings(unit)[2];
  at[1] = setting_.is_straight() ? at[1] * std::exp(stress) : at[1] + stress;
  UnitMode found{{0, 0}, at, not_a_number, not_a_number, not_a_number};
  Coefficients z{};
  double least = infinity;
  for (int step = 0; step < most_steps; ++step) {
    const auto [squares, g1, g2, h11, h21, h22] = linearised(unit, at);
    const double depth = squares / variance + z[0] * z[0] + z[1] * z[1];
    if (step > 0 && !(depth <= least * (1 + 1e-12))) {
      z = {(z[0] + found.z[0]) / 2, (z[1] + found.z[1]) / 2};
      at = coefficients_at(z);
      continue;
    }
    const double a11 = 1 + (l11_ * l11_ * h11 + 2 * l11_ * l21_ * h21 + l21_ * l21_ * h22) / variance;
    const double a21 = l22_ * (l11_ * h21 + l21_ * h22) / variance, a22 = 1 + l22_ * l22_ * h22 / variance;
    const double r11 = std::sqrt(a11), r21 = a21 / r11, r22 = std::sqrt(std::max(a22 - r21 * r21, 1.0));
    const double d1 = at[0] - values_[first_mean], d2 = at[1] - values_[second_mean];
    const double e1 = (h11 * d1 + h21 * d2 - g1) / variance, e2 = (h21 * d1 + h22 * d2 - g2) / variance;
    const double w1 = (l11_ * e1 + l21_ * e2) / r11, w2 = (l22_ * e2 - r21 * w1) / r22;
    const Coefficients next{(w1 - r21 * w2 / r22) / r11, w2 / r22};
    const double moved = std::hypot(r11 * (next[0] - z[0]) + r21 * (next[1] - z[1]), r22 * (next[1] - z[1]));
    if (step > 0) {
      found = {z, at, r11, r21, r22};
      least = depth;
      if (moved < mode_tolerance) break;
    }
    z = std::isfinite(moved) ? next : Coefficients{};
    at = coefficients_at(z);
  }
  return found;
}

Jets UnitPaths::squares(std::size_t unit, const Vector& first, const Vector& second) const {
  // So many readings at a time keep the terms in the cache.
  constexpr std::size_t run = 16;
  const std::size_t variables = setting_.model.form == PathForm::power ? 3 : 2, nodes = first.size();
  const Vector own = settings(unit);
  Jets sums(variables, nodes);
  Vector t, y, firsts, seconds;
  for (std::size_t from = setting_.first_observed(unit), to = setting_.first(unit + 1); from < to;
       from += run) {
    const std::size_t count = std::min(run, to - from);
    t.clear();
    y.clear();
    for (std::size_t i = from; i < from + count; ++i) {
      t.insert(t.end(), nodes, setting_.t[i]);
      y.insert(y.end(), nodes, setting_.y[i]);
    }
    while (firsts.size() < t.size()) {
      firsts.insert(firsts.end(), first.begin(), first.end());
      seconds.insert(seconds.end(), second.begin(), second.end());
    }
    const Jets part = Jets(program(exact), own.data(), {t.data(), y.data(), firsts.data(), seconds.data()},
                           variables, t.size())
                          .folded(count);
    for (std::size_t k = 0; k < sums.columns() * nodes; ++k) sums.column(0)[k] += part.column(0)[k];
  }
  return sums;
}

Vector UnitPaths::path(std::size_t unit, const Coefficients& at, const Vector& ages) const {
  const Vector first(ages.size(), at[0]), second(ages.size(), at[1]);
  Vector found(ages.size());
  program(heights).map(settings(unit).data(), {ages.data(), ages.data(), first.data(), second.data()},
                       ages.size(), {found.data()});
  return found;
}

}  // namespace pywb::core
