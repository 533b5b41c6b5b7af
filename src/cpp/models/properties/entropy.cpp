// Renyi's entropy, log E[f(T)^(order - 1)] / (1 - order), and Shannon's, -E[log f(T)].
#include <algorithm>
#include <stdexcept>

#include "models/families/weibull.hpp"
#include "models/properties/expectation.hpp"
#include "models/properties/properties.hpp"
#include "models/properties/tails.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr double euler = 0.57721566490153286061;
// Within this of order 1, the division by 1 - order would magnify errors, so the integral less 1 is taken.
constexpr double near_shannon = 0.5;
// The Weibull's closed form keeps its digits from this far from order 1.
constexpr double closed_from = 0.01;
// An exponent within rounding error of the one at which the integral diverges counts as equal to it. One that
// is still changing by more than the second figure is not known.
constexpr double exponent_rounding = 1e-12, exponent_doubt = 1e-5;
// Ages this many times as far from an end as the nearest usable one have digits enough.
constexpr double coarse_zone = 1e11;
// The most by which two extrapolations to an end may differ.
constexpr double extrapolation_error = 1e-11;

// Where log H is within the first figure of 0, an age that misses its level by the second is too coarse.
constexpr double central_level = 3, coarse_miss = 1e-6;
// The most probability that a quadrature over ages may lose.
constexpr double lost_mass = 1e-11;

// Next to a finite end, ages are too coarse to give the density at a level, though much of the probability
// may lie there. But log h is then a straight line in log H (at the start), or log f in log S (at the end).
class End {
 public:
  End(const Model& model, double side)
      : side_(side), age_(side > 0 ? model.support().lower : model.support().upper) {
    if (!std::isfinite(age_) || (side > 0 && takes_offsets(model.family()))) return;
    near_ = approach(model, age_, side);
    if (near_.has_density() && std::isfinite(slope(0) + slope(1))) zone_ = coarse_zone * near_.distance[0];
    zone_ = std::min(zone_, (model.support().upper - model.support().lower) / 4);
  }

  bool is_coarse() const { return zone_ > 0; }
  bool holds(double age) const { return is_coarse() && side_ * (age - age_) < zone_; }

  // `found` is the formula at the rounded age. Beyond the anchor, the line through it and the next is used.
  double log_pdf(double level, double age, const Probe& found, std::size_t anchor) const {
    const bool beyond = side_ * (age - age_) < near_.distance[anchor] || !(found.log_pdf > -infinity);
    const Probe& from = beyond ? near_.at[anchor] : found;
    const double log_sf = -std::exp(level);
    const double rate = ordinate(from) + slope(anchor) * ((side_ > 0 ? level : log_sf) - abscissa(from));
    return side_ > 0 ? rate + log_sf : rate;
  }

  // With f ~ tail^slope, the integral is that of tail^(slope (order - 1)).
  bool diverges(double order) const {
    if (!is_coarse() || order < 1) return false;
    const double doubt = std::abs(slope(0) - slope(1)), slack = doubt < exponent_doubt ? doubt : -doubt;
    return (slope(0) - slack) * (order - 1) <= -1 + exponent_rounding;
  }

 private:
  double abscissa(const Probe& p) const { return side_ > 0 ? p.level : p.log_sf; }
  double ordinate(const Probe& p) const { return side_ > 0 ? p.log_hazard : p.log_pdf; }
  double slope(std::size_t i) const {
    const Probe &a = near_.at[i], &b = near_.at[i + 1];
    return (ordinate(a) - ordinate(b)) / (abscissa(a) - abscissa(b));
  }

  double side_, age_, zone_ = 0;
  Approach near_{};
};

// Expectations of functions of log f.
class Density {
 public:
  // Gives g = sign * e^result from log f.
  using Of = std::function<double(double log_pdf, double& sign)>;

