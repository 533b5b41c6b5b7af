#include "fitting/simulation/joint_simulator.hpp"

#include <algorithm>

#include "models/multivariate/factors.hpp"

namespace pywb::core {
namespace {

// The age at which each unit's last component failed or the unit was lost from view. Nothing if some
// component was lost from view before the rest of its unit.
std::optional<LifeData> whole_units(const Lives& lives) {
  Vector last(lives.size());
  std::vector<std::uint8_t> all_failed(lives.size(), true);
  for (std::size_t i = 0; i < lives.size(); ++i) {
    const Unit unit = lives[i];
    last[i] = *std::max_element(unit.time, unit.time + lives.dimension());
    for (std::size_t j = 0; j < lives.dimension(); ++j) {
      if (unit.failed[j]) continue;
      if (unit.time[j] < last[i]) return {};
      all_failed[i] = false;
    }
  }
  return LifeData::from_times(last.data(), all_failed.data(), last.size());
}

}  // namespace

JointSimulator::JointSimulator(Model model, const Lives& lives) : model_(std::move(model)) {
  if (std::optional<LifeData> units = whole_units(lives)) {
    watched_.push_back(std::move(*units));
  } else {
    for (std::size_t j = 0; j < lives.dimension(); ++j) watched_.push_back(lives.component(j));
  }
  for (const LifeData& rows : watched_) censoring_.emplace_back(rows, 0);
}

Dataset JointSimulator::draw(Random& random) const {
  const Joint& joint = joint_of(model_);
  const std::size_t units = watched_[0].size(), dimension = joint.dimension();
  Vector time(units * dimension);
  std::vector<std::uint8_t> failed(time.size());
  for (std::size_t i = 0; i < units; ++i) {
    joint.draw(model_.values().data(), random, &time[i * dimension]);
    double stop = infinity;
    for (std::size_t j = 0; j < dimension; ++j) {
      if (j < watched_.size()) stop = censoring_[j].stop(watched_[j][i], random);
      double& t = time[i * dimension + j];
      failed[i * dimension + j] = t <= stop;
      t = std::min(t, stop);
    }
  }
  return {nullptr, std::make_shared<Lives>(dimension, std::move(time), std::move(failed))};
}

}  // namespace pywb::core
