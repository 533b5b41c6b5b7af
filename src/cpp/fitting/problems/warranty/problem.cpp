#include <algorithm>
#include <cmath>

#include "data/extent.hpp"
#include "fitting/problems/warranty/starts.hpp"
#include "fitting/single_climb.hpp"
#include "models/compositions/composition.hpp"
#include "models/stressed.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// Ages that are not whole days are cut into at least so many cells, whose width is a power of 2.
constexpr double least_cells = 512;

// What replicates share.
struct Setting {
  ClaimDetails details;
  WarrantyTerms terms;
  double step, unit;
};

class WarrantyProblem : public Problem {
 public:
  // `start` is a fit of a ClaimFamily, which need be only near the maximum.
  WarrantyProblem(Fitter fitter, Dataset data, std::shared_ptr<const Setting> setting, Fit start)
      : Problem(std::move(fitter), std::move(data)), setting_(std::move(setting)), start_(std::move(start)) {}

  Claims claims() const { return {*data().rows, setting_->details, setting_->terms, setting_->step}; }
  const ClaimFamily& family() const { return static_cast<const ClaimFamily&>(start_.model.family()); }
  Cover cover(const Model& fitted) const { return Cover(fitted, setting_->terms, setting_->step); }

  Fit fit(int) const override {
    LocalLikelihood local = likelihood_near(start_, {});
    Fit found = climbed_fit(local, local.point(), start_.model, data().rows->units());
    found.mode_failures = start_.mode_failures;
    found.trials = start_.trials;
    found.needed_gain = start_.needed_gain;
    return found;
  }

  ProblemPtr on(Dataset replicate) const override {
    if (replicate.rows->size() != data().rows->size() || !replicate.origin.empty())
      throw std::invalid_argument("this cannot be done for claims with a delay or a usage.");
    return std::make_shared<WarrantyProblem>(fitter(), std::move(replicate), setting_, start_);
  }

  ProblemPtr as_fitted(const Fit& fit) const override {
    return std::make_shared<WarrantyProblem>(fitter(), data(), setting_, fit);
  }

  Model life(const Model& fitted, const Condition& condition) const override {
    return after_fixes(family().base_model(fitted.values()), condition.remaining);
  }

  LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const override {
    const Parameterization own = parameterization();
    FamilyPtr seen = own.shared_family();
    if (!condition.remaining.empty()) {
      const Parameters further(seen->parameters().begin() + std::ptrdiff_t(family().base()->size()),
                               seen->parameters().end());
      seen = std::make_shared<Extended>(after_fixes(family().base(), condition.remaining), further);
    }
    return LocalLikelihood(Model(seen, fit.model.values()), Parameterization(seen, own.frame(), own.held()),
                           fit.model.values(), std::make_shared<ClaimsLikelihood>(claims(), own),
                           own.frame().unit);
  }

  std::unique_ptr<SampleSpace> sample_space(const Fit& fit, const LocalLikelihood& local) const override {
    return possible_claims(claims(), fit.model, parameterization(), local);
  }

  Sampler sampler(const Fit&) const override {
    throw std::invalid_argument("claims with a delay or a usage cannot be simulated.");
  }

  Fit rough_fit(std::size_t) const override { return holding(start_.model, held_in(start_)); }
  bool is_row_by_row() const override { return false; }

 private:
  Parameterization parameterization() const {
    const Frame frame =
        frame_around(family(), start_.model.values(), setting_->unit, fitter().options.max_shape);
    return Parameterization(start_.model.shared_family(), frame, held_in(start_));
  }

  std::shared_ptr<const Setting> setting_;
  Fit start_;
};

const WarrantyProblem& as_warranty(const Problem& problem) {
  if (const auto* warranty = dynamic_cast<const WarrantyProblem*>(&problem)) return *warranty;
  throw std::invalid_argument("this is not a fit of warranty claims.");
}

