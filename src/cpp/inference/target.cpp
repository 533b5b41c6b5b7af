#include "inference/target.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/row_likelihood.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// From the derivatives of y to those of f(y), in the first n variables.
void apply_function(double slope, double curvature, std::size_t n, Curvature& out) {
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k)
      out.hessian(i, k) = slope * out.hessian(i, k) + curvature * out.gradient[i] * out.gradient[k];
  }
  for (std::size_t i = 0; i < n; ++i) out.gradient[i] *= slope;
}

}  // namespace

Target::Target(const LocalLikelihood& local, Quantity quantity, bool in_logs, Contrast contrast,
               std::optional<double> given)
    : local_(local), quantity_(quantity), in_logs_(in_logs), contrast_(std::move(contrast)) {
  if (given && quantity != Quantity::hazard) given_ = *given / local.reference();
  if (quantity != Quantity::mean) return;
  of_life_ = [in_logs, reached = given_](const Model& life) {
    const double mean = life_values(life, Quantity::mean, {0}, reached)[0];
    return in_logs ? std::log(mean) : mean;
  };
}

Target::Target(const LocalLikelihood& local, std::function<double(const Model&)> of_life)
    : local_(local), quantity_(Quantity::mean), in_logs_(false), of_life_(std::move(of_life)) {}

// The variables are the coordinates and then the age, or for a life its logarithm.
Program Target::record() const {
  const Parameterization& parameterization = local_.parameterization();
  const Family& family = parameterization.family();
  Recording recording;
  Exprs variables;
  const Exprs p = Parameterization::record(family, variables);
  const Expr age = recording.variables(1)[0];
  Expr g;
  if (quantity_ == Quantity::parameter) {
    const auto i = static_cast<std::size_t>(at_);
    const Parameter& parameter = family.parameters()[i];
    g = parameter.role == Role::weight ? log(p[i]) : variables[i];
    if (const Dimension d = parameter.dimension; d.has_exponent()) {
      // The user's value depends on the shapes too. It is taken relative to their effect at the estimate.
      const Vector values = parameterization.values(local_.point());
      const auto change = [&](int k) { return k ? (&p[i])[k] - (&values[i])[k] : Expr(0); };
      const Expr shift = std::log(parameterization.frame().unit) * (change(d.plus) - change(d.minus));
      g = parameter.range.has_low ? log1p(p[i] * exp(shift)) : log(p[i]) + shift;
    }
  } else if (quantity_ == Quantity::contrast) {
    g = contrast_.constant;
    for (std::size_t i = 0; i < contrast_.weights.size(); ++i) g = g + contrast_.weights[i] * variables[i];
    if (contrast_.factor) g = g * p[*contrast_.factor];
  } else {
    const Side upper = family.curves(family.is_life() ? Time::from(1, age) : Time::at(age), p.data()).upper;
    g = quantity_ == Quantity::hazard ? upper.log_rate : upper.log_cumulative;
    if (given_ && local_.life()(Function::cumhazard, *given_ * local_.reference()) > 0) {
      const Time reached =
          family.is_life() && *given_ > 0 ? Time::from(1, std::log(*given_)) : Time::at(*given_);
      g = g + log1mexp(g - family.curves(reached, p.data()).upper.log_cumulative);
    }
  }
  variables.push_back(age);
  return with_derivatives(g, variables);
}

void Target::aim_at(double at) {
  at_ = at;
  if (quantity_ == Quantity::parameter || (!program_ && quantity_ != Quantity::mean)) program_ = record();
}

void Target::by_program(const Vector& point, double age, Curvature& out) const {
  const std::size_t n = point.size();
  Vector settings = local_.parameterization().settings(point), sums(derivative_count(n + 1));
  settings[3 * n] = age;
  program_->sum(settings.data(), {}, nullptr, 1, sums.data());
  out.value = sums[0];
  unpack(sums, n + 1, out.gradient, out.hessian);
  for (std::size_t i = 0; i < (n + 1) * (n + 1); ++i) out.hessian.data()[i] *= -1;
}

// By differentiating log H(age) = level, which defines the age.
void Target::quantile(const Vector& point, Curvature& out) const {
  const Parameterization& parameterization = local_.parameterization();
  const bool life = parameterization.family().is_life();
  const Model model(parameterization.shared_family(), parameterization.values(point));
  const double level = std::log((given_ ? model(Function::cumhazard, *given_) : 0) - std::log1p(-at_));
  double age = 0, log_age = 0;
  model.ages(&level, 1, &age, 1, &log_age);
  by_program(point, life ? log_age : age, out);
  const std::size_t n = point.size();
  const double slope = out.gradient[n];
  Vector& q = out.gradient;
  Matrix& h = out.hessian;
  for (std::size_t i = 0; i < n; ++i) q[i] /= -slope;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k)
      h(i, k) = -(h(i, k) + h(i, n) * q[k] + h(k, n) * q[i] + h(n, n) * q[i] * q[k]) / slope;
  }
  out.value = in_logs_ ? log_age : age;
  if (!in_logs_ || (life && !given_)) return;
  const double left = age - given_.value_or(0), rate = (life ? age : 1) / left;
  if (given_) out.value = std::log(left);
  apply_function(rate, (life ? rate : 0) - rate * rate, n, out);
}

// Such a function comes from quadrature, to about 1e-13, so its derivatives are differences.
void Target::by_differences(const Vector& point, Curvature& out, bool with_hessian) const {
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

void Target::evaluate(const Vector& point, Curvature& out, bool with_hessian) const {
  const bool life = local_.parameterization().family().is_life();
  try {
    if (quantity_ == Quantity::quantile) return quantile(point, out);
    if (of_life_) return by_differences(point, out, with_hessian);
    by_program(point, life ? log_ratio(at_, local_.reference()) : at_ / local_.reference(), out);
  } catch (const ConvergenceError&) {
    out.value = not_a_number;
  } catch (const std::invalid_argument&) {  // A step has left the family.
    out.value = not_a_number;
  }
}

double Target::natural(double value) const {
  if (quantity_ == Quantity::contrast) return value;
  if (quantity_ == Quantity::reliability) return std::exp(-std::exp(value));
  if (quantity_ == Quantity::hazard) return times_exp(1 / local_.reference(), value);
  return in_logs_ ? times_exp(local_.reference(), value) : local_.reference() * value;
}

}  // namespace pywb::core
