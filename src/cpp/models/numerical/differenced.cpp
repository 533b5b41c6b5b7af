#include "models/numerical/differenced.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A step should move the level by about this much. Errors of 1e-12 in it then leave 1e-9 in first derivatives
// and 1e-6 in second ones, and those of the rules are as small.
constexpr double good_change = 0x1p-9;
// Steps change by powers of this, so that blocks of points mostly ask for the same tables.
constexpr double step_ratio = 4;
constexpr int max_trials = 6;

// The weights of the values at four multiples of a step, less that at none, in twelfths.
struct Rule {
  std::array<double, 4> multiple, first, second;
};
constexpr Rule central{{1, -1, 2, -2}, {8, -8, -1, 1}, {16, 16, -1, -1}};
constexpr Rule one_sided{{1, 2, 3, 4}, {48, -36, 16, -3}, {-104, 114, -56, 11}};

}  // namespace

class Differenced::Stencil {
 public:
  Stencil(const Differenced& owner, const Vector& x, const Vector& values)
      : owner_(owner), x_(x), values_(values), base_(owner.read(x, values, true, true)) {}

  void fill(const Term& term, double* out) {
    const std::size_t n = x_.size(), from = std::size_t(term.result) * n;
    if (term.first == none) {
      std::copy_n(&base_[from], n, out);
      return;
    }
    const Axis &a = axis(term.first), &b = axis(term.second == none ? term.first : term.second);
    const bool mixed = &a != &b, both_ways = a.rule == &central && b.rule == &central;
    const Vector *ahead = mixed ? &change(term.first, a, term.second, b, 1) : nullptr,
                 *behind = mixed && both_ways ? &change(term.first, a, term.second, b, -1) : nullptr;
    for (std::size_t i = 0, at = from; i < n; ++i, ++at) {
      double sum = 0;
      for (std::size_t k = 0; k < 4 && !mixed; ++k)
        sum += (term.second == none ? a.rule->first : a.rule->second)[k] / 12 * a.changes[k][at];
      if (ahead) sum = (*ahead)[at] - a.changes[0][at] - b.changes[0][at];
      if (behind) sum = (sum + (*behind)[at] - a.changes[1][at] - b.changes[1][at]) / 2;
      const bool flat = sum == 0 || !std::isfinite(base_[at]) || !std::isfinite(base_[i]);
      out[i] = flat ? 0 : sum / a.step[i] / (term.second == none ? 1 : b.step[i]);
    }
  }

 private:
  struct Axis {
    Vector step;  // At each point.
    const Rule* rule = &central;
    std::array<Vector, 4> changes{};
  };
  struct Move {
    int argument;
    const Axis& axis;
    double multiple;
  };

  Vector moved(std::initializer_list<Move> moves) const {
    const Parameters& parameters = owner_.family_.parameters();
    Vector x = x_, values = values_;
    for (const Move& move : moves) {
      for (std::size_t i = 0; i < x.size() && move.argument == 0; ++i)
        x[i] += move.multiple * move.axis.step[i];
      if (move.argument > 0) values[std::size_t(move.argument - 1)] += move.multiple * move.axis.step[0];
    }
    // A formula divides weights by their sum, but a model must have them sum to 1.
    for (const Move& move : moves) {
      if (move.argument == 0 || parameters[std::size_t(move.argument - 1)].role != Role::weight) continue;
      const auto [first, end] = weight_run(parameters, std::size_t(move.argument - 1));
      const double total = std::accumulate(&values[first], &values[first] + (end - first), 0.0);
      for (std::size_t k = first; k < end; ++k) values[k] /= total;
    }
    Vector found = owner_.read(x, values, true, true);
    for (std::size_t i = 0; i < found.size(); ++i) found[i] -= base_[i];
    return found;
  }

  const Vector& change(int first, const Axis& a, int second, const Axis& b, int sign) {
    const auto [place, fresh] = corners_.try_emplace({first, second, sign});
    if (fresh) place->second = moved({{first, a, double(sign)}, {second, b, double(sign)}});
    return place->second;
  }

  void set_step(Axis& axis, const Parameter& parameter, double value, double size) const {
    const auto fits = [&](double change) { return parameter.range.contains(value + change); };
    const bool both_ways = parameter.role == Role::weight || (fits(2 * size) && fits(-2 * size));
    axis.rule = both_ways ? &central : &one_sided;
    axis.step.assign(x_.size(), both_ways || fits(4 * size) ? size : -size);
  }

