// Systems whose rate of repairs is a Weibull's hazard at their virtual age.
//
// A repair after a spell x takes the virtual age v to v + x if it is minimal, to v + q x under Kijima's first
// model, and to q (v + x) under his second. Covariates act on the logarithm of the scale. With frailty, each
// system's rate has a factor of its own, which is gamma with a mean of 1 and is integrated out.
#pragma once

#include "data/repair_gaps.hpp"
#include "fitting/problem.hpp"

namespace pywb::core {

enum class Repair { minimal, kijima_1, kijima_2 };

struct RepairModel {
  Repair repair = Repair::minimal;
  bool has_frailty = false;
  // A name and a coded value for each system. Those that only mark a level are not centred, so the scale is
  // that at the first level of each factor and at the mean of any other covariate.
  struct Covariate {
    std::string name;
    Vector values;
    bool is_level;
  };
  std::vector<Covariate> covariates{};
};

// The parameters are the shape, the scale, the coefficients, q and the variance of the frailty, as far as the
// model has them. The life is the Weibull of a system with a factor of 1, and `rows` are the gaps as its
// rows.
ProblemPtr repair_problem(RepairGaps gaps, std::shared_ptr<const LifeData> rows, RepairModel model);

// What the fit says of one system at the end of its observation.
struct SystemState {
  double scale;
  double virtual_age, since_repair;  // Just after its last repair, and the time since then.
  double repairs, expected;          // So far. The second is for a factor of 1.
};

struct RepairProcess {
  Repair repair;
  double shape, q, frailty;
  std::vector<SystemState> systems;

  double after_repair(double before, double spell) const {
    return repair == Repair::kijima_2 ? q * (before + spell) : before + q * spell;
  }
};

// It takes a problem from `repair_problem`, and a model of its fit's family.
RepairProcess repair_process(const Problem& problem, const Model& fitted);

}  // namespace pywb::core