  explicit Density(const Model& model)
      : model_(model), reference_(typical_age(model)), start_(model, 1), end_(model, -1) {
    if (!has_several_parts(model.family())) return;
    for (double age : panel_ends(model)) {
      if (start_.holds(age) || end_.holds(age)) continue;
      if (std::abs(model.probe(age).level) < outermost_level) middle_.push_back(age);
    }
    if (middle_.size() < 2) return;
    // A part that is narrower than the spacing of the ages, or has a spike, escapes the quadrature.
    const double found =
        over_ages(
            model, reference_, [](double, double, double& sign) { return sign = 1, 0.0; }, middle_)
            .log_size();
    const double mass = model(Function::cdf, middle_.back()) - model(Function::cdf, middle_.front());
    holds_mass_ = std::abs(std::exp(found) - mass) < lost_mass;
  }

  bool extrapolates() const { return start_.is_coarse() || end_.is_coarse(); }
  double log_pdf_at_median() const { return model_(Function::logpdf, model_(Function::ppf, 0.5)); }

  bool diverges(double order) const {
    const auto too_steep = [&](double exponent) { return order * exponent <= -1 + exponent_rounding; };
    if (order < 1) {
      return order * (1 + std::min(tail_index(model_, 1), tail_index(model_, -1))) <= 1 + exponent_rounding;
    }
    if (takes_offsets(model_.family()) && too_steep(index_at_zero(model_) - 1)) return true;
    // A part may start or end inside the support, and a double Weibull has a cusp at its median.
    for (double age : landmarks(model_, {-infinity, std::log(ln2), infinity})) {
      if (!(age > model_.support().lower && age < model_.support().upper)) continue;
      for (double side : {-1, 1}) {
        const Approach near = approach(model_, age, side);
        if (near.has_density() && too_steep(near.exponent(0)) && too_steep(near.exponent(1))) return true;
      }
    }
    return start_.diverges(order) || end_.diverges(order);
  }

  // Among several parts, a valley or a rare peak of the density may be too narrow in level to be seen.
  Expectation mean(const Of& g, std::size_t anchor) const {
    if (middle_.size() < 2) return over_levels(g, anchor, {});
    if (!holds_mass_) return {1, 0, infinity};
    const Probe first = model_.probe(middle_.front()), last = model_.probe(middle_.back());
    const DensityIntegrand inside = [&](double, double log_pdf, double& sign) {
      return g(log_pdf, sign = 1);
    };
    return over_levels(g, anchor, {-infinity, first.level}) + over_ages(model_, reference_, inside, middle_) +
           over_levels(g, anchor, {last.level}).times_exp(last.log_sf);
  }

 private:
  // A part's landmark beyond this |log H| of the whole has no probability that a double can hold.
  static constexpr double outermost_level = 700;

  Expectation over_levels(const Of& g, std::size_t anchor, const Stretch& stretch) const {
    const bool offsets = takes_offsets(model_.family());
    const Integrand of_level = [&](const Ages& at, double* log_size, double* sign) {
      const Vector constant(at.size, offsets ? reference_ : 0);
      std::vector<Probe> found(at.size);
      model_.probe(offsets ? constant.data() : at.age, offsets ? at.offset : constant.data(), at.size,
                   found.data());
      for (std::size_t i = 0; i < at.size; ++i) {
        const End* end = start_.holds(at.age[i]) ? &start_ : end_.holds(at.age[i]) ? &end_ : nullptr;
        const double log_pdf = end ? end->log_pdf(at.level[i], at.age[i], found[i], anchor)
                                   : found[i].log_hazard - std::exp(at.level[i]);
        const bool coarse = !end && !offsets && std::abs(at.level[i]) < central_level &&
                            std::abs(found[i].level - at.level[i]) > coarse_miss;
        log_size[i] = log_pdf > -infinity && !coarse ? g(log_pdf, sign[i]) : not_a_number;
      }
    };
    return expectation(model_, reference_, of_level, stretch);
  }

