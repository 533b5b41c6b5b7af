#include "fitting/problems/life/search.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/problems/poly_weibull/estimate.hpp"
#include "fitting/problems/poly_weibull/fit.hpp"
#include "models/families/weibull.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// How many maxima of a contained family are grown into starts.
constexpr std::size_t max_parents = 2;
// Contained families are searched while there are fewer than this, which only a deep composition reaches.
constexpr std::size_t max_outcomes = 48;

bool any_held(const Vector& held) {
  return std::any_of(held.begin(), held.end(), [](double value) { return !std::isnan(value); });
}

// The distance from the first failure to the next, or to age 0 if that is nearer.
double first_spacing(const EmpiricalSummary& summary) {
  double spacing = summary.first_dead > 0 ? summary.first_dead : infinity;
  for (const EmpiricalSummary::Point& point : summary.points) {
    if (point.t > summary.first_dead) return std::min(spacing, point.t - summary.first_dead);
  }
  return spacing;
}

std::string key_of(const Family& family, const Vector& held, const Vector& start) {
  std::string key = family.signature();
  for (double value : held)
    key += std::isnan(value) ? "-" : std::string(reinterpret_cast<const char*>(&value), sizeof value);
  return start.empty() ? key : key + "+";
}

}  // namespace

double Outcome::peak() const {
  if (multistart->maxima().empty()) return -infinity;
  const double value = multistart->maxima().front().value + multistart->sample().constant();
  return value > floor - same_value - 1e-12 * std::abs(value) ? value : -infinity;
}

Search::Search(const Family& family, const LifeData& data, const FitOptions& options, double unit,
               Vector atoms)
    : data_(data),
      options_(options),
      reference_(family.traits().has_scale ? reference_age(family, data) : unit),
      atoms_(std::move(atoms)) {
  const Sample& sample =
      samples_[{family.is_life(), family.traits().has_atom}].emplace(family, data, reference_, atoms_);
  frame_ = {reference_ / unit, sample.summary().first_dead, sample.summary().last_alive};
  frame_.first_spacing = first_spacing(sample.summary());
  set_shape_limits(sample, family.is_life());
  frame_.max_shape = options.max_shape;
}

// A family that is not a life may put its origin anywhere, so its limits take in shapes near 1 too.
void Search::set_shape_limits(const Sample& sample, bool life) {
  double shape = weibull_start(sample.summary())[0];
  if (const Sample* const lives = sample_for(*weibull())) {
    Frame wide = frame_;
    wide.low_shape = shape / shape_range;
    wide.high_shape = shape * shape_range;
    Multistart multistart(Parameterization(weibull(), wide, Vector(2, not_a_number)), *lives, false,
                          options_.workers);
    multistart.climb_from(weibull_start(lives->summary()));
    multistart.finish();
    if (!multistart.maxima().empty()) shape = std::exp(multistart.maxima().front().point[0]);
  }
  frame_.low_shape = life ? shape : std::min(shape, 1.0);
  frame_.high_shape = life ? shape : std::max(shape, 1.0);
}

const Sample* Search::sample_for(const Family& family) {
  const auto [place, fresh] = samples_.try_emplace({family.is_life(), family.traits().has_atom});
  try {
    if (fresh) place->second.emplace(family, data_, reference_, family.traits().has_atom ? atoms_ : Vector());
  } catch (const DataError&) {
    // The family that was asked for can produce these data, but this simpler one cannot.
  }
  return place->second ? &*place->second : nullptr;
}

// Null if what is held rules the inner family out.
Outcome* Search::run_contained(const Contained& inner, const Vector& held) {
  if (outcomes_.size() >= max_outcomes || !sample_for(*inner.family)) return nullptr;
  Vector inner_held(inner.family->size(), not_a_number);
  for (std::size_t i = 0; i < held.size(); ++i) {
    if (std::isnan(held[i])) continue;
    const int from = inner.from[i];
    if (from == Contained::derived || (from == Contained::constant && inner.constants[i] != held[i]))
      return nullptr;
    if (from < 0) continue;
    const auto k = static_cast<std::size_t>(from);
    const bool weight = inner.family->parameters()[k].role == Role::weight;
    if (weight || (!std::isnan(inner_held[k]) && inner_held[k] != held[i])) return nullptr;
    inner_held[k] = held[i];
  }
  for (std::size_t i = 0; i < held.size(); ++i) {
    if (inner.from[i] == Contained::constant && inner.constants[i] > options_.max_shape) return nullptr;
  }
  return &run(inner.family, inner_held);
}

