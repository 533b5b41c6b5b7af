// Beside each coordinate x, the settings hold two numbers a and b that say what is held, so that one compiled
// program serves every fit of a family:
//   a coefficient of t^shape   a is 0, or if it is held, the logarithm of the change from the user's unit
//   a threshold or a ceiling   a + b e^x, where a is the nearest age in the data; b is 0 if it is held
//   a weight                   a is 1 if it is free; b is the logarithm of what the held ones leave
#include "fitting/optimize/parameterization.hpp"

#include <algorithm>

#include "fitting/options.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// How near to the data a bound may come, and how far it may go, in units of their range.
constexpr double least_gap = 1e-9, greatest_gap = 1e6;
// At low shapes the first failures crowd far closer than that, and a threshold may come within this share of
// their spacing. Otherwise the search could not reach the true threshold, or even 0.
constexpr double least_share_of_spacing = 1e-3;

enum class Scale { log, log1p, log_complement, linear, reciprocal, gap, weight };

Scale scale_of(const Parameter& parameter) {
  const Range& range = parameter.range;
  if (parameter.role == Role::weight) return Scale::weight;
  if (parameter.role == Role::threshold || parameter.role == Role::ceiling) return Scale::gap;
  if (parameter.role == Role::reciprocal) return Scale::reciprocal;
  if (range.low != 0) return Scale::linear;
  return !range.has_low || parameter.least > 0 ? Scale::log
         : range.high == 1                     ? Scale::log_complement
                                               : Scale::log1p;
}

template <class T>
T power_of_time(const Dimension& dimension, const T* own) {
  return T(dimension.power) + (dimension.plus ? own[dimension.plus] : T(0)) -
         (dimension.minus ? own[dimension.minus] : T(0));
}

}  // namespace

Vector rescaled(const Family& family, Vector values, double log_factor) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Parameter& parameter = family.parameters()[i];
    values[i] = parameter.role == Role::log_location
                    ? values[i] + log_factor
                    : times_exp(values[i], log_factor * power_of_time(parameter.dimension, &values[i]));
  }
  return values;
}

Exprs Parameterization::record(const Family& family, Exprs& variables) {
  const std::size_t n = family.size();
  Recording& recording = Recording::current();
  Exprs x = variables = recording.variables(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Role role = family.parameters()[i].role;
    if (role == Role::known || role == Role::redundant) x[i] = frozen(x[i]);  // No fit ever moves these.
  }
  const Exprs a = recording.settings(n), b = recording.settings(n);
  Exprs p(n);
  for (bool coefficients : {false, true}) {  // These come second, since they need the shapes.
    for (std::size_t i = 0; i < n; ++i) {
      const Parameter& parameter = family.parameters()[i];
      if (parameter.dimension.has_exponent() != coefficients) continue;
      const Expr shift = coefficients ? a[i] * power_of_time(parameter.dimension, &p[i]) : 0;
      switch (scale_of(parameter)) {
        case Scale::log:
          p[i] = exp(x[i] + shift);
          break;
        case Scale::log1p:
          p[i] = expm1(x[i]) * exp(min(shift, 700));
          break;
        case Scale::log_complement:
          p[i] = -expm1(-x[i]);
          break;
        case Scale::linear:
          p[i] = x[i];
          break;
        case Scale::reciprocal:
          p[i] = 1 / x[i];
          break;
        case Scale::gap:
          p[i] = a[i] + b[i] * exp(x[i]);
          break;
        case Scale::weight: {
          const auto [first, end] = weight_run(family.parameters(), i);
          Expr free = 1e-100;  // Keeps the logarithm finite when all are held.
          for (std::size_t k = first; k < end; ++k) free = free + a[k] * exp(x[k]);
          p[i] = exp(x[i] + a[i] * (b[i] - log(free)));
        }
      }
    }
  }
  return p;
}

Parameterization::Parameterization(FamilyPtr family, const Frame& frame, Vector held)
    : family_(std::move(family)),
      frame_(frame),
      held_(std::move(held)),
      origin_(size()),
      coordinates_(size()),
      settings_(3 * size() + 2) {
  settings_[3 * size()] = frame.unit;
  settings_[3 * size() + 1] = std::log(frame.unit);
  for (std::size_t i = 0; i < size(); ++i) std::isnan(held_[i]) ? set_limits(i) : hold(i);
  share_weights();
}

