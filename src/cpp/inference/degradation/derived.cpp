#include "inference/degradation/derived.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "fitting/fitted_paths.hpp"
#include "inference/prediction/matched_draws.hpp"
#include "inference/several/joint_limits.hpp"
#include "models/compositions/compositions.hpp"
#include "models/degradation/lives.hpp"
#include "numerics/roots.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// A unit's own readings say most, so these few draws of the parameters are enough.
constexpr std::size_t mixed_draws = 24;
// With a smaller chance than this that its path is short of the threshold, a unit has failed.
constexpr double least_surviving = 1e-6;

double log_strength(const Model& fitted, double share, double life, double guess) {
  Vector values = fitted.values();
  const double of_limit = values[limit_mu] - values[limit_sigma] * normal_deviate(share);
  if (life == infinity) return of_limit;
  // The slope is a difference, which is good enough to steer by.
  constexpr double step = 1e-6, widest = 60;
  const auto level = [&](double log_stress) {
    values[fatigue_stress] = std::exp(log_stress);
    return std::log(Model(fitted.shared_family(), values)(Function::cumhazard, life));
  };
  const auto rising = [&](const double* x, std::size_t n, double* value, double* slope) {
    for (std::size_t k = 0; k < n; ++k) {
      value[k] = level(x[k]);
      slope[k] = (level(x[k] + step) - value[k]) / step;
    }
  };
  const double target = std::log(-std::log1p(-share));
  double found = std::isnan(guess) ? of_limit + 0.3 : std::clamp(guess, of_limit, of_limit + widest);
  solve_rising(rising, of_limit, of_limit + widest, &target, 1, &found);
  return found;
}

class Strength : public JointQuantity {
 public:
  Strength(const Fitted& fitted, double share)
      : JointQuantity({part_of(std::make_shared<Source>(Source{fitted}))}), share_(share) {}

  double value(const std::vector<Model>& lives, const LimitRequest& request) const override {
    return std::exp(log_strength(lives[0], share_, request.points[0], not_a_number));
  }

  Curvature scaled(MovingLives& lives, const LimitRequest& request, Order wanted) const override {
    const auto own = [&] {
      return last_ = log_strength(lives.life(parts[0]), share_, request.points[0], last_);
    };
    return lives.differenced(parts, own, wanted);
  }

  double natural(double scaled) const override { return std::exp(scaled); }
  bool is_rough() const override { return true; }

 private:
  double share_;
  mutable double last_ = not_a_number;  // The next search starts there.
};

Model with_further(const FamilyPtr& family, Vector values, const Vector& further) {
  return Model(family, joined(std::move(values), further));
}

}  // namespace

std::optional<Model> remaining_life(const Fitted& fitted, std::size_t unit) {
  const std::optional<UnitLife> own = unit_life(*fitted.problem, fitted.fit.model, unit);
  if (!own || own->life(Function::sf, own->reached) < least_surviving) return {};
  std::vector<Model> draws =
      fitted.fit.is_maximum() ? draws_about_mode(fitted, mixed_draws) : std::vector<Model>();
  if (draws.empty()) draws = {fitted.fit.model};
  Vector values;
  for (const Model& draw : draws)
    values = joined(std::move(values), unit_life(*fitted.problem, draw, unit)->life.values());

  static const LazyTable<std::pair<const Family*, std::size_t>, Families> kept;
  const Families& steps = kept.get({&own->life.family(), draws.size()}, [&] {
    const FamilyPtr mixed = mixture(Families(draws.size(), own->life.shared_family()));
    return Families{mixed, shifted(truncated(mixed))};
  });
  const Model mixed =
      with_further(steps[0], std::move(values), Vector(draws.size(), 1 / double(draws.size())));
  const bool is_from_now = own->reached == 0 && !mixed.family().traits().has_atom;
  return is_from_now ? mixed
                     : with_further(steps[1], mixed.values(), {own->reached, infinity, -own->reached});
}

Intervals fatigue_strength(const Fitted& fitted, double share, LimitRequest request, const Batcher& batcher) {
  if (!(share > 0 && share < 1))
    throw std::invalid_argument("p is " + exact_text(share) + ", but it must be between 0 and 1.");
  for (double life : request.points) {
    if (!(life > 0))
      throw std::invalid_argument("life is " + exact_text(life) + ", but it must be positive.");
  }
  request.quantity = Quantity::contrast;
  request.subject = "the stress";
  return joint_intervals(Strength(fitted, share), request, batcher);
}

Remarks shown_notes(const Fitted& fitted) {
  std::vector<std::string> at_edge;
  for (const ShownParameter& one : shown_parameters(*fitted.problem)) {
    const ParameterState state = fitted.fit.states[one.place];
    if (state == ParameterState::on_edge)
      at_edge.push_back(one.name + " = " + rounded_text(one.value(fitted.fit.model.values()[one.place]), 4));
  }
  Remarks all;
  for (const Note& note : fitted.fit.notes) {
    Remark& remark = all.emplace_back(note.remark());
    if (note.code == Note::on_edge)
      remark.text = "the likelihood is highest at the edge of the range, where " + listed(at_edge) +
                    ". The standard errors take that as known, and calibrated limits do not.";
    if (note.code == Note::no_regular_maximum)
      remark.text =
          "the data cannot determine this model, because its likelihood has no regular maximum. The best "
          "point "
          "found is returned, and is not an estimate to rely on. Try another model.";
  }
  if (!fitted.problem->has_lives()) extend(all, path_remarks(*fitted.problem));
  return all;
}

Intervals shown_intervals(const Fitted& fitted, LimitRequest request, const Batcher& batcher) {
  const std::vector<ShownParameter> all = shown_parameters(*fitted.problem);
  const Deviates wanted = request.deviates;
  std::vector<ShownParameter> shown;
  for (double& point : request.points) {
    shown.push_back(all.at(std::size_t(point)));
    point = double(shown.back().place);
  }
  // A negative factor makes the two limits change places, so both are found.
  const double deviate = std::min(wanted.below, wanted.above);
  request.deviates = {deviate, deviate};
  request.subject = shown.size() == 1 ? shown[0].name : "one of the parameters";
  Intervals found = confidence_intervals(
      fitted, request,
      []() -> Replicates {
        throw std::invalid_argument("this fit has no bootstrap. Use calibrated limits.");
      },
      batcher);
  for (std::size_t k = 0; k < shown.size(); ++k) {
    const Range& range = fitted.fit.model.family().parameters()[shown[k].place].range;
    const bool rises = shown[k].factor > 0;
    const double lower = wanted.below < infinity ? (rises ? found.lower : found.upper)[k]
                         : rises                 ? range.low
                                                 : range.high;
    const double upper = wanted.above < infinity ? (rises ? found.upper : found.lower)[k]
                         : rises                 ? range.high
                                                 : range.low;
    found.value[k] = shown[k].value(found.value[k]);
    found.lower[k] = shown[k].value(lower);
    found.upper[k] = shown[k].value(upper);
  }
  return found;
}

}  // namespace pywb::core
