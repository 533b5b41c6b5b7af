// Several dependent lives for each unit.
#include "fitting/problem.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/problems/joint/fit.hpp"
#include "fitting/problems/joint/sample_space.hpp"
#include "fitting/simulation/joint_simulator.hpp"

namespace pywb::core {
namespace {

// The likelihood, together with the factors that it refers to.
struct OwnedLikelihood {
  OwnedLikelihood(const Parameterization& parameterization, const Joint& joint, const Lives& lives)
      : factors(factors_of(joint, lives)),
        objective(parameterization, factors, lives.failures(), all_workers) {}

  FactorLists factors;
  JointLikelihood objective;
};

class JointProblem : public Problem {
 public:
  JointProblem(Fitter fitter, Dataset data)
      : Problem(std::move(fitter), std::move(data)),
        joint_(std::dynamic_pointer_cast<const Joint>(this->fitter().family)) {
    if (!joint_) throw std::invalid_argument(this->fitter().family->name() + " is not a joint model.");
  }

  Fit fit(int workers) const override {
    FitOptions options = fitter().options;
    options.workers = workers;
    return fit_joint(joint_, *data().lives, options);
  }

  ProblemPtr on(Dataset replicate) const override {
    return std::make_shared<JointProblem>(fitter(), std::move(replicate));
  }

  ProblemPtr as_fitted(const Fit& fit) const override {
    Fitter again = refitter(fitter(), fit);
    // A search puts parts that can change places in their usual order, unless it has a start or holds
    // something.
    Vector sorted = fit.model.values();
    joint_->sort(sorted.data());
    const bool is_sorted = sorted == fit.model.values() && again.options.fixed.empty();
    again.options.start = is_sorted ? Vector() : fit.model.values();
    return std::make_shared<JointProblem>(std::move(again), data());
  }

  Model life(const Model&, const Condition&) const override {
    throw std::invalid_argument(fitter().name + " has a life for each component, and no single one.");
  }

  // A parameter on an edge stays there, since a climb can neither reach nor stand on some of those edges.
  LocalLikelihood likelihood_near(const Fit& fit, const Condition&) const override {
    const Lives& lives = *data().lives;
    Frame frame{lives.greatest(), 0, 1, infinity, 0};
    Vector held = fit.model.values();
    for (std::size_t i = 0; i < held.size(); ++i) {
      if (joint_->parameters()[i].role == Role::shape) {
        frame.low_shape = std::min(frame.low_shape, held[i]);
        frame.high_shape = std::max(frame.high_shape, held[i]);
      }
      if (fit.states[i] == ParameterState::estimated || fit.states[i] == ParameterState::derived)
        held[i] = not_a_number;
    }
    const Parameterization parameterization(joint_, frame, held);
    const auto owned = std::make_shared<OwnedLikelihood>(parameterization, *joint_, lives);
    return LocalLikelihood(fit.model, parameterization, fit.model.values(), {owned, &owned->objective},
                           frame.unit);
  }

  std::unique_ptr<SampleSpace> sample_space(const Fit& fit, const LocalLikelihood& local) const override {
    return simulated_tests(fit.model, *data().lives, local);
  }

  Sampler sampler(const Fit& fit) const override {
    const auto simulator = std::make_shared<JointSimulator>(fit.model, *data().lives);
    return [simulator](Random& random) { return simulator->draw(random); };
  }

 private:
  JointPtr joint_;
};

}  // namespace

ProblemPtr joint_problem(Fitter fitter, std::shared_ptr<const Lives> lives) {
  return std::make_shared<JointProblem>(std::move(fitter), Dataset{nullptr, std::move(lives)});
}

}  // namespace pywb::core
