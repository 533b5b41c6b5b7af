#include "fitting/problem.hpp"

#include "fitting/simulation/outcome_grid.hpp"
#include "fitting/simulation/simulator.hpp"

namespace pywb::core {

std::unique_ptr<RowLives> Problem::row_lives(const Model& fitted) const {
  return std::make_unique<RowLives>(life(fitted, {}));
}

Sampler Problem::sampler(const Fit& fit) const {
  const auto simulator = std::make_shared<Simulator>(row_lives(fit.model), *data_.rows, fitter_.by_causes);
  return [simulator](Random& random) { return simulator->draw(random); };
}

std::unique_ptr<SampleSpace> Problem::sample_space(const Fit& fit, const LocalLikelihood& local) const {
  return outcome_grid(*this, fit, local);
}

Fit Problem::rough_fit(std::size_t) const {
  throw std::invalid_argument(fitter_.name + " has no posterior.");
}

std::shared_ptr<Objective> Problem::likelihood_of(Dataset, const Fit&, const LocalLikelihood&) const {
  throw std::invalid_argument(fitter_.name + " cannot be fitted with batches.");
}

}  // namespace pywb::core