  const Model& model_;
  double reference_;
  End start_, end_;
  Vector middle_;
  bool holds_mass_ = true;
};

double by_quadrature(const Density& density, double order, std::size_t anchor) {
  const double power = order - 1;
  if (std::abs(power) >= near_shannon) {
    const auto g = [&](double log_pdf, double&) { return power * log_pdf; };
    return -density.mean(g, anchor).log_value() / power;
  }
  // Measured from a typical log f, so that the error does not grow with the unit of time.
  double center = density.log_pdf_at_median();
  if (!std::isfinite(center)) center = 0;
  const auto deviation = [&](double log_pdf, double& sign) {
    sign = log_pdf < center ? -1 : 1;
    return std::log(std::abs(log_pdf - center));
  };
  // An error counts against 1 at least, since a flat density has no deviations but those of rounding.
  const Expectation unit{0, 0, 0, 1};
  center += (density.mean(deviation, anchor) + unit).value();
  if (power == 0) return -center;
  const auto excess = [&](double log_pdf, double& sign) {
    const double x = power * (log_pdf - center);
    sign = x < 0 ? -1 : 1;
    return std::max(x, 0.0) + log1mexp(std::abs(x));
  };
  const Expectation more = density.mean(excess, anchor) + unit.times_exp(std::log(std::abs(power)));
  return -center - (more.log_size() > 0 ? log_add(0, more.log_value()) : std::log1p(more.value())) / power;
}

// The integral of f^order is (shape / scale)^(order - 1) Gamma(c) / order^c.
std::optional<double> of_weibull(double shape, double scale, double order) {
  const double bend = (shape - 1) / shape, c = 1 + (order - 1) * bend;
  if (order == 1) return 1 + euler * bend + log_ratio(scale, shape);
  if (c <= exponent_rounding) return -infinity;
  if (std::abs(order - 1) < closed_from) return {};
  return log_ratio(scale, shape) + (log_gamma(c) - c * std::log(order)) / (1 - order);
}

double of_standard(const Model& model, double order) {
  const std::string& name = model.family().name();
  if (const auto copies = model.family().copies(model.values().data()))
    return of_standard(Model(copies->base, copies->values), order) + std::log(copies->count);
  if (const auto plain = as_weibull(model)) {
    if (const auto closed = of_weibull(plain->shape, plain->scale, order)) return *closed;
  }
  const Density density(model);
  if (order != 1 && density.diverges(order)) return order < 1 ? infinity : -infinity;
  const double result = by_quadrature(density, order, 0);
  if (density.extrapolates() && !(std::abs(by_quadrature(density, order, 1) - result) <=
                                  extrapolation_error * std::max(1.0, std::abs(result)))) {
    throw ConvergenceError(name +
                           ": the entropy depends on ages that are too near an end of the support "
                           "for double precision.");
  }
  return result;
}

bool has_atom(const Model& model) {
  for (double age : model.family().atoms(model.values().data())) {
    // A fraction of 0, or a part in parallel that has none, leaves the age no probability.
    const double here = model(Function::cdf, age),
                 before = model(Function::cdf, std::nextafter(age, -infinity));
    if (here > before * (1 + exponent_rounding)) return true;
  }
  return false;
}

}  // namespace

double entropy(const Model& model, double order) {
  const std::string start = model.family().name() + ": ";
  if (!(order > 0 && order < infinity)) {
    throw std::invalid_argument(start + "the order of the entropy is " + exact_text(order) +
                                ", but it must be positive and finite.");
  }
  const Standard form = standard_form(model);
  if (const bool endless = some_never_fail(model); endless || has_atom(form.model)) {
    throw std::invalid_argument(start + "an entropy needs a density for all units, but some " +
                                (endless ? "never fail." : "fail at one exact age."));
  }
  return of_standard(form.model, order) + std::log(form.factor);
}

}  // namespace pywb::core
