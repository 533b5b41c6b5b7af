// A life whose scale depends on stresses.
#include "fitting/problem.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/label_notes.hpp"
#include "fitting/problems/life/sample.hpp"
#include "fitting/problems/regression/fit.hpp"
#include "fitting/problems/regression/stressed_lives.hpp"
#include "fitting/problems/regression/unlabelled.hpp"
#include "fitting/single_climb.hpp"

namespace pywb::core {
namespace {

// It is a Family for the names and ranges of its parameters. Only the life at a stress has curves.
class RegressionParameters : public Family {
 public:
  explicit RegressionParameters(const StressTest& test)
      : Family(test.family->name(), test.family->parameters(), test.family->traits()) {
    parameters_.reserve(test.size());
    for (std::size_t j = 0; j < test.designs.size(); ++j) {
      const auto unbounded = [&](const std::string& name) {
        return Parameter{test.by_causes ? indexed(name, j) : name, param::real, Role::location};
      };
      parameters_[test.scale_place(j)] = unbounded("intercept");
      for (const StressColumn& column : test.designs[j]) parameters_.push_back(unbounded(column.stress.name));
    }
  }

  Curves curves(const Time&, const Expr*) const override { throw std::invalid_argument(needs_stresses); }
  Starts starts(const EmpiricalSummary&, const double*) const override { return {}; }

  static constexpr const char* needs_stresses =
      "a regression has a life at each stress, so the stresses must be given.";
};

// The intercepts and the coefficients, from the coordinates in which the stresses are centred and scaled.
std::vector<std::optional<LinearParameter>> linear_parameters(const StressTest& test, double unit) {
  std::vector<std::optional<LinearParameter>> all(test.size());
  for (std::size_t j = 0, i = test.family->size(); j < test.designs.size(); ++j) {
    Contrast intercept{Vector(test.size()), std::log(unit)};
    intercept.weights[test.scale_place(j)] = 1;
    for (const StressColumn& column : test.designs[j]) {
      intercept.weights[i] = -column.shift() / column.spread;
      all[i] = LinearParameter{{Vector(test.size())}, column.spread};
      all[i]->contrast.weights[i] = 1;
      ++i;
    }
    all[test.scale_place(j)] = LinearParameter{std::move(intercept)};
  }
  return all;
}

class RegressionProblem : public Problem {
 public:
  RegressionProblem(Fitter fitter, Dataset data, std::shared_ptr<const Regressors> regressors,
                    FamilyPtr parameters)
      : Problem(std::move(fitter), std::move(data)),
        regressors_(std::move(regressors)),
        parameters_(std::move(parameters)) {
    if (!parameters_) parameters_ = std::make_shared<RegressionParameters>(test());
  }

  StressTest test() const { return {fitter().family, *data().rows, *regressors_, fitter().by_causes}; }
  const FamilyPtr& parameters() const { return parameters_; }
  const Regressors* regressors() const override { return regressors_.get(); }

  Fit fit(int workers) const override {
    FitOptions options = fitter().options;
    options.workers = workers;
    Fit found = fit_regression(test(), parameters_, options);
    if (fitter().by_causes && !is_unlabelled(test())) note_labels(found, *data().rows);
    return found;
  }

  ProblemPtr on(Dataset replicate) const override {
    const auto stresses = replicate.origin.empty()
                              ? regressors_
                              : std::make_shared<const Regressors>(regressors_->at_rows(replicate.origin));
    return std::make_shared<RegressionProblem>(fitter(), std::move(replicate), stresses, parameters_);
  }

  // A regression chooses nothing about its own form.
  ProblemPtr as_fitted(const Fit&) const override { return on(data()); }

  Model life(const Model& fitted, const Condition& condition) const override {
    if (condition.stresses.size() != test().size() - fitter().family->size())
      throw std::invalid_argument(RegressionParameters::needs_stresses);
    return after_fixes(Model(fitter().family, values_at(test(), fitted.values(), condition.stresses)),
                       condition.remaining);
  }