void check(const LifeData& rows, const Family& family, const WarrantyTerms& terms) {
  const Traits& traits = family.traits();
  if (!traits.life || traits.discrete || traits.has_atom)
    throw std::invalid_argument(
        "with a delay or a usage, the model must be a continuous life that starts at 0, "
        "such as weibull, lognormal or competing-risks.");
  if (terms.delay &&
      !((*terms.delay)(Function::cdf, -smallest_normal) == 0 && (*terms.delay)(Function::sf, infinity) == 0))
    throw std::invalid_argument("delay must be a distribution of times that are finite and not negative.");
  if (terms.usage_rate && !((*terms.usage_rate)(Function::cdf, 0) < 1e-9 &&
                            terms.usage_rate->family().atoms(terms.usage_rate->values().data()).empty()))
    throw std::invalid_argument("usage_rate must be a continuous distribution of positive rates.");
  rows.require_lives(0);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].entry > 0 || rows[i].cutoff < infinity)
      throw DataError(
          i, "this row is truncated, but with a delay or a usage each unit must be followed from its sale.");
  }
}

Vector values_of(const Jets& jets) { return Vector(jets.column(0), jets.column(0) + jets.size()); }

}  // namespace

ProblemPtr warranty_problem(Fitter fitter, std::shared_ptr<const LifeData> rows, ClaimDetails details,
                            WarrantyTerms terms) {
  check(*rows, *fitter.family, terms);
  const double step =
      details.is_daily ? 1 : std::exp2(std::floor(std::log2(greatest_age(*rows) / least_cells)));
  const auto setting = std::make_shared<Setting>(Setting{std::move(details), std::move(terms), step, 1});
  const Claims claims{*rows, setting->details, setting->terms, step};
  const bool has_rate = claims.terms.has_usage && !claims.terms.usage_rate;
  const std::optional<Model> own_delay = claims.terms.delay ? std::nullopt : fitted_delay(claims),
                             rate = has_rate ? rough_rate(claims) : claims.terms.usage_rate;
  const LifeData lives = spread_survivors(claims, own_delay ? own_delay : claims.terms.delay, rate);
  setting->unit = greatest_age(lives);
  Fit start = fitter(lives);
  Vector values = start.model.values();
  if (has_rate) values = joined(values, rate->values());
  if (own_delay) values = joined(values, own_delay->values());
  start.states.resize(values.size(), ParameterState::estimated);
  start.model = Model(ClaimFamily::of(start.model.shared_family(), has_rate,
                                      own_delay ? own_delay->shared_family() : nullptr),
                      std::move(values));
  return std::make_shared<WarrantyProblem>(std::move(fitter), Dataset{std::move(rows)}, setting,
                                           std::move(start));
}

bool is_of_claims(const Problem& problem) {
  return dynamic_cast<const WarrantyProblem*>(&problem) != nullptr;
}

const WarrantyTerms& terms_of(const Problem& problem) { return as_warranty(problem).claims().terms; }

std::optional<Model> delay_of(const Problem& problem, const Model& fitted) {
  return as_warranty(problem).cover(fitted).delay();
}

std::optional<Model> usage_rate_of(const Problem& problem, const Model& fitted) {
  return as_warranty(problem).cover(fitted).rate();
}

Vector claim_chances(const Problem& problem, const Model& fitted, const Vector& ages, bool with_delay) {
  const Cover cover = as_warranty(problem).cover(fitted);
  return values_of(with_delay ? cover.claimed(ages) : cover.failed(ages));
}

std::vector<Vector> claim_chances_by_mode(const Problem& problem, const Model& fitted, const Vector& ages) {
  const WarrantyProblem& own = as_warranty(problem);
  std::vector<Vector> all;
  for (std::size_t j = 0; j < own.family().base()->weibull_modes(); ++j)
    all.push_back(values_of(own.cover(fitted).claimed(ages, only(j))));
  return all;
}

LifeData equivalent_lives(const Problem& problem, const Model& fitted) {
  const Cover cover = as_warranty(problem).cover(fitted);
  return spread_survivors(as_warranty(problem).claims(), cover.delay(), cover.rate());
}

double share_without_usage(const Problem& problem) {
  const Claims claims = as_warranty(problem).claims();
  double count = 0;
  for (std::size_t i = 0; i < claims.rows.size() && claims.terms.has_usage; ++i)
    count += claims.rows[i].failed() && !(claims.details.usage[i] > 0) ? claims.rows[i].count : 0;
  return count / claims.rows.failures();
}

}  // namespace pywb::core
