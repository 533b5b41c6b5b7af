// The likelihood of groups of rows that each share a normal effect, which is integrated out.
#pragma once

#include "fitting/optimize/parameterization.hpp"
#include "numerics/jets.hpp"

namespace pywb::core {

class LatentLikelihood : public Objective {
 public:
  // The last coordinate is the logarithm of the effect's standard deviation. Each group's objective has the
  // others, and the effect adds to those in `shifted`.
  LatentLikelihood(const Parameterization& parameterization, std::vector<std::shared_ptr<Objective>> groups,
                   std::vector<std::size_t> shifted, double failures);

  void evaluate(const Vector& point, Evaluation& evaluation) override;

  // The sum of the groups' values with no effect.
  double value_without_effects(const Vector& point);

  // The mean and the standard deviation of each group's effect, given its rows.
  std::vector<std::pair<double, double>> effects(const Vector& point);

  // The reference prior is then a factor of the likelihood.
  bool has_prior = false;

 private:
  // The logarithm of the integrand at a standard normal effect z, with two derivatives in z.
  struct Node {
    double z, value, slope, curvature;
  };
  Node node_at(Objective& group, const Vector& point, double z);
  Node peak_of(Objective& group, const Vector& point, double rate);
  void keep(const Node& node, double log_step, double spread);
  Jets integrand(Objective& group, const Vector& point, double rate);
  // It comes before any node at this point, and returns how fast the integrands change with z.
  double move_to(const Vector& point);

  Parameterization parameterization_;
  std::vector<std::shared_ptr<Objective>> groups_;
  std::vector<std::size_t> shifted_;
  double failures_, spread_ = 0;
  Vector inner_;
  Evaluation given_;      // At the last node.
  Vector kept_, places_;  // The terms of the nodes of one group, end to end, and their z.
};

}  // namespace pywb::core
