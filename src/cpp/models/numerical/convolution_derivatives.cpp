#include "models/numerical/convolution_derivatives.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "numerics/per_thread.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The nodes of a panel on which the derivatives are interpolated. They are those of the life's own table.
constexpr std::size_t panel_nodes = 17;

enum Integral : std::size_t { of_failed, of_alive, of_density };

// The value, the first derivatives, and the lower triangle of the second.
constexpr std::size_t jet_size(std::size_t n) { return 1 + n * (n + 3) / 2; }
constexpr std::size_t second_place(std::size_t n, std::size_t i, std::size_t k) {
  return 1 + n + i * (i + 1) / 2 + k;
}

// Its columns are the nodes' log times in each stage and their log weights. A second time of -infinity stands
// for the chance that the first stage alone outlasts the age.
const Program& integrand(const Convolution& sum, Integral integral) {
  return sum.whole.program(Slot::convolution + integral, [&] {
    Recording recording;
    const Expr in_first = recording.column(), in_second = recording.column(), log_weight = recording.column();
    const Exprs p = recording.variables(sum.whole.size());
    const Curves first = sum.first.curves(Time::from(1, in_first), p.data());
    const Expr spent = select_less(in_second, -largest, in_first, in_second);
    const Curves second = sum.second.curves(Time::from(1, spent), p.data() + sum.first.size());
    const Expr later = integral == of_failed  ? second.lower.log_tail
                       : integral == of_alive ? second.upper.log_tail
                                              : second.log_pdf + recording.settings(1)[0];
    const Expr term = exp(
        log_weight + guard_less(in_second, -largest, first.upper.log_tail, first.log_pdf + in_first + later));
    Exprs results{term};
    for (const Expr& variable : p) results.push_back(derivative(term, variable));
    for (std::size_t i = 0; i < p.size(); ++i) {
      for (std::size_t k = 0; k <= i; ++k) results.push_back(derivative(results[1 + i], p[k]));
    }
    return Program(results, Program::Output::weighted_sum);
  });
}

// Turns the derivatives of y into those of f(y).
void apply(double value, double slope, double curvature, std::size_t n, double* jet) {
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k <= i; ++k) {
      double& second = jet[second_place(n, i, k)];
      second = slope * second + curvature * jet[1 + i] * jet[1 + k];
    }
  }
  for (std::size_t i = 0; i < n; ++i) jet[1 + i] *= slope;
  jet[0] = value;
}

// Writes the jet of the level and then that of the logarithm of its slope.
bool read_jets(const Convolution& sum, double x, double* out) {
  check_interrupt();
  const std::optional<Quadrature> rule = sum.stages.quadrature(x);
  if (!rule) return false;
  const std::size_t n = sum.values.size(), size = jet_size(n);
  Vector settings = sum.values, weights(rule->log_weight.size());
  settings.push_back(x);
  // The logarithm of an integral, of which `log_size` is an estimate that keeps the terms in range.
  const auto integrate = [&](Integral integral, double log_size, double* jet) {
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = rule->log_weight[i] - log_size;
    const double* const columns[] = {rule->in_first.data(), rule->in_second.data(), weights.data()};
    std::fill_n(jet, size, 0);
    const std::size_t nodes = weights.size() - (integral == of_alive ? 0 : 1);
    integrand(sum, integral).sum_columns(settings.data(), columns, nullptr, nodes, jet);
    apply(log_size + std::log(jet[0]), 1 / jet[0], -1 / (jet[0] * jet[0]), n, jet);
  };
  double *const level = out, *const slope = out + size;
  integrate(rule->is_early ? of_failed : of_alive, rule->log_tail, level);
  integrate(of_density, rule->log_density, slope);
  // The slope is t f / (S H), and H is minus log S.
  Vector cumulative(level, level + size);
  if (rule->is_early) {
    const double failed = std::exp(level[0]), odds = failed / (1 - failed), lost = -std::log1p(-failed);
    const double ratio = failed < epsilon ? 1 : odds / lost;
    apply(lost, odds, odds * (1 + odds), n, cumulative.data());
    apply(failed < epsilon ? level[0] : std::log(lost), ratio, ratio * (1 + odds - ratio), n, level);
  } else {
    apply(-level[0], -1, 0, n, cumulative.data());
    apply(std::log(-level[0]), 1 / level[0], -1 / (level[0] * level[0]), n, level);
  }
  for (std::size_t k = 0; k < size; ++k) slope[k] += cumulative[k] - level[k];
  return std::all_of(out, out + 2 * size, [](double value) { return std::isfinite(value); });
}

