#include <cmath>

#include "fitting/batches.hpp"
#include "fitting/problems/batches/likelihood.hpp"
#include "fitting/problems/batches/simulation.hpp"
#include "fitting/problems/batches/weibull_batch.hpp"
#include "fitting/single_climb.hpp"
#include "models/compositions/random_effect.hpp"
#include "models/extended.hpp"
#include "models/families/families.hpp"
#include "numerics/dialect.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A gain in log-likelihood below this is the error of the integrals.
constexpr double least_gain = 1e-7;

Members members_of(const std::vector<std::size_t>& batch, const LifeData& rows) {
  Members all(*std::max_element(batch.begin(), batch.end()) + 1);
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (rows[i].count > 0) all[batch[i]].push_back(i);
  }
  all.erase(std::remove(all.begin(), all.end(), std::vector<std::size_t>()), all.end());
  return all;
}

class BatchProblem : public Problem {
 public:
  // A `start` saves the fit without batches. With `has_prior` there must be one.
  BatchProblem(ProblemPtr within, std::vector<std::size_t> batch, std::optional<Fit> start = {},
               bool has_prior = false)
      : Problem(within->fitter(), within->data()),
        within_(std::move(within)),
        batch_(std::move(batch)),
        members_(members_of(batch_, *data().rows)),
        start_(std::move(start)),
        has_prior_(has_prior) {}

  const Members& members() const { return members_; }
  const Regressors* regressors() const override { return within_->regressors(); }
  bool is_row_by_row() const override { return false; }
  bool has_prior() const override { return has_prior_; }
  const Problem& without_effects() const override { return *within_; }

  Fit fit(int workers) const override {
    if (has_prior_) return climbed(*start_, 0);
    const Fit pooled = within_->fit(workers);
    const Fit level = with_spread(pooled, 0);
    LocalLikelihood local = likelihood_near(level, {});
    const double constant = pooled.loglik - latent_in(local).value_without_effects(local.point());
    const Fit found = climbed(level, constant);
    if (found.loglik > pooled.loglik + least_gain) return found;
    return climbed_fit(local, local.point(), level.model, pooled.units, constant);
  }

  ProblemPtr on(Dataset replicate) const override {
    std::vector<std::size_t> batch;
    for (std::size_t row : replicate.origin) batch.push_back(batch_[row]);
    return std::make_shared<BatchProblem>(within_->on(std::move(replicate)), batch.empty() ? batch_ : batch);
  }

  ProblemPtr with_effects(ProblemPtr other) const override { return batch_problem(std::move(other), batch_); }

  ProblemPtr as_fitted(const Fit& fit) const override {
    return std::make_shared<BatchProblem>(within_->as_fitted(inner(fit)), batch_, fit);
  }

  ProblemPtr with_matching_prior(const Fit& fit) const override {
    return has_prior_ ? nullptr : std::make_shared<BatchProblem>(within_, batch_, fit, true);
  }

  // A few batches cannot stand for all those that there could be, so new ones are drawn from the fit.
  ProblemPtr resampled(Random& random) const override { return on(sampler(start_.value())(random)); }

  Model life(const Model& fitted, const Condition& condition) const override {
    const Model own = within_->life(inner(fitted), condition);
    return Model(with_batch_effect(own.shared_family()), joined(own.values(), {fitted.values().back()}));
  }

  LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const override {
    const Fit own = inner(fit);
    const LocalLikelihood plain = within_->likelihood_near(own, {});
    std::vector<std::shared_ptr<Objective>> groups;
    const bool is_weibull = !regressors() && own.model.shared_family() == weibull();
    for (const std::vector<std::size_t>& rows : members_) {
      if (auto quick = is_weibull ? weibull_batch(*data().rows, rows, plain.reference()) : nullptr) {
        groups.push_back(std::move(quick));
        continue;
      }
      const auto part = std::make_shared<LifeData>(data().rows->subset(rows.data(), rows.size()));
      groups.push_back(within_->likelihood_of({part, nullptr, rows}, own, plain));
    }
    const auto extended = [&](const LocalLikelihood& local) {
      const Parameterization& given = local.parameterization();
      return Parameterization(with_batch_effect(given.shared_family()), given.frame(),
                              joined(given.held(), {not_a_number}));
    };
    const Parameterization whole = extended(plain);
    const auto objective =
        std::make_shared<LatentLikelihood>(whole, std::move(groups), places_in(own), data().rows->failures());
    objective->has_prior = has_prior_;
    const bool is_plain = condition.stresses.empty() && condition.remaining.empty();
    const Parameterization seen = is_plain ? whole : extended(within_->likelihood_near(own, condition));
    const Vector values = joined(plain.life().values(), {fit.model.values().back()});
    LocalLikelihood local(Model(seen.shared_family(), values), seen, values, objective, plain.reference());
    local.linear_parameters = plain.linear_parameters;
    for (std::optional<LinearParameter>& one : local.linear_parameters) {
      if (one) one->contrast.weights.push_back(0);
    }
    if (!local.linear_parameters.empty()) local.linear_parameters.emplace_back();
    return local;
  }

