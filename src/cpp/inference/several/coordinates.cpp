#include "inference/several/coordinates.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fitting/row_likelihood.hpp"
#include "inference/calibrated/skovgaard.hpp"
#include "inference/covariance_limits.hpp"
#include "inference/restated_fit.hpp"
#include "numerics/tape/recording.hpp"

namespace pywb::core {
namespace {

// In standard errors. Rounding errors of 1e-13 then leave 1e-7 in a second derivative.
constexpr double difference_step = 1e-3;
// The logarithm of the failures that were due stays within this.
constexpr double furthest_log_failures = 200;

class StandardFit : public SourceCoordinates {
 public:
  StandardFit(const Fitted& fitted, std::vector<Vector> directions)
      : fitted_(fitted), directions_(std::move(directions)) {
    origin.assign(directions_.size(), 0);
    bounds.assign(directions_.size(), {-infinity, infinity, 1});
    // A parameter may lie much nearer than a standard error to the end of its range.
    steps.assign(directions_.size(), difference_step / 100);
  }

  Model life(const Vector& point, const Condition& condition) const override {
    Vector values = fitted_.fit.model.values();
    for (std::size_t k = 0; k < point.size(); ++k) {
      for (std::size_t i = 0; i < values.size() && point[k] != 0; ++i)
        values[i] += point[k] * directions_[k][i];
    }
    return fitted_.problem->life(Model(fitted_.fit.model.shared_family(), std::move(values)), condition);
  }

 private:
  const Fitted& fitted_;
  std::vector<Vector> directions_;
};

// x - e^x, where e^x is the number of failures that the test would be expected to have.
class OneFailure : public Maximum {
 public:
  OneFailure() { settle(std::make_shared<Likelihood>(), {0}, {0}); }

  Parameterization::Place place(std::size_t, double x) const override {
    return std::abs(x) < furthest_log_failures ? Parameterization::Place::inside
                                               : Parameterization::Place::limit;
  }

 private:
  struct Likelihood : Objective {
    Likelihood() { coordinates = {{-furthest_log_failures, furthest_log_failures, 2}}; }

    void evaluate(const Vector& x, Evaluation& at) override {
      const double failures = std::exp(x[0]);
      at = {x[0] - failures, {1 - failures}, Matrix(1, failures), {1}, {2}, {}};
    }
  };
};

class WithoutFailures : public SourceLikelihood {
 public:
  WithoutFailures(const Weibayes& test, double failures_due) : test_(test), failures_due_(failures_due) {
    origin = {0};
    bounds = maximum_.objective().coordinates;
    steps = {difference_step};
  }

  Model life(const Vector& point, const Condition&) const override {
    return life_expecting(test_, failures_due_ * std::exp(point[0]));
  }

  bool level(const Vector& point, const Condition& condition, double x, Curvature& out) const override {
    const Vector values = life(point, condition).values();
    out = {values[0] * (x - std::log(values[1])), {1, values[0]}, Matrix(2)};
    return true;
  }

  Maximum& maximum() override { return maximum_; }

 private:
  const Weibayes& test_;
  double failures_due_;
  OneFailure maximum_;
};

Fitted for_profiles(const Fitted& fitted, bool is_calibrated) {
  if (!is_calibrated) return fitted;
  const ProblemPtr with_prior = fitted.problem->with_matching_prior(fitted.fit);
  if (!with_prior) return with_merged_suspensions(fitted);
  const Fitted mode = solve(with_prior);
  return mode.fit.is_maximum() ? mode : fitted;
}

class FitLikelihood : public SourceLikelihood {
 public:
  FitLikelihood(Fitted fitted, Condition condition)
      : fitted_(std::move(fitted)),
        condition_(std::move(condition)),
        local_(fitted_.problem->likelihood_near(fitted_.fit, condition_)) {
    origin = local_.point();
    bounds = local_.objective().coordinates;
    for (std::size_t i = 0; i < origin.size(); ++i)
      steps.push_back(difference_step * std::fmin(local_.parameterization().reach(i, origin[i]),
                                                  1 / std::sqrt(std::abs(local_.peak().information(i, i)))));
  }

  Model life(const Vector& point, const Condition& condition) const override {
    return fitted_.problem->life(local_.model_at(point, fitted_.fit.model), condition);
  }

  bool level(const Vector& point, const Condition& condition, double x, Curvature& out) const override {
    const Family& family = local_.parameterization().family();
    if (condition.stresses != condition_.stresses) return false;
    const Program& program = family.program(Slot::level_in_coordinates, [&] {
      Recording recording;
      Exprs variables;
      const Exprs p = Parameterization::record(family, variables);
      const Expr log_age = variables.emplace_back(recording.variables(1)[0]);
      const Time age = family.is_life() ? Time::from(1, log_age) : Time::at(exp(log_age));
      return with_derivatives(family.curves(age, p.data()).upper.log_cumulative, variables);
    });
    curvature_of(program, local_.parameterization(), point, x - std::log(local_.reference()), out);
    return true;
  }

  Maximum& maximum() override { return local_; }
  bool has_prior() const override { return fitted_.problem->has_prior(); }

  std::unique_ptr<ScoreCovariances> score_covariances() override {
    if (fitted_.problem->has_prior() || fewest_failures(fitted_) > uncorrected_failures) return nullptr;
    std::shared_ptr<const SampleSpace> space = fitted_.problem->sample_space(fitted_.fit, local_);
    return space ? std::make_unique<ScoreCovariances>(std::move(space), local_.point()) : nullptr;
  }

 private:
  Fitted fitted_;
  Condition condition_;
  LocalLikelihood local_;
};

}  // namespace

std::unique_ptr<SourceCoordinates> standard_coordinates(const Part& part) {
  const Source& source = *part.source;
  if (source.without_failures)
    return std::make_unique<WithoutFailures>(*source.without_failures, part.failures_due);
  std::optional<std::vector<Vector>> directions = directions_of(source.fitted.value().fit);
  return directions ? std::make_unique<StandardFit>(*source.fitted, std::move(*directions)) : nullptr;
}

std::unique_ptr<SourceLikelihood> likelihood_of(const Part& part, bool is_calibrated) {
  const Source& source = *part.source;
  if (source.without_failures) return std::make_unique<WithoutFailures>(*source.without_failures, 1);
  return std::make_unique<FitLikelihood>(for_profiles(source.fitted.value(), is_calibrated), part.condition);
}

}  // namespace pywb::core
