// The likelihood of a log of repairs. Its coordinates are the logarithms of the shape and the scale, the
// slopes of the scaled covariates, and the logarithms of q and of the frailty's variance.
#pragma once

#include "fitting/repairs.hpp"

namespace pywb::core {

// What the replicates of a problem share.
struct RepairSetting {
  RepairGaps log;
  RepairModel model;  // Its covariates are centred and scaled.
  Vector centres{}, spreads{};
  double unit = 0, repairs = 0;

  std::size_t place_of_q() const { return 2 + model.covariates.size(); }
  bool has_q() const { return model.repair != Repair::minimal; }
  std::size_t size() const { return place_of_q() + has_q() + model.has_frailty; }
};

class RepairLikelihood : public Objective {
 public:
  RepairLikelihood(const RepairSetting& setting, const Parameterization& parameterization, bool has_prior);

  void evaluate(const Vector& point, Evaluation& evaluation) override;

 private:
  // A value with its derivatives in u, the logarithm of the shape, and in that of q.
  struct Jet {
    double value = 0, u = 0, q = 0, uu = 0, uq = 0, qq = 0;
  };
  void find_ages(double q);
  void add_system(std::size_t system, const Vector& point, Evaluation& evaluation);
  void add_priors(const Vector& point, Evaluation& evaluation) const;

  const RepairSetting& setting_;
  Parameterization parameterization_;
  bool has_prior_;
  // For the start and then the end of each gap: the logarithm of the virtual age, two derivatives of that in
  // log q, and its power.
  Vector logs_, slopes_, bends_, powers_;
  double known_q_ = not_a_number;
  Vector direction_;
  Evaluation total_;  // The repairs that all the systems expect, with minus its second derivatives.
};

}  // namespace pywb::core