  std::unique_ptr<RowLives> row_lives(const Model& fitted) const override {
    return lives_over_batches(*within_, Fit(inner(fitted)), fitted.values().back());
  }

  Sampler sampler(const Fit& fit) const override {
    return sampler_of_batches(*within_, inner(fit), fit.model.values().back(), members_);
  }

  std::unique_ptr<SampleSpace> sample_space(const Fit&, const LocalLikelihood&) const override {
    return nullptr;
  }

  Fit rough_fit(std::size_t modes) const override {
    const Fit own = within_->rough_fit(modes);
    return with_spread(own, 0.5 / steepness_of(own.model));
  }

  static LatentLikelihood& latent_in(LocalLikelihood& local) {
    return static_cast<LatentLikelihood&>(local.objective());
  }

 private:
  double steepness_of(const Model& own) const { return steepness(own.family(), own.values().data()).value; }

  Model inner(const Model& fitted) const {
    const FamilyPtr family = regressors() ? regression_parameters(*within_)
                                          : dynamic_cast<const Composition&>(fitted.family()).parts()[0];
    return Model(family, Vector(fitted.values().begin(), fitted.values().end() - 1));
  }

  Fit inner(const Fit& fit) const {
    Vector held = held_in(fit);
    held.pop_back();
    return holding(inner(fit.model), held);
  }

  Fit with_spread(const Fit& own, double spread) const {
    const FamilyPtr& base = own.model.shared_family();
    const FamilyPtr family =
        regressors() ? std::make_shared<Extended>(base, Parameters{effect_spread("batch_sd", *base)})
                     : with_batch_effect(base);
    return holding(Model(family, joined(own.model.values(), {spread})), joined(held_in(own), {not_a_number}));
  }

  std::vector<std::size_t> places_in(const Fit& own) const {
    const std::vector<std::size_t> places =
        shifted_parameters(regressors() ? *fitter().family : own.model.family());
    for (std::size_t i : places) {
      if (own.is_fixed(i))
        throw std::invalid_argument("with batches, " + own.model.family().parameters()[i].name +
                                    " cannot be fixed, since they shift it.");
    }
    return places;
  }

  // A spread near 0 is a stationary point, so the climb starts well away from it.
  Fit climbed(const Fit& from, double constant) const {
    constexpr double least_start = 0.4;
    LocalLikelihood local = likelihood_near(from, {});
    Vector point = local.point();
    const Vector values = local.parameterization().values(point);
    point.back() =
        std::max(point.back(), std::log(least_start / steepness(local.life().family(), values.data()).value));
    return climbed_fit(local, point, from.model, data().rows->units(), constant);
  }

  ProblemPtr within_;
  std::vector<std::size_t> batch_;
  Members members_;
  std::optional<Fit> start_;
  bool has_prior_;
};

const BatchProblem& as_batches(const Problem& problem) {
  if (const auto* own = dynamic_cast<const BatchProblem*>(&problem)) return *own;
  throw std::invalid_argument("this fit has no batches. Give " + in_dialect("batch=.", "--batch."));
}

}  // namespace

ProblemPtr batch_problem(ProblemPtr within, std::vector<std::size_t> batch) {
  const LifeData& rows = *within->data().rows;
  if (batch.size() != rows.size()) throw std::invalid_argument("each row needs a batch.");
  shifted_parameters(*within->fitter().family);
  const auto problem = std::make_shared<BatchProblem>(within, std::move(batch));
  if (problem->members().size() < 2)
    throw NoMaximumError(
        "there is only one batch, so the data cannot show how batches differ. Fit it without " +
        in_dialect("batch=", "--batch") + ", and take the answer as that of this batch alone.");
  if (double(problem->members().size()) >= rows.units())
    throw NoMaximumError(
        "each batch has only one unit, so differences between batches cannot be told from those "
        "between units. A fit without " +
        in_dialect("batch=", "--batch") + " already includes both.");
  return problem;
}

std::size_t batch_count(const Problem& problem) { return as_batches(problem).members().size(); }

std::vector<std::pair<double, double>> batch_effects(const Fitted& fitted) {
  LocalLikelihood local = as_batches(*fitted.problem).likelihood_near(fitted.fit, {});
  return BatchProblem::latent_in(local).effects(local.point());
}

}  // namespace pywb::core
