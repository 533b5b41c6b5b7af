#include "models/stressed.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/compositions/compositions.hpp"
#include "models/families/weibull.hpp"
#include "numerics/per_thread.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

class Stressed : public Family {
 public:
  Stressed(FamilyPtr base, std::vector<Duty> modes)
      : Family("Stressed", base->parameters(), base->traits()),
        base_(std::move(base)),
        modes_(std::move(modes)) {
    for (const Duty& mode : modes_) {
      firsts_.push_back(size());
      for (std::size_t k = 0; k < mode.x.size(); ++k)
        parameters_.push_back(
            {indexed("slope", size()), param::real, Role::location, {}, -max_slope, max_slope});
    }
  }

  Curves curves(const Time& t, const Expr* given) const override {
    Exprs p(given, given + size());
    std::vector<Side> sides;
    for (std::size_t j = 0; j < modes_.size(); ++j) {
      const Expr gain = log_gain(j, p);
      const Time own = modes_[j].x.empty() ? t : Time::from(t.reference, t.offset - gain);
      Side side = modes_.size() == 1 ? base_->curves(own, p.data()).upper
                                     : weibull_side(own, p[j], p[modes_.size() + j]);
      side.log_slope = side.log_slope - gain;
      side.log_rate = side.log_rate - gain;
      sides.push_back(multiply_cumulative(side, modes_[j].remaining).upper);
    }
    return from_upper(add_cumulatives(sides));
  }

  std::optional<Time> inverse(Expr level, const Expr* given) const override {
    if (modes_.size() > 1) return {};
    Exprs p(given, given + size());
    const Expr gain = log_gain(0, p);
    const std::optional<Time> t = base_->inverse(level - std::log(modes_[0].remaining), p.data());
    return t && !modes_[0].x.empty() ? Time::from(t->reference, t->offset + gain) : t;
  }

  std::optional<double> moment(double k, const double* values) const override {
    if (modes_.size() > 1 || modes_[0].remaining != 1) return {};
    Vector own(values, values + size());
    const double gain = log_gain(0, own);
    const std::optional<double> plain = base_->moment(k, own.data());
    return plain ? std::optional(*plain * std::exp(k * gain)) : plain;
  }

  Support support(const double* values) const override {
    Vector own(values, values + size());
    const Support plain = base_->support(values);
    return {plain.lower, plain.upper == infinity ? infinity : plain.upper * std::exp(log_gain(0, own))};
  }
  void check(const double* values) const override { base_->check(values); }
  Vector atoms(const double* values) const override { return base_->atoms(values); }

  // It is fitted through its base.
  Starts starts(const EmpiricalSummary&, const double*) const override { return {}; }

 private:
  // The rise in the logarithm of a mode's scale. It also gives the mode its own shape in `p`.
  template <class T>
  T log_gain(std::size_t mode, std::vector<T>& p) const {
    const Duty& duty = modes_[mode];
    Effects<T> effects;
    for (std::size_t k = 0; k < duty.x.size(); ++k)
      effects.add(duty.targets.empty() ? ActsOn::scale : duty.targets[k], duty.x[k] * p[firsts_[mode] + k]);
    return modes_.size() > 1 ? effects.apply(&p[mode]) : effects.apply(*base_, p.data());
  }

  FamilyPtr base_;
  std::vector<Duty> modes_;
  std::vector<std::size_t> firsts_;
};

}  // namespace

FamilyPtr stressed(FamilyPtr base, std::vector<Duty> modes) {
  return std::make_shared<Stressed>(std::move(base), std::move(modes));
}

FamilyPtr after_fixes(FamilyPtr base, const Vector& remaining) {
  const bool is_same_for_all = std::equal(remaining.begin() + 1, remaining.end(), remaining.begin());
  if (is_same_for_all) return stressed(std::move(base), {{{}, remaining[0]}});
  if (base->weibull_modes() != remaining.size())
    throw std::invalid_argument(
        "limits after fixes to single modes need a poly-Weibull or competing-risks fit.");
  std::vector<Duty> modes;
  for (double share : remaining) modes.push_back({{}, share});
  return stressed(std::move(base), std::move(modes));
}

Model after_fixes(const Model& life, const Vector& remaining) {
  if (remaining.empty()) return life;
  Vector values = life.values();
  const std::size_t modes = life.family().weibull_modes();
  const bool is_same_for_all = std::equal(remaining.begin() + 1, remaining.end(), remaining.begin());
  if (modes > 0 && (is_same_for_all || modes == remaining.size())) {
    for (std::size_t j = 0; j < modes; ++j) {
      const double share = remaining[is_same_for_all ? 0 : j];
      values[modes + j] = std::min(times_exp(values[modes + j], -std::log(share) / values[j]), largest);
    }
    return Model(life.shared_family(), std::move(values));
  }
  if (!is_same_for_all || life.family().traits().numerical)
    return Model(after_fixes(life.shared_family(), remaining), std::move(values));
  // The family is kept, so that its programs are compiled once for all the draws of a posterior. A numerical
  // one is not, since it may hold a caller's function.
  CompositionPtr& kept = per_thread<CompositionPtr, struct LastStressed>();
  if (!kept || kept->parts()[0] != life.shared_family()) kept = proportional_hazards(life.shared_family());
  values.push_back(remaining[0]);
  return Model(kept, std::move(values));
}

}  // namespace pywb::core
