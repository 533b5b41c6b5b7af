#include "inference/target.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/row_likelihood.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

void Target::evaluate(const Vector& point, Curvature& out, bool with_hessian) const {
  try {
    differentiate(point, out, with_hessian);
  } catch (const ConvergenceError&) {
    out.value = not_a_number;
  } catch (const std::invalid_argument&) {  // A step has left the family.
    out.value = not_a_number;
  }
}

// Such a function comes from quadrature, to about 1e-13, so its derivatives are differences.
void DifferencedTarget::differentiate(const Vector& point, Curvature& out, bool with_hessian) const {
  const Parameterization& parameterization = local_.parameterization();
  const std::size_t n = point.size();
  const auto at = [&](const Vector& x) {
    return of_life_(Model(parameterization.shared_family(), parameterization.values(x)));
  };
  out = {at(point), Vector(n), Matrix(n)};
  if (!std::isfinite(out.value)) return;
  Vector x = point, step(n), ahead(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Objective::Coordinate& c = parameterization.coordinates()[i];
    if (c.held) continue;
    const double size = std::min(1e-4 * parameterization.reach(i, x[i]),
                                 2e-3 / std::sqrt(std::abs(local_.peak().information(i, i))));
    const double h = step[i] = x[i] + size > c.upper ? -size : size;
    const bool central = x[i] - h >= c.lower && x[i] - h <= c.upper;
    x[i] = point[i] + h;
    ahead[i] = at(x) - out.value;
    x[i] = central ? point[i] - h : point[i] + 2 * h;
    const double other = at(x) - out.value;
    x[i] = point[i];
    out.gradient[i] = (central ? ahead[i] - other : 4 * ahead[i] - other) / (2 * h);
    out.hessian(i, i) = (central ? ahead[i] + other : other - 2 * ahead[i]) / (h * h);
    for (std::size_t k = 0; k < i && with_hessian; ++k) {
      if (step[k] == 0) continue;
      x[i] += h;
      x[k] += step[k];
      out.hessian(i, k) = out.hessian(k, i) = (at(x) - out.value - ahead[i] - ahead[k]) / (h * step[k]);
      x = point;
    }
  }
}

// The variables are the coordinates and then the age.
void RecordedTarget::aim_at(double point) {
  point_ = point;
  if (program_) return;
  Recording recording;
  Exprs variables;
  const Exprs p = Parameterization::record(local_.parameterization().family(), variables);
  const Expr age = recording.variables(1)[0], g = formula(variables, p, age);
  variables.push_back(age);
  program_ = with_derivatives(g, variables);
}

void RecordedTarget::differentiate(const Vector& point, Curvature& out, bool) const {
  const bool is_life = local_.parameterization().family().is_life();
  run(point, is_life ? log_ratio(point_, local_.reference()) : point_ / local_.reference(), out);
}

void curvature_of(const Program& program, const Parameterization& parameterization, const Vector& point,
                  double age, Curvature& out) {
  const std::size_t n = point.size();
  Vector settings = parameterization.settings(point), sums(derivative_count(n + 1));
  settings[3 * n] = age;
  program.sum(settings.data(), {}, nullptr, 1, sums.data());
  out.value = sums[0];
  unpack(sums, n + 1, out.gradient, out.hessian);
  for (std::size_t i = 0; i < (n + 1) * (n + 1); ++i) out.hessian.data()[i] *= -1;
}

void RecordedTarget::run(const Vector& point, double age, Curvature& out) const {
  curvature_of(*program_, local_.parameterization(), point, age, out);
}

Side RecordedTarget::side_at(const Exprs& p, Expr age) const {
  const Family& family = local_.parameterization().family();
  return family.curves(family.is_life() ? Time::from(1, age) : Time::at(age), p.data()).upper;
}

Expr RecordedTarget::log_cumulative(const Exprs& p, Expr age, std::optional<double> given) const {
  const Expr from_new = side_at(p, age).log_cumulative;
  if (!given || !(local_.life()(Function::cumhazard, *given) > 0)) return from_new;
  const Family& family = local_.parameterization().family();
  const double own = *given / local_.reference();
  const Time reached = family.is_life() && own > 0 ? Time::from(1, std::log(own)) : Time::at(own);
  return from_new + log1mexp(from_new - family.curves(reached, p.data()).upper.log_cumulative);
}

void ParameterTarget::aim_at(double point) {
  program_.reset();
  RecordedTarget::aim_at(point);
}

Expr ParameterTarget::formula(const Exprs& coordinates, const Exprs& p, Expr) const {
  const Parameterization& parameterization = local_.parameterization();
  const auto i = static_cast<std::size_t>(point_);
  const Parameter& parameter = parameterization.family().parameters()[i];
  const Dimension d = parameter.dimension;
  if (!d.has_exponent()) return parameter.role == Role::weight ? log(p[i]) : coordinates[i];
  // The user's value depends on the shapes too. It is taken relative to their effect at the estimate.
  const Vector values = parameterization.values(local_.point());
  const auto change = [&](int k) { return k ? (&p[i])[k] - (&values[i])[k] : Expr(0); };
  const Expr shift = std::log(parameterization.frame().unit) * (change(d.plus) - change(d.minus));
  return parameter.range.has_low ? log1p(p[i] * exp(shift)) : log(p[i]) + shift;
}

Expr ContrastTarget::formula(const Exprs& coordinates, const Exprs& p, Expr) const {
  Expr sum = contrast_.constant;
  for (std::size_t i = 0; i < contrast_.weights.size(); ++i)
    sum = sum + contrast_.weights[i] * coordinates[i];
  return contrast_.factor ? sum * p[*contrast_.factor] : sum;
}

}  // namespace pywb::core
