#include "fitting/problems/poly_weibull/runaways.hpp"

#include "fitting/mode_rule.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

using Runaway = PolySearch::Runaway;
using simd::Term;

// A mode whose shape has fallen to 0 has one parameter left, so chance gives it this gain some 2% of the
// time.
constexpr double notable_gain_at_shape_zero = 2;
constexpr double gain_per_mode = twice_gain_per_mode / 2;
constexpr double same_value = 1e-3;

// The failures at the greatest age reached.
double tied_at_top(const LogTimes& times) {
  double tied = 0;
  for (Term term : {Term::failure, Term::hazard}) {
    for (std::size_t i = 0; i < times[term].size(); ++i)
      tied += times[term].x[i] == 0 ? times[term].weight_at(i) : 0;
  }
  return tied;
}

// Advice to fix the shape of the first of so many modes, in terms for Python and for the shell.
std::string fixing(double shape, std::size_t modes) {
  const std::string value = rounded_text(shape, 2);
  std::string shapes = value;
  for (std::size_t j = 1; j < modes; ++j) shapes += ", None";
  return "Fix that mode's shape from experience, as in fixed={\"shape\": [" + shapes + "]} or --modes " +
         std::to_string(modes) + " --fix \"shape[0]=" + value + "\", and see how the answer moves with it.";
}

class Runaways {
 public:
  Runaways(Fit& fit, PolySearch& search, const std::vector<ModeSlot>& slots, const LogTimes& times)
      : fit_(fit), search_(search), slots_(slots), times_(times), reached_(fit.loglik - times.constant) {}

  // The early failures may call for a hazard that falls as fast as 1/t, which no Weibull mode has.
  void note_falling_shape() {
    const std::optional<PolyMaximum> peak = best_of(Runaway::shape_falls, notable_gain_at_shape_zero);
    if (!peak) return;
    const std::string cause =
        times_[Term::span].size() > 0
            ? "Units that entered late cannot show how many others failed before they were watched"
            : "The data cannot show how early the first failures came";
    fit_.notes.push_back(
        "there are signs of an early failure mode that this fit leaves out: " + gain_of(*peak) +
        " with a mode whose shape falls to 0, which is no estimate. " + cause +
        ", so early lives such as B10 may be far too optimistic. " + fixing(0.5, peak->modes()));
  }

  // Inspections may show that a mode ends all lives at about one age, without showing how sharply.
  void note_growing_shape() {
    const std::optional<PolyMaximum> peak = best_of(Runaway::shape_grows, gain_per_mode);
    if (!peak || tied_at_top(times_) > 0) return;
    fit_.notes.push_back(
        "there are signs of a sharp wear-out mode that this fit leaves out: " + gain_of(*peak) +
        " with a mode whose shape grows without limit, which is no estimate. The inspections "
        "are too far apart to show how sharp it is. " +
        fixing(steep_multiple * search_.typical_shape(), peak->modes()));
  }

  void note_tied_failures(double origin) {
    const bool unresolved = fit_.status != Status::converged;
    const double level = reached_ + (unresolved ? -1e-3 : gain_per_mode);
    bool is_higher = false;
    for (std::size_t modes = 2; modes <= slots_.size() && !is_higher; ++modes) {
      const std::optional<PolyMaximum> spike = search_.highest_runaway(Runaway::spike, modes, level);
      is_higher = spike && spike->value > level;
    }
    const double tied = is_higher ? tied_at_top(times_) : 0;
    if (tied < (unresolved ? 2 : enough_failures)) return;
    fit_.notes.push_back(counted(tied, "failure") + " are tied at the largest time, " +
                         exact_text(origin + times_.reference) +
                         ", and attract a spike. Were they survivors, still running when the test ended? If "
                         "so, give them a false event.");
  }

 private:
  // The highest end that gains this much over the fit, once any modes but one that it adds have paid their
  // way.
  std::optional<PolyMaximum> best_of(Runaway kind, double gain) {
    const std::size_t fitted = fit_.model.values().size() / 2;
    double level = reached_ + gain;
    std::optional<PolyMaximum> best;
    for (std::size_t modes = fitted; modes <= slots_.size(); ++modes) {
      const double price = modes > fitted ? gain_per_mode * double(modes - fitted - 1) : 0;
      const double above = std::max(level + price, highest_maximum(modes) + same_value);
      std::optional<PolyMaximum> peak = search_.highest_runaway(kind, modes, above);
      if (!peak || !has_fixed_scales(*peak, slots_) || !(peak->value > above)) continue;
      level = peak->value - price;
      best = std::move(peak);
    }
    return best;
  }

  // Of those with so many modes or fewer, chosen or not. A climb that was on its way to one is no runaway.
  double highest_maximum(std::size_t modes) const {
    double highest = -infinity;
    for (const Trial& trial : fit_.trials) {
      if (trial.modes <= modes && trial.loglik > highest) highest = trial.loglik;
    }
    return highest - times_.constant;
  }

  std::string gain_of(const PolyMaximum& peak) const {
    return "the log-likelihood is higher by " + rounded_text(peak.value - reached_, 3);
  }

  Fit& fit_;
  PolySearch& search_;
  const std::vector<ModeSlot>& slots_;
  const LogTimes& times_;
  double reached_;  // The fit's value, as a PolyMaximum has it.
};

}  // namespace

void note_runaways(Fit& fit, PolySearch& search, const std::vector<ModeSlot>& slots, const LogTimes& times,
                   double origin) {
  Runaways runaways(fit, search, slots, times);
  runaways.note_falling_shape();
  runaways.note_growing_shape();
  runaways.note_tied_failures(origin);
}

}  // namespace pywb::core