  Fit rough_fit(std::size_t) const override {
    const StressTest view = test();
    Vector values = view.family->typical(0), held = fixed_values(*view.family, fitter().options);
    for (std::size_t i = 0; i < held.size(); ++i) {
      if (view.family->parameters()[i].role == Role::redundant && std::isnan(held[i])) held[i] = 1;
    }
    for (std::size_t j = 0; j < view.designs.size(); ++j) {
      values[view.scale_place(j)] = std::log(reference_age(*view.family, view.data));
      for (const StressColumn& column : view.designs[j]) {
        values.push_back(column.stress.target == ActsOn::hazard ? 1 : 0);
        held.push_back(column.stress.fixed);
        if (!column.is_free()) values[view.scale_place(j)] -= column.stress.fixed * column.shift();
      }
    }
    return holding(Model(parameters_, std::move(values)), held);
  }

  LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const override {
    const StressTest view = test();
    const Family& family = *view.family;
    const Model life(stressed(view.family, duties_under(condition)), centred(view, fit.model.values()));
    Vector held = life.values();
    for (std::size_t i : fit.free) held[i] = not_a_number;
    const std::size_t place = view.scale_place(0);
    const double scale = life.values()[place];
    const Frame frame =
        frame_around(life.family(), life.values(),
                     family.parameters()[place].role == Role::scale ? scale : std::exp(scale));
    const Parameterization own(view.family, frame,
                               Vector(held.begin(), held.begin() + std::ptrdiff_t(family.size())));
    LocalLikelihood local(life, Parameterization(life.shared_family(), frame, held), life.values(),
                          std::make_shared<StressLikelihood>(view, own, all_workers), frame.unit);
    local.linear_parameters = linear_parameters(view, frame.unit);
    return local;
  }

  std::shared_ptr<Objective> likelihood_of(Dataset part, const Fit&,
                                           const LocalLikelihood& whole) const override {
    struct Owned {
      ProblemPtr problem;
      StressLikelihood objective;
    };
    const Vector& held = whole.parameterization().held();
    const Parameterization own(fitter().family, whole.parameterization().frame(),
                               Vector(held.begin(), held.begin() + std::ptrdiff_t(fitter().family->size())));
    const ProblemPtr problem = on(std::move(part));
    const StressTest view = static_cast<const RegressionProblem&>(*problem).test();
    const auto owned = std::make_shared<Owned>(Owned{problem, {view, own, all_workers}});
    return {owned, &owned->objective};
  }

  std::unique_ptr<RowLives> row_lives(const Model& fitted) const override {
    return stressed_lives(test(), centred(test(), fitted.values()));
  }

 private:
  // Without stresses, the life is that at their centre.
  std::vector<Duty> duties_under(const Condition& condition) const {
    std::vector<Duty> modes;
    for (const Design& design : regressors_->designs) modes.push_back({Vector(design.size())});
    if (!condition.stresses.empty()) modes = duties(test(), condition.stresses);
    for (std::size_t j = 0; j < modes.size() && !condition.remaining.empty(); ++j)
      modes[j].remaining = condition.remaining.at(condition.remaining.size() == 1 ? 0 : j);
    return modes;
  }