double node_place(std::size_t j) { return std::cos(pi * double(j) / (panel_nodes - 1)); }

// The panels that this thread has filled for the last values. A fit asks for one block of ages after another.
struct Panels {
  const Family* family = nullptr;
  std::string signature;
  Vector values;
  std::map<double, Vector> jets;  // By the panel's start. Empty where they could not be found.

  const Vector& of(const Convolution& sum, const SmoothRange& span, std::size_t width) {
    if (const auto known = jets.find(span.from); known != jets.end()) return known->second;
    Vector found(panel_nodes * width);
    for (std::size_t j = 0; j < panel_nodes && !found.empty(); ++j) {
      if (!read_jets(sum, span.middle() + span.half() * node_place(j), &found[j * width])) found.clear();
    }
    return jets[span.from] = std::move(found);
  }
};

// Those of a whole sum are kept while its two halves take turns with theirs.
Panels& panels_of(const Convolution& sum) {
  std::array<Panels, 3>& all = per_thread<std::array<Panels, 3>>();
  if (sum.is_a_half && all[1].family != &sum.whole) std::swap(all[1], all[2]);
  Panels& own = all[sum.is_a_half];
  if (own.values != sum.values || own.signature != sum.whole.signature())
    own = {nullptr, sum.whole.signature(), sum.values, {}};
  own.family = &sum.whole;
  return own;
}

// By the barycentric formula, at y between -1 and 1.
void interpolate(const Vector& at_nodes, double y, std::size_t width, double* out) {
  static const std::array<double, panel_nodes> places = [] {
    std::array<double, panel_nodes> made{};
    for (std::size_t j = 0; j < panel_nodes; ++j) made[j] = node_place(j);
    return made;
  }();
  std::fill_n(out, width, 0);
  double total = 0;
  for (std::size_t j = 0; j < panel_nodes; ++j) {
    // At a node itself, its weight swamps the others.
    const double gap = y == places[j] ? 1e-100 : y - places[j];
    const double weight = (j % 2 ? -1 : 1) * (j % (panel_nodes - 1) ? 1 : 0.5) / gap;
    total += weight;
    for (std::size_t k = 0; k < width; ++k) out[k] += weight * at_nodes[j * width + k];
  }
  for (std::size_t k = 0; k < width; ++k) out[k] /= total;
}

bool find_jets(const Convolution& sum, const Vector& x, std::size_t width, Vector& jets) {
  // So few ages cost less one by one than the panels that they fall in would.
  constexpr std::size_t few_points = 4 * panel_nodes;
  Panels& panels = panels_of(sum);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!std::isfinite(x[i])) return false;
    const std::optional<SmoothRange> span =
        x.size() > few_points || sum.is_a_half ? sum.table.smooth_range(x[i]) : std::nullopt;
    const Vector* const known = span ? &panels.of(sum, *span, width) : nullptr;
    if (known && !known->empty()) {
      interpolate(*known, (x[i] - span->middle()) / span->half(), width, &jets[i * width]);
    } else if (!read_jets(sum, x[i], &jets[i * width])) {
      return false;
    }
  }
  return true;
}

}  // namespace

bool has_smooth_life(const Family& part) {
  const Traits& traits = part.traits();
  const auto is_plain = [](const Parameter& parameter) {
    return parameter.role == Role::form || parameter.role == Role::shape || parameter.role == Role::spread ||
           parameter.role == Role::scale || parameter.role == Role::log_location;
  };
  return traits.life && !traits.has_atom && !traits.defective && !traits.numerical &&
         std::all_of(part.parameters().begin(), part.parameters().end(), is_plain);
}

bool differentiate_convolution(const Convolution& sum, const Vector& x,
                               const std::vector<Procedure::Wanted>& wanted) {
  const auto is_in_age = [](const Procedure::Wanted& one) {
    return one.term.first == 0 || one.term.second == 0;
  };
  if (std::any_of(wanted.begin(), wanted.end(), is_in_age)) return false;
  const std::size_t n = sum.values.size(), size = jet_size(n);
  Vector jets(2 * size * x.size());
  if (!find_jets(sum, x, 2 * size, jets)) return false;
  for (const auto& [term, out] : wanted) {
    const auto i = std::size_t(term.first - 1), k = std::size_t(term.second - 1);
    const std::size_t place = term.first == Procedure::none    ? 0
                              : term.second == Procedure::none ? 1 + i
                                                               : second_place(n, i, k);
    for (std::size_t point = 0; point < x.size(); ++point)
      out[point] = jets[(2 * point + std::size_t(term.result)) * size + place];
  }
  return true;
}

}  // namespace pywb::core
