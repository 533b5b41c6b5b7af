#include "fitting/problems/poly_weibull/selection.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/conclude.hpp"
#include "fitting/estimability.hpp"
#include "fitting/mode_rule.hpp"
#include "fitting/problems/poly_weibull/mode_failures.hpp"
#include "fitting/problems/poly_weibull/runaways.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

double fewest(const PolyEstimate& estimate) {
  return *std::min_element(estimate.failures.begin(), estimate.failures.end());
}
bool well_founded(const PolyEstimate& estimate) { return has_enough_failures(fewest(estimate)); }

std::string why_no_maximum(const PolySearch& search) {
  const double drift = search.single().log_shape(0) - std::log(search.guessed_shape());
  const std::string start = "the likelihood has no maximum: it keeps rising as the ";
  if (drift < -4) {
    return start +
           "shape falls to 0, so the data show no Weibull ageing. That happens when the share failed does "
           "not grow with time, or under heavy truncation. Fix the shape, as in " +
           option_to_fix("shape", "1") + ".";
  }
  if (drift > 4) return start + "shape grows. Fix the shape from experience, or give max_shape.";
  return start +
         "scale runs to 0 or to infinity. That happens when no unit is known to have survived for any time, "
         "or when a cutoff leaves only the start of the distribution in view. Fix the scale, or add such "
         "units.";
}

class Selection {
 public:
  Selection(const LogTimes& times, const std::vector<ModeSlot>& slots, bool choose, const FitOptions& options)
      : times_(times), slots_(slots), choose_(choose), options_(options), search_(times, slots, options) {}

  Fit fit(double origin) {
    if (slots_.size() == 1 && search_.single().end == End::regular) {
      // One mode with a regular maximum leaves nothing to search for or to choose among.
      PolyEstimate estimate(search_.single(), slots_, times_, options_.max_shape);
      if (estimate.representable()) return only_fit(estimate);
    }
    for (std::size_t modes = 1; modes <= slots_.size(); ++modes) {
      if (choose_ && modes > 1 && times_.failures < enough_failures * double(modes)) break;
      search_.add_mode(needed(modes) - times_.constant);
      consider(modes);
    }
    if (!best_ && out_of_range_) {
      throw NoMaximumError(
          "the fitted scale is beyond the range of floating point. Fix the shape, or change the unit of "
          "time.");
    }
    if (!best_) {
      throw NoMaximumError(
          slots_.size() == 1 || search_.single().end != End::regular
              ? why_no_maximum(search_)
              : "the likelihood has no regular maximum with these fixed scales. Free one of them.");
    }
    Fit fit = best_->to_fit(times_, options_.max_shape, options_.workers);
    fit.trials = std::move(trials_);
    fit.needed_gain = twice_gain_per_mode / 2;
    if (slots_.size() > 1) explain(fit, origin);
    return fit;
  }

 private:
  Fit only_fit(const PolyEstimate& estimate) const {
    Fit fit = estimate.to_fit(times_, options_.max_shape, options_.workers);
    fit.mode_failures = {times_.failures};
    fit.trials = {Trial{1, estimate.loglik, times_.failures}};
    fit.needed_gain = twice_gain_per_mode / 2;
    return fit;
  }

  // The log-likelihood that a maximum with so many modes must exceed.
  double needed(std::size_t modes) const {
    if (!best_) return -infinity;
    return best_->loglik + (choose_ ? twice_gain_per_mode * double(modes - best_->shape.size()) : 1e-8) / 2;
  }
  bool improves(double loglik, std::size_t modes) const { return !best_ || loglik > needed(modes); }

  void consider(std::size_t modes) {
    Trial& trial = trials_.emplace_back(Trial{modes, not_a_number, not_a_number});
    for (;;) {
      // The highest maximum is reported in any case, and a lower one matters only if it could be taken.
      const bool reported = !std::isnan(trial.loglik);
      const std::optional<PolyMaximum> peak =
          search_.next_maximum(reported ? needed(modes) - times_.constant : -infinity);
      if (!peak || (reported && !improves(peak->value + times_.constant, modes))) return;
      if (!has_fixed_scales(*peak, slots_)) continue;
      PolyEstimate estimate(*peak, slots_, times_, options_.max_shape);
      if (!estimate.representable()) {
        out_of_range_ = out_of_range_ || improves(estimate.loglik, modes);
        continue;
      }
      const bool higher = improves(estimate.loglik, modes);
      estimate.failures =
          mode_failures(higher ? times_ : search_.fine_rows(), estimate.modes(), options_.workers);
      const bool taken = higher && (!choose_ || modes == 1 || well_founded(estimate));
      if (taken) passed_over_ = reported ? trial.loglik : not_a_number;
      if (taken || !reported) trial = {modes, estimate.loglik, fewest(estimate)};
      if (taken) best_ = std::move(estimate);
      if (taken || !choose_) return;
    }
  }

  void explain(Fit& fit, double origin) {
    const std::size_t modes = best_->shape.size();
    if (!choose_ && modes < slots_.size())
      conclude_reduced(fit, {Note::fewer_modes, {}, {double(modes), double(slots_.size())}});
    for (std::size_t j = 0; j < modes && modes > 1; ++j) {
      if (has_enough_failures(best_->failures[j])) continue;
      fit.notes.push_back(
          {Note::weak_mode, {"the mode with shape " + rounded_text(best_->shape[j])}, {best_->failures[j]}});
    }
    if (!std::isnan(passed_over_))
      fit.notes.push_back({Note::higher_with_weak_mode, {}, {double(modes), passed_over_}});
    if (out_of_range_) fit.notes.push_back({Note::higher_out_of_range});
    note_runaways(fit, search_, slots_, times_, origin);
  }

  const LogTimes& times_;
  const std::vector<ModeSlot>& slots_;
  bool choose_;
  const FitOptions& options_;
  PolySearch search_;
  std::optional<PolyEstimate> best_;
  std::vector<Trial> trials_;
  double passed_over_ = not_a_number;
  bool out_of_range_ = false;
};

}  // namespace

Fit select_modes(const LifeData& data, double origin, const std::vector<ModeSlot>& slots, bool choose,
                 const FitOptions& options) {
  std::optional<LogTimes> shifted;
  const LogTimes& times = origin == 0 ? data.log_times() : shifted.emplace(data, origin);
  const auto every = [&](auto test) { return std::all_of(slots.begin(), slots.end(), test); };
  if (!every([](const ModeSlot& slot) { return !slot.free_shape() && !slot.free_scale(); }))
    require_failures(data);
  if (options.max_shape == infinity && every([](const ModeSlot& slot) { return slot.is_free(); })) {
    require_spread(data, origin);
  }
  Fit fit = Selection(times, slots, choose, options).fit(origin);
  fit.units = data.units();
  return fit;
}

}  // namespace pywb::core
