#include "fitting/problems/joint/sample_space.hpp"

#include <algorithm>
#include <numeric>

#include "fitting/problems/joint/fit.hpp"
#include "fitting/simulation/joint_simulator.hpp"

namespace pywb::core {
namespace {

// The covariances enter as regression coefficients of one score on a nearly equal one, so few tests suffice.
constexpr std::size_t tests = 400;
// Beyond this, the profile likelihood misses each side within about 0.2% of what it should.
constexpr std::size_t most_units = 2000;

Lives in_order(const Lives& lives) {
  const std::size_t dimension = lives.dimension();
  std::vector<std::pair<Vector, std::vector<std::uint8_t>>> units;
  for (std::size_t i = 0; i < lives.size(); ++i) {
    const Unit unit = lives[i];
    units.push_back({{unit.time, unit.time + dimension}, {unit.failed, unit.failed + dimension}});
  }
  std::sort(units.begin(), units.end());
  Vector time;
  std::vector<std::uint8_t> failed;
  for (const auto& unit : units) {
    time.insert(time.end(), unit.first.begin(), unit.first.end());
    failed.insert(failed.end(), unit.second.begin(), unit.second.end());
  }
  return Lives(dimension, std::move(time), std::move(failed));
}

void centre(Vector& values) {
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / double(values.size());
  for (double& value : values) value -= mean;
}

class SimulatedTests : public SampleSpace {
 public:
  SimulatedTests(const Model& fitted, const Lives& lives, const LocalLikelihood& local)
      : local_(local), weights_(tests, 1.0 / tests), factors_(tests) {
    const JointSimulator simulator(fitted, in_order(lives));
    for (std::size_t k = 0; k < tests; ++k) {
      check_interrupt();
      Random random(0, k);
      const Dataset drawn = simulator.draw(random);
      for (std::size_t i = 0; i < drawn.lives->size(); ++i)
        factors_[k].add(joint_of(fitted), (*drawn.lives)[i], nullptr, true, local.reference());
    }
  }

  const Vector& weights() const override { return weights_; }

  OutcomeScores at(const Vector& point) const override {
    const std::vector<std::size_t>& inside = local_.inside();
    OutcomeScores found{{}, std::vector<Vector>(inside.size())};
    Evaluation evaluation;
    for (const FactorLists& factors : factors_) {
      JointLikelihood(local_.parameterization(), factors, 1, 1).evaluate(point, evaluation);
      found.loglik.push_back(evaluation.value);
      for (std::size_t i = 0; i < inside.size(); ++i)
        found.score[i].push_back(evaluation.gradient[inside[i]]);
    }
    centre(found.loglik);
    for (Vector& score : found.score) centre(score);
    return found;
  }

 private:
  const LocalLikelihood& local_;
  Vector weights_;
  std::vector<FactorLists> factors_;
};

}  // namespace

std::unique_ptr<SampleSpace> simulated_tests(const Model& fitted, const Lives& lives,
                                             const LocalLikelihood& local) {
  if (lives.size() > most_units) return nullptr;
  return std::make_unique<SimulatedTests>(fitted, lives, local);
}

}  // namespace pywb::core
