#include "fitting/fitted_paths.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "fitting/problems/degradation/problem.hpp"
#include "fitting/problems/degradation/unit_paths.hpp"
#include "models/degradation/lives.hpp"
#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

const PathStudy& study_in(const Problem& problem) {
  if (const PathStudy* const study = study_of(problem)) return *study;
  throw std::invalid_argument("this is not a fit of degradation.");
}

void require_unit(const PathSetting& setting, std::size_t unit) {
  if (unit >= setting.units()) throw std::invalid_argument("there is no unit " + std::to_string(unit) + ".");
}

double speed_of(const PathSetting& setting, const Vector& values, std::size_t unit) {
  return std::exp(-setting.gain(unit, values.data() + life_family(setting.model.form)->size()));
}

// As shares of the way, at ages in the setting's unit.
Vector shares_on_path(const PathStudy& study, const Vector& values, std::size_t unit, Vector ages) {
  const PathSetting& setting = study.setting;
  if (setting.has_random_paths()) {
    const UnitPaths paths(setting, study.start, values);
    return paths.path(unit, paths.mode(unit).coefficients, ages);
  }
  const std::size_t last = setting.first(unit + 1) - 1;
  const double speed = speed_of(setting, values, unit);
  for (double& age : ages) {
    age = setting.is_process() ? setting.y[last] + values[0] * speed * (age - setting.t[last])
                               : values[0] + values[1] * std::pow(speed * age, setting.model.time_power);
  }
  return ages;
}

double deviate_of(double lower, double upper) {
  return lower < upper ? -normal_deviate(lower) : normal_deviate(upper);
}

void add_increments(const PathSetting& setting, const Vector& values, std::size_t unit, Vector& residuals) {
  const double speed = speed_of(setting, values, unit);
  for (std::size_t from = setting.first(unit), i = from + 1; i < setting.first(unit + 1); ++i) {
    if (setting.is_merged[i]) continue;
    const double time = speed * (setting.t[i] - setting.t[from]), rise = setting.y[i] - setting.y[from];
    from = i;
    if (setting.model.form == PathForm::wiener) {
      residuals[i] = (rise - values[0] * time) / (values[1] * std::sqrt(time));
      continue;
    }
    const Model increment(gamma_family(), {values[1] * time, values[0] / values[1]});
    residuals[i] = deviate_of(increment(Function::cdf, rise), increment(Function::sf, rise));
  }
}

}  // namespace

const Readings& readings_of(const Problem& problem) { return *study_in(problem).setting.readings; }
PathForm form_of(const Problem& problem) { return study_in(problem).setting.model.form; }
const Remarks& path_remarks(const Problem& problem) { return study_in(problem).setting.remarks; }

Vector fitted_path(const Fitted& fitted, std::size_t unit, const Vector& ages) {
  const PathStudy& study = study_in(*fitted.problem);
  const PathSetting& setting = study.setting;
  require_unit(setting, unit);
  const std::size_t first = setting.first(unit);
  const double from = (*setting.readings)[first].time / setting.unit - setting.t[first];
  Vector own;
  for (double age : ages) own.push_back(std::max(age / setting.unit - from, 0.0));
  Vector found = shares_on_path(study, fitted.fit.model.values(), unit, std::move(own));
  for (double& value : found) value = setting.value_of(value);
  return found;
}

Vector path_residuals(const Fitted& fitted) {
  const PathStudy& study = study_in(*fitted.problem);
  const PathSetting& setting = study.setting;
  const Vector& values = fitted.fit.model.values();
  Vector residuals(setting.y.size(), not_a_number);
  for (std::size_t u = 0; u < setting.units(); ++u) {
    if (setting.is_process()) {
      add_increments(setting, values, u, residuals);
      continue;
    }
    const std::size_t from = setting.first_observed(u), to = setting.first(u + 1);
    const Vector path =
        shares_on_path(study, values, u, Vector(setting.t.data() + from, setting.t.data() + to));
    for (std::size_t i = from; i < to; ++i) {
      if ((*setting.readings)[i].censored) continue;
      const double w =
          (setting.y[i] - path[i - from]) / (setting.is_destructive() ? values[2] : values.back());
      const double skew = setting.is_destructive() ? values[4] : 0, cumulative = std::exp(-skew * w);
      residuals[i] = skew == 0 ? w : -skew * deviate_of(-std::expm1(-cumulative), std::exp(-cumulative));
    }
  }
  const double sign = setting.range > 0 ? 1 : -1;
  for (double& residual : residuals) residual *= sign;
  return residuals;
}

PathReach path_reach(const Fitted& fitted, const Condition& condition) {
  const PathSetting& setting = study_in(*fitted.problem).setting;
  const double stretch = fitted.problem->life(fitted.fit.model, {condition.stresses}).values().back();
  PathReach reach{*std::max_element(setting.y.begin(), setting.y.end()), 0};
  for (std::size_t u = 0; u < setting.units(); ++u)
    reach.age = std::max(reach.age, stretch * setting.t[setting.first(u + 1) - 1] *
                                        speed_of(setting, fitted.fit.model.values(), u));
  return reach;
}

std::optional<UnitLife> unit_life(const Problem& problem, const Model& fitted, std::size_t unit) {
  const PathStudy& study = study_in(problem);
  const PathSetting& setting = study.setting;
  const PathForm form = setting.model.form;
  require_unit(setting, unit);
  if (setting.is_destructive()) throw std::invalid_argument("a destructive test leaves no unit in service.");
  const Vector& values = fitted.values();
  const std::size_t last = setting.first(unit + 1) - 1;
  const double left = 1 - setting.y[last], clock = setting.unit / speed_of(setting, values, unit);
  if (!(left > 0)) return {};
  if (setting.is_process())
    return UnitLife{
        path_life(form, {values[0] / left, form == PathForm::wiener ? values[1] / left : values[1]}, clock),
        0};

  // The coefficients move with two independent standard normals, by these amounts.
  const UnitPaths paths(setting, study.start, values);
  const UnitMode mode = paths.mode(unit);
  Coefficients mean = mode.coefficients;
  std::array<Coefficients, 2> moves{paths.coefficients_at({1 / mode.r11, 0}),
                                    paths.coefficients_at({-mode.r21 / (mode.r11 * mode.r22), 1 / mode.r22})};
  for (Coefficients& move : moves) move = {move[0] - values[first_mean], move[1] - values[second_mean]};
  if (form == PathForm::paris) {
    // The family is for a crack that starts at 0, so the way is measured from this one's own start.
    const double start = setting.y[setting.first(unit)], way = 1 - start;
    mean = {mean[0] * way, mean[1] + mean[0] * start - std::log(way)};
    for (Coefficients& move : moves) move = {move[0] * way, move[1] + move[0] * start};
  }
  const double first = std::hypot(moves[0][0], moves[1][0]), second = std::hypot(moves[0][1], moves[1][1]);
  const double correlation = (moves[0][0] * moves[0][1] + moves[1][0] * moves[1][1]) / (first * second);
  Vector own{mean[0], first, mean[1], second,
             first * second > 0 ? std::asin(std::clamp(correlation, -1.0, 1.0)) : 0};
  if (form == PathForm::power) own.push_back(values[path_power]);
  return UnitLife{path_life(form, std::move(own), clock), setting.t[last] * setting.unit};
}

}  // namespace pywb::core