// The poly-Weibull has a stronger search of its own.
Starts Search::poly_weibull_maxima(std::size_t modes) const {
  const std::vector<ModeSlot> slots(modes);
  FitOptions options;
  options.max_shape = options_.max_shape;
  options.workers = options_.workers;
  PolySearch search(data_.log_times(), slots, options);
  for (std::size_t j = 0; j < modes; ++j) search.add_mode();
  Starts all;
  for (const PolyMaximum& peak : search.rough_maxima()) {
    const PolyEstimate estimate(peak, slots, data_.log_times(), options.max_shape);
    Vector& values = all.emplace_back(estimate.shape);
    for (double scale : estimate.scale) values.push_back(scale / reference_);
  }
  return all;
}

Outcome& Search::run(const FamilyPtr& family, const Vector& held, const Vector& start,
                     const Outcome* looser) {
  const auto [place, fresh] = outcomes_.try_emplace(key_of(*family, held, start));
  Outcome& outcome = place->second;
  if (!fresh) return outcome;
  const Sample& sample = *sample_for(*family);
  outcome.multistart = std::make_unique<Multistart>(Parameterization(family, frame_, held), sample,
                                                    start.empty() && !any_held(held), options_.workers);
  Multistart& multistart = *outcome.multistart;
  const Vector known = multistart.parameterization().held_values();
  for (auto at = start.begin(); at != start.end(); at += std::ptrdiff_t(family->size()))
    multistart.climb_from(
        rescaled(*family, Vector(at, at + std::ptrdiff_t(family->size())), -std::log(frame_.unit)));

  for (std::size_t k = 0; looser && k < std::min(looser->multistart->maxima().size(), max_parents); ++k) {
    multistart.climb_from(
        looser->multistart->parameterization().values(looser->multistart->maxima()[k].point));
  }

  for (const Contained& inner : family->contained()) {
    Outcome* const simpler = run_contained(inner, held);
    if (!simpler) continue;
    const bool own_peak = simpler->peak() > -infinity;
    if (const double level = std::max(simpler->floor, simpler->peak()); level > outcome.floor) {
      outcome.floor = level;
      outcome.floor_family = own_peak ? inner.family : simpler->floor_family;
      if (inner.relation == Contained::fewer_parts && (own_peak || simpler->fewer_parts))
        outcome.fewer_parts = simpler;
    }
    std::vector<LocalMaximum> parents = simpler->multistart->maxima();
    parents.resize(std::min(parents.size(), max_parents));
    if (!own_peak && simpler->multistart->found_anything() && inner.relation == Contained::member)
      parents.push_back(simpler->multistart->finish_highest());
    const bool adds_part = inner.relation == Contained::fewer_parts;
    const EmpiricalSummary summary = adds_part ? sample.fine_summary() : sample.summary();
    for (const LocalMaximum& parent : parents) {
      const bool is_maximum = inner.relation == Contained::member && simpler->multistart->counts(parent);
      const Multistart::Start kind = adds_part    ? Multistart::Start::new_part
                                     : is_maximum ? Multistart::Start::contained_maximum
                                                  : Multistart::Start::guess;
      for (Vector& values : family->grow(inner, simpler->multistart->parameterization().values(parent.point),
                                         summary, known.data()))
        multistart.climb_from(std::move(values), kind);
    }
  }
  const std::size_t modes = is_poly_weibull(*family) && !any_held(held) ? family->size() / 2 : 0;
  for (Vector& values : modes > 1 && modes <= max_modes ? poly_weibull_maxima(modes)
                                                        : family->starts(sample.summary(), known.data())) {
    multistart.climb_from(std::move(values));
  }
  multistart.finish();
  return outcome;
}

}  // namespace pywb::core
