#include "fitting/problem.hpp"

#include "fitting/simulation/simulator.hpp"

namespace pywb::core {

std::unique_ptr<RowLives> Problem::row_lives(const Fit& fit) const {
  return std::make_unique<RowLives>(life(fit, {}));
}

Sampler Problem::sampler(const Fit& fit) const {
  const auto simulator = std::make_shared<Simulator>(row_lives(fit), *data_.rows, fitter_.by_causes);
  return [simulator](Random& random) { return simulator->draw(random); };
}

}  // namespace pywb::core