  std::shared_ptr<const Regressors> regressors_;
  FamilyPtr parameters_;
};

void check_targets(const StressTest& test) {
  const Family& family = *test.family;
  for (const Design& design : test.designs) {
    for (const StressColumn& column : design) {
      if (column.stress.target == ActsOn::shape && (test.by_causes || !shape_place(family)))
        throw std::invalid_argument(
            "a shape that depends on terms needs the model weibull, lognormal or log-logistic.");
      if (column.stress.target == ActsOn::hazard && !family.weibull_modes() &&
          !(family.size() == 1 && family.as_weibull(family.typical(0).data())))
        throw std::invalid_argument(
            "the law \"effectiveness\" needs the model weibull, exponential, poly-weibull or "
            "competing-risks.");
    }
  }
}

const RegressionProblem& as_regression(const Problem& problem) {
  if (const auto* regression = dynamic_cast<const RegressionProblem*>(&problem.without_effects()))
    return *regression;
  throw std::invalid_argument("this model has no stresses.");
}

}  // namespace

ProblemPtr regression_problem(Fitter fitter, std::shared_ptr<const LifeData> rows, Regressors regressors) {
  check_targets({fitter.family, *rows, regressors, fitter.by_causes});
  return std::make_shared<RegressionProblem>(std::move(fitter), Dataset{std::move(rows)},
                                             std::make_shared<Regressors>(std::move(regressors)), nullptr);
}

ProblemPtr regression_like(const Problem& regression, std::shared_ptr<const LifeData> rows,
                           Regressors regressors) {
  return std::make_shared<RegressionProblem>(regression.fitter(), Dataset{std::move(rows)},
                                             std::make_shared<Regressors>(std::move(regressors)),
                                             as_regression(regression).parameters());
}

Vector centres_of(const Problem& regression) {
  Vector centres;
  for (const Design& design : as_regression(regression).regressors()->designs) {
    for (const StressColumn& column : design) centres.push_back(column.centre);
  }
  return centres;
}

ProblemPtr with_centres(const Problem& regression, const Vector& centres) {
  Regressors regressors = *as_regression(regression).regressors();
  if (centres.size() != centres_of(regression).size())
    throw std::invalid_argument("each column needs one centre.");
  auto centre = centres.begin();
  for (Design& design : regressors.designs) {
    for (StressColumn& column : design) {
      for (double& x : column.x) x += (column.centre - *centre) / column.spread;
      column.centre = *centre++;
    }
  }
  return regression_like(regression, regression.data().rows, std::move(regressors));
}

FamilyPtr regression_parameters(const Problem& regression) { return as_regression(regression).parameters(); }

Exprs life_parameters(const Problem& regression, const Exprs& p, const Exprs& coded) {
  const StressTest test = as_regression(regression).test();
  Exprs own = log_scales_at(test, p, [&](const StressColumn&, std::size_t i) { return coded.at(i); });
  for (std::size_t j = 0; j < test.designs.size(); ++j) {
    Expr& scale = own[test.scale_place(j)];
    if (test.family->parameters()[test.scale_place(j)].role == Role::scale) scale = exp(scale);
  }
  own.insert(own.end(), p.begin() + std::ptrdiff_t(test.size()), p.end());
  return own;
}

Contrast log_ratio_of(const Problem& regression, std::size_t mode, const Vector& stresses, const Vector& use,
                      bool of_hazards) {
  const StressTest test = as_regression(regression).test();
  const Family& family = *test.family;
  // The hazard of a Weibull goes as its scale to the power of minus its shape, and an exponential's shape
  // is 1.
  const bool has_shape = family.weibull_modes() > 0;
  if (of_hazards && !has_shape && !family.as_weibull(family.typical(0).data())) {
    throw std::invalid_argument(
        "the ratio of " + regression.fitter().name +
        " hazards changes with age. Divide the hazards from `at`, or use acceleration_factor.");
  }
  Contrast contrast{Vector(test.size())};
  std::size_t i = test.first_slope(mode);
  for (const StressColumn& column : test.designs.at(mode)) {
    const std::size_t k = i - family.size();
    const double change = column.stress.coded(use.at(k)) - column.stress.coded(stresses.at(k));
    if (column.stress.target == ActsOn::hazard && change != 0)
      throw std::invalid_argument(
          "give " + column.stress.name +
          " the same value on both sides. What a fix does to the life is in growth.project.");
    if (column.stress.target == ActsOn::shape && of_hazards)
      throw std::invalid_argument(
          "the shape varies, so the ratio of the hazards changes with age. Divide the hazards from `at`.");
    contrast.weights[i++] = column.is_on_scale() ? change : 0;
  }
  if (of_hazards && has_shape) contrast.factor = mode;
  return contrast;
}

}  // namespace pywb::core