void Parameterization::hold(std::size_t i) {
  const Parameter& parameter = family_->parameters()[i];
  const double value = parameter.dimension.has_exponent() ? held_[i] : held_values()[i];
  const bool gap = scale_of(parameter) == Scale::gap;
  settings_[size() + i] = gap ? value : parameter.dimension.has_exponent() ? -std::log(frame_.unit) : 0;
  origin_[i] = gap ? 0 : coordinate(i, value);
  coordinates_[i] = {origin_[i], origin_[i], 1, true};
}

void Parameterization::set_limits(std::size_t i) {
  const Parameter& parameter = family_->parameters()[i];
  double least = parameter.least, most = parameter.most;
  if (parameter.role == Role::shape) {
    least *= frame_.low_shape;
    most *= frame_.high_shape;
  }
  if (parameter.role == Role::spread) {
    least /= frame_.high_shape;
    most /= frame_.low_shape;
  }
  if (parameter.role == Role::rate) most *= std::max(frame_.high_shape, 1.0);
  if (is_shape(parameter) && frame_.max_shape < infinity) {
    most = frame_.max_shape;
    least = std::min(least, most / shape_range);
  }
  const Scale scale = scale_of(parameter);
  if (scale == Scale::gap) {
    const bool before = parameter.role == Role::threshold;
    const double nearest = settings_[size() + i] = before ? frame_.first_dead : frame_.last_alive;
    settings_[2 * size() + i] = before ? -1 : 1;
    const double closest =
        before ? std::min(least_gap, least_share_of_spacing * frame_.first_spacing) : least_gap;
    coordinates_[i] = {std::log(closest + 1e3 * epsilon * std::abs(nearest)), std::log(greatest_gap), 1};
  } else {
    coordinates_[i] = scale == Scale::reciprocal
                          ? Objective::Coordinate{least, most, 1}
                          : Objective::Coordinate{coordinate(i, least), coordinate(i, most), 1};
  }
}

// Only the ratios of the free weights matter, so the last of each run has no coordinate.
void Parameterization::share_weights() {
  for (std::size_t i = 0; i < size(); ++i) {
    if (family_->parameters()[i].role != Role::weight || !std::isnan(held_[i])) continue;
    const auto [first, end] = weight_run(family_->parameters(), i);
    double left = 1;
    std::size_t last = i;
    for (std::size_t k = first; k < end; ++k) {
      if (std::isnan(held_[k])) {
        last = k;
      } else {
        left -= held_[k];
      }
    }
    settings_[size() + i] = 1;
    settings_[2 * size() + i] = std::log(left);
    if (i == last) coordinates_[i] = {0, 0, 1, true};
  }
}

Vector Parameterization::held_values() const {
  Vector values = rescaled(*family_, held_, -std::log(frame_.unit));
  for (std::size_t i = 0; i < size(); ++i) {
    // By division, as the ages are, so that a bound equal to one of them stays so.
    const Parameter& parameter = family_->parameters()[i];
    if (parameter.dimension.power == 1 && parameter.role != Role::log_location)
      values[i] = held_[i] / frame_.unit;
  }
  return values;
}

double Parameterization::coordinate(std::size_t i, double value) const {
  switch (scale_of(family_->parameters()[i])) {
    case Scale::log1p:
      return std::log1p(value);
    case Scale::log_complement:
      return -std::log1p(-value);
    case Scale::linear:
      return value;
    case Scale::reciprocal:
      return 1 / value;
    case Scale::gap: {
      const double gap = (value - settings_[size() + i]) * settings_[2 * size() + i];
      return gap > 0 ? std::log(gap) : -infinity;
    }
    default:
      return std::log(value);
  }
}

const Vector& Parameterization::settings(const Vector& point) const {
  std::copy(point.begin(), point.end(), settings_.begin());
  return settings_;
}

Vector Parameterization::point(const Vector& values) const {
  Vector point = origin_;
  for (std::size_t i = 0; i < size(); ++i) {
    if (coordinates_[i].held) continue;
    double x = coordinate(i, values[i]);
    if (family_->parameters()[i].role == Role::weight) {
      std::size_t last = i;
      while (!coordinates_[last].held || !std::isnan(held_[last])) ++last;
      x -= std::log(values[last]);
    }
    point[i] = std::clamp(std::isnan(x) ? 0 : x, coordinates_[i].lower, coordinates_[i].upper);
  }
  return point;
}

