// A model bound to its data. Every method of inference is written once against this interface, and so works
// for a single life, competing risks, a regression on stresses and a joint model alike.
//
//   const Fitted found = solve(life_problem(Fitter{weibull()}, data));
//   // One replicate of a bootstrap:
//   const ProblemPtr same_form = found.problem->as_fitted(found.fit);
//   const Fit again = same_form->resampled(random)->fit(1);
#pragma once

#include "data/dataset.hpp"
#include "fitting/design.hpp"
#include "fitting/fitter.hpp"
#include "fitting/local_likelihood.hpp"
#include "fitting/parameter_space.hpp"
#include "fitting/simulation/row_lives.hpp"
#include "fitting/simulation/sample_space.hpp"
#include "models/multivariate/joint.hpp"

namespace pywb::core {

// What a unit is put through. The default is the life as it was observed.
struct Condition {
  Vector stresses{};  // For a regression, in the order of its coefficients.
  // The share of the hazard that fixes leave: one number, or one for each mode. Empty for no fix.
  Vector remaining{};
};

class Problem;
using ProblemPtr = std::shared_ptr<const Problem>;

// Draws a sample from a fit, censored and truncated as the data were. Threads can share it.
using Sampler = std::function<Dataset(Random&)>;

// Immutable, shared, and cheap to make.
class Problem {
 public:
  virtual ~Problem() = default;

  const Dataset& data() const { return data_; }

  // The model and the options that were asked for. For a regression, they are those of the life at one
  // stress.
  const Fitter& fitter() const { return fitter_; }

  // Null unless this is a regression.
  virtual const Regressors* regressors() const { return nullptr; }

  // The global search. Throws DataError, NoMaximumError, and std::invalid_argument for bad options.
  virtual Fit fit(int workers) const = 0;

  // The same model on a replicate of the data.
  virtual ProblemPtr on(Dataset replicate) const = 0;

  // The model as it was fitted: with the number of modes that the fit has, and holding what it held.
  virtual ProblemPtr as_fitted(const Fit& fit) const = 0;

  // The fitted life under a condition. Throws std::invalid_argument if the model has no single life.
  virtual Model life(const Model& fitted, const Condition& condition) const = 0;

  // The likelihood around the fit, in coordinates that also give the life under that condition. It keeps
  // references to this problem.
  virtual LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const = 0;

  // The fitted life of the units on each row. It keeps references to this problem.
  virtual std::unique_ptr<RowLives> row_lives(const Model& fitted) const;

  // It keeps references to this problem.
  virtual Sampler sampler(const Fit& fit) const;

  // The outcomes that the test could have had under the fit. It keeps a reference to `local`, which must come
  // from `likelihood_near`. Null if they would take too long to go through.
  virtual std::unique_ptr<SampleSpace> sample_space(const Fit& fit, const LocalLikelihood& local) const;

  // The model with each number of modes, for a poly-Weibull or a mixture of Weibulls in which nothing is
  // fixed and the data do not say which mode each failure had. Otherwise it is empty. With null
  // priors, it has those under which limits hold their level.
  virtual ModeSpaces mode_spaces(const Priors*) const { return {}; }

  // Values of about the right size with the states that a fit would have, found without a search. It serves
  // where there is no maximum. `modes` matters only if the model leaves their number open.
  virtual Fit rough_fit(std::size_t modes) const;

  // Whether each row adds just the probability that its own life gives it. Only then may the rows be merged,
  // put in another order, or fitted by another model as they stand.
  virtual bool is_row_by_row() const { return true; }

  // Whether its rows are lives at all. Otherwise they only count its units.
  virtual bool has_lives() const { return true; }

  // Whether a posterior can be sampled for it.
  virtual bool has_posterior() const { return true; }

  // One replicate of a bootstrap. It weights whatever is independent, which is usually the units.
  virtual ProblemPtr resampled(Random& random) const { return on(reweighted(data_, random)); }

  // The likelihood of other rows, in the coordinates of `whole`, which must come from `likelihood_near` with
  // no condition. It lacks a constant, and keeps a reference to this problem.
  virtual std::shared_ptr<Objective> likelihood_of(Dataset part, const Fit& fit,
                                                   const LocalLikelihood& whole) const;

  // If groups of rows share an effect that was not observed, the problem without it. `with_effects` gives
  // another such problem the same effects.
  virtual const Problem& without_effects() const { return *this; }
  virtual ProblemPtr with_effects(ProblemPtr other) const { return other; }

  // Null, unless calibrated limits need a prior. It is then the same problem with the prior as a factor of
  // its likelihood, and a start near the fit.
  virtual ProblemPtr with_matching_prior(const Fit&) const { return nullptr; }
  virtual bool has_prior() const { return false; }

 protected:
  Problem(Fitter fitter, Dataset data) : fitter_(std::move(fitter)), data_(std::move(data)) {}

 private:
  Fitter fitter_;
  Dataset data_;
};

// What both front ends hold.
struct Fitted {
  ProblemPtr problem;
  Fit fit;
  bool modes_as_found = false;  // Limits then take a number of modes that was chosen as known.
  bool has_rows = true;         // Otherwise the problem's rows only stand in for those that were fitted.
};

inline Fitted solve(ProblemPtr problem, int workers = all_workers) {
  Fit fit = problem->fit(workers);
  return {std::move(problem), std::move(fit)};
}

// One life for all units: a family, a poly-Weibull, a mixture or competing risks.
ProblemPtr life_problem(Fitter fitter, std::shared_ptr<const LifeData> rows);

// log scale = intercept + the sum of coefficient * g(stress). The parameters are the family's, with an
// intercept in place of each scale, and then each mode's coefficients. With causes the family is a
// poly-Weibull. Throws std::invalid_argument unless it has one scale for the stresses to act on.
ProblemPtr regression_problem(Fitter fitter, std::shared_ptr<const LifeData> rows, Regressors regressors);

// The same regression on other rows. The regressors must have the same stresses, in the same order.
ProblemPtr regression_like(const Problem& regression, std::shared_ptr<const LifeData> rows,
                           Regressors regressors);

// The centre of each column of a regression, and the same regression with other centres. A term of the shape
// is measured from its centre, so a fit's parameters apply to other rows only with the centres that it had.
Vector centres_of(const Problem& regression);
ProblemPtr with_centres(const Problem& regression, const Vector& centres);

// Several dependent lives for each unit. The fitter's family must be a Joint.
ProblemPtr joint_problem(Fitter fitter, std::shared_ptr<const Lives> lives);

// The family that has a regression's parameters. It has no curves of its own.
FamilyPtr regression_parameters(const Problem& regression);

// The parameters of a regression's life as formulas of its own, `p`, and of a coded stress for each
// coefficient. Any that follow the coefficients in `p` follow the life's too.
Exprs life_parameters(const Problem& regression, const Exprs& p, const Exprs& coded);

// The logarithm of one mode's life at `use` over that at `stresses`, as a function of a regression's
// parameters. With `of_hazards`, it is that of a Weibull's hazard at `stresses` over that at `use`.
Contrast log_ratio_of(const Problem& regression, std::size_t mode, const Vector& stresses, const Vector& use,
                      bool of_hazards);

}  // namespace pywb::core