  // Nothing tells the scale of a parameter that may be 0, and a steep life is sensitive to any.
  void choose_step(int argument, Axis& axis) const {
    const Parameter& parameter = owner_.family_.parameters()[std::size_t(argument - 1)];
    const double value = values_[std::size_t(argument - 1)],
                 width = parameter.range.high - parameter.range.low;
    const bool relative = parameter.range.low == 0 && !parameter.range.has_low;
    double size = good_change * (relative ? value : std::min(std::max(std::abs(value), 1.0), width));
    for (int trial = 0; trial < max_trials; ++trial) {
      set_step(axis, parameter, value, size);
      axis.changes[0] = moved({{argument, axis, 1}});
      double most = 0;
      for (std::size_t i = 0; i < x_.size(); ++i) {
        const double change = std::abs(axis.changes[0][i]) / (1 + std::abs(base_[i]));
        if (std::isfinite(base_[i])) most = std::max(most, change < 1 ? change : 1);
      }
      const double powers = std::trunc(std::log(most / good_change) / std::log(step_ratio));
      const bool too_short = !relative && width == infinity && powers < -1 && most > 0;
      if (!(powers > 0 || too_short)) return;
      size /= std::pow(step_ratio, std::max(powers, -4.0));
    }
  }

  const Axis& axis(int argument) {
    const auto [place, fresh] = axes_.try_emplace(argument);
    Axis& axis = place->second;
    if (!fresh) return axis;
    if (argument == 0) {
      const double longest = owner_.family_.is_life() ? 1 : largest;
      for (std::size_t i = 0; i < x_.size(); ++i)
        axis.step.push_back(good_change * std::min(longest, std::exp(-base_[x_.size() + i])));
      axis.changes[0] = moved({{0, axis, 1}});
    } else if (std::isinf(values_[std::size_t(argument - 1)])) {
      axis.step.assign(x_.size(), 0);
      axis.changes[0].assign(base_.size(), 0);
    } else {
      choose_step(argument, axis);
    }
    for (std::size_t k = 1; k < 4; ++k) axis.changes[k] = moved({{argument, axis, axis.rule->multiple[k]}});
    return axis;
  }

  const Differenced& owner_;
  const Vector &x_, &values_, base_;
  std::map<int, Axis> axes_;
  std::map<std::array<int, 3>, Vector> corners_;
};

Curves Differenced::record(const Time& t, const Expr* p) const {
  const Expr x = family_.is_life() ? t.log() : t.value;
  const Expr level = call(*this, 0, x, p, family_.size()), slope = call(*this, 1, x, p, family_.size());
  return from_upper(side(level, family_.is_life() ? slope - x : slope));
}

Vector DifferencedCurve::read(const Vector& given, const Vector& values, bool with_slopes, bool trial) const {
  const std::size_t n = given.size();
  const bool life = family_.is_life();
  const double start = life ? 0 : family_.support(values.data()).lower;
  Vector x = given, found(2 * n);
  for (double& age : x) age = std::isnan(age) ? -infinity : life ? age : std::log(std::max(age - start, 0.0));
  try {
    const CurvePtr life_curve = curve(values, trial);
    double* const slopes = with_slopes ? found.data() + n : nullptr;
    if (trial)
      life_curve->glance(x.data(), n, found.data(), slopes);
    else
      life_curve->at(x.data(), n, found.data(), slopes);
  } catch (const std::invalid_argument&) {
    if (!trial) throw;
    return Vector(2 * n, not_a_number);
  } catch (const ConvergenceError&) {
    if (!trial) throw;
    return Vector(2 * n, not_a_number);
  }
  for (std::size_t i = 0; i < n; ++i) {
    if (std::isnan(given[i]) || (!life && given[i] < start))
      found[i] = std::isnan(given[i]) ? given[i] : -infinity;
    found[n + i] = std::isinf(found[i]) || std::isinf(x[i]) ? 0 : life ? found[n + i] : found[n + i] - x[i];
  }
  return found;
}

void Differenced::evaluate(const double* points, std::size_t n, const Vector& values,
                           const std::vector<Wanted>& wanted) const {
  check_interrupt();
  const Vector x(points, points + n);
  bool slopes = false, derivatives = false;
  for (const Wanted& one : wanted) {
    slopes |= one.term.result == 1;
    derivatives |= one.term.first != none;
  }
  if (derivatives) {
    if (differentiate(x, values, wanted)) return;
    Stencil stencil(*this, x, values);
    for (const Wanted& one : wanted) stencil.fill(one.term, one.out);
    return;
  }
  const Vector found = read(x, values, slopes, false);
  for (const Wanted& one : wanted) std::copy_n(&found[std::size_t(one.term.result) * n], n, one.out);
}

}  // namespace pywb::core