// The values in the sample's unit; those in the user's, as logarithms if they are positive; their Jacobian.
Vector Parameterization::evaluate(const Vector& point) const {
  const Program& program = family_->program(Slot::parameterization, [&] {
    Recording recording;
    Exprs x;
    const Exprs p = record(*family_, x), unit = recording.settings(2);
    Exprs results = p;
    for (std::size_t i = 0; i < size(); ++i) {
      const Parameter& parameter = family_->parameters()[i];
      const Expr shift = unit[1] * power_of_time(parameter.dimension, &p[i]);
      results.push_back(parameter.role == Role::log_location ? p[i] + unit[1]
                        : scale_of(parameter) == Scale::log  ? log(p[i]) + shift
                        : parameter.dimension.power == 1
                            ? p[i] * unit[0]
                            : guard_less(0, abs(p[i]), p[i] * exp(shift), p[i] * exp(min(shift, 700))));
    }
    for (std::size_t i = 0; i < size() * size(); ++i)
      results.push_back(derivative(results[size() + i / size()], x[i % size()]));
    return Program(results, Program::Output::each_point);
  });
  return program.values(settings(point).data());
}

Vector Parameterization::values(const Vector& point) const {
  Vector all = evaluate(point);
  all.resize(size());
  for (std::size_t i = 0; i < size(); ++i) all[i] = std::min(all[i], family_->parameters()[i].range.high);
  return all;
}

Parameterization::Reading Parameterization::read(const Vector& point) const {
  const Vector all = evaluate(point);
  Reading reading{Vector(size()), Vector(size(), 1), Matrix(size()), true};
  std::copy_n(&all[2 * size()], size() * size(), reading.jacobian.data());
  for (std::size_t i = 0; i < size(); ++i) {
    const Parameter& parameter = family_->parameters()[i];
    double& value = reading.values[i] = all[size() + i];
    if (scale_of(parameter) == Scale::log)
      reading.unit[i] = value = parameter.dimension.power == 1 ? all[i] * frame_.unit : std::exp(value);
    if (const double slope = std::abs(reading.jacobian(i, i));
        scale_of(parameter) != Scale::log && std::isnormal(slope)) {
      reading.unit[i] = slope;
      for (std::size_t k = 0; k < size(); ++k) reading.jacobian(i, k) /= slope;
    }
    if (place(i, point[i]) == Place::constraint) value = frame_.max_shape;
    value = std::isnan(held_[i]) ? std::min(value, parameter.range.high) : held_[i];
    if (std::isnan(held_[i]) && !std::isnormal(value) &&
        !(value == 0 && (all[i] == 0 || parameter.range.low < 0)))
      reading.representable = false;
  }
  return reading;
}

double Parameterization::reach(std::size_t i, double x) const {
  const Parameter& parameter = family_->parameters()[i];
  switch (parameter.role) {
    case Role::shape:
    case Role::spread:
    case Role::rate:
      return 1;
    case Role::scale:
    case Role::log_location:
      return 3 + 0.5 * std::abs(x);
    case Role::location:
      return 0.5 + 0.5 * std::abs(x - frame_.first_dead);
    case Role::cusp:
      return 0.2;
    default:
      break;
  }
  const Scale scale = scale_of(parameter);
  return scale == Scale::linear || scale == Scale::reciprocal ? 0.3 + 0.4 * std::abs(x) : 1.5;
}

Parameterization::Place Parameterization::place(std::size_t i, double x) const {
  const Objective::Coordinate& c = coordinates_[i];
  if (c.held || (x > c.lower && x < c.upper)) return Place::inside;
  const Parameter& parameter = family_->parameters()[i];
  if (x >= c.upper && is_shape(parameter) && frame_.max_shape < infinity) return Place::constraint;
  const bool closed = x <= c.lower ? parameter.range.has_low : parameter.range.has_high;
  return closed && parameter.role != Role::weight ? Place::edge : Place::limit;
}

}  // namespace pywb::core
