#include "fitting/problems/causes/fit.hpp"

#include <algorithm>

#include "fitting/estimability.hpp"
#include "fitting/mode_rule.hpp"
#include "fitting/problems/causes/search.hpp"
#include "fitting/problems/poly_weibull/search.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A mode that cannot become a spike has limits only to keep the numbers finite.
constexpr double wide_range = 1e7;
// A shape that ends this many times from the typical one was running away.
constexpr double runaway = 50;
// A second maximum this close in log-likelihood lies within the usual confidence region.
constexpr double rival_gap = 2;
constexpr double same_value = 1e-6;

std::string name(std::size_t cause) { return indexed("cause", cause); }

Vector fixed_by_cause(std::size_t count, FitOptions options) {
  if ((options.modes != 0 && options.modes != count) ||
      (!options.start.empty() && options.start.size() != 2 * count))
    throw std::invalid_argument("modes and start must agree with the data, which have " +
                                counted(double(count), "cause") + ".");
  std::vector<std::pair<std::string, double>> pairs;
  for (const auto& [given, value] : options.fixed) {
    const bool for_all = given == "shape" || given == "scale";
    for (std::size_t j = 0; j < (for_all ? count : 1); ++j)
      pairs.emplace_back(for_all ? indexed(given, j) : given, value);
  }
  options.fixed = std::move(pairs);
  return fixed_values(*poly_weibull(count), options);
}

bool same(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }
bool is_fixed(const ModeSlot& slot) { return !slot.free_shape() && !slot.free_scale(); }

void require_evidence(const CauseTerms& terms, const std::vector<CauseSlot>& slots) {
  for (const CauseSlot& slot : slots) {
    if (is_fixed(slot)) continue;
    if (slot.own + slot.shared == 0 && slot.free_scale())
      throw NoMaximumError(name(slot.cause) +
                           " has no failures, so the likelihood rises without end as its life grows.");
    for (std::size_t k = 0; k < slot.cause && slot.own == 0; ++k) {
      const Causes both = only(slot.cause) | only(k);
      const auto parts_them = [&](Causes set) { return (set & both) != 0 && (set & both) != both; };
      if (!same(slot.shape, slots[k].shape) || !same(slot.scale, slots[k].scale) ||
          std::any_of(terms.sets.begin(), terms.sets.end(), parts_them))
        continue;
      throw NoMaximumError("no failure tells " + name(k) + " from " + name(slot.cause) +
                           ": they are always candidates together, so nothing says which mode is whose. Give "
                           "them one label, or fix the shape of one.");
    }
  }
}

// The shape of one Weibull for all the failures, or a guess if there is none.
double typical_shape(const LogTimes& times, int workers) {
  FitOptions plain;
  plain.workers = workers;
  const PolySearch search(times, {ModeSlot{}}, plain);
  return search.single().end == End::regular ? std::exp(search.single().log_shape(0))
                                             : search.guessed_shape();
}

std::string why_faded(const CauseMaximum& peak, const std::vector<CauseSlot>& slots) {
  return name(slots[members(peak.faded)[0]].cause) +
         " has no estimate: it is named only among other candidates, and the likelihood is highest if it "
         "caused none of those failures. Take it out of the labels, or fix its shape and scale.";
}

std::string why_no_maximum(const CauseMaximum& peak, const std::vector<CauseSlot>& slots, double typical) {
  for (std::size_t j = 0; j < slots.size(); ++j) {
    const CauseSlot& slot = slots[j];
    if (!slot.free_shape() || peak.faded & only(j)) continue;
    const double multiple = std::exp(peak.point[2 * j + 1]) / typical;
    const std::string start =
        name(slot.cause) + " has no estimate: the likelihood keeps rising as its shape ";
    if (multiple < 1 / runaway)
      return start + "falls to 0, so its failures show no Weibull ageing. Fix its shape.";
    if (multiple < runaway || (slot.depth > 0 && slots.size() > 1)) continue;
    return start + "grows, " +
           (slot.depth > 0 ? "which truncation can cause"
            : slot.own > 0 ? "because no unit is known to have outlasted a failure that is surely its own"
                           : "into a spike on the largest time, and no failure is surely its own") +
           ". Fix its shape from experience, or give max_shape.";
  }
  if (peak.faded) return why_faded(peak, slots);
  std::string names;
  for (const CauseSlot& slot : slots) {
    if (!is_fixed(slot)) names += (names.empty() ? "" : ", ") + name(slot.cause);
  }
  return "the likelihood has no regular maximum for " + names +
         ": it is level along a ridge, or keeps rising as a parameter runs away. That happens with too few "
         "inspection times or known causes, and under heavy truncation. Fix a shape or a scale.";
}

// Adds the standard errors, the status and the notes on single causes.
void complete(Fit& fit, const CauseTerms& terms, const std::vector<CauseSlot>& slots,
              const FitOptions& options) {
  const std::size_t count = slots.size();
  const Vector& values = fit.model.values();
  const Derivatives evaluation = relative_cause_derivatives(PolyModes(fit.model), terms, options.workers);
  fit.loglik = evaluation.loglik;
  Vector unit;
  for (std::size_t i = 0; i < 2 * count; ++i) {
    if (!(i < count ? slots[i].free_shape() : slots[i - count].free_scale())) continue;
    const bool held = i < count && values[i] == options.max_shape;
    fit.free.push_back(i);
    unit.push_back(held ? not_a_number : values[i]);
    if (!held) continue;
    fit.status = Status::bounded;
    fit.notes.push_back(
        "the shape of " + name(i) + " is held at max_shape = " + rounded_text(options.max_shape, 6) +
        ", where the likelihood still rises. It has no standard error, and the others take it as known.");
  }
  Matrix information(unit.size());
  for (std::size_t i = 0; i < unit.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) information(i, k) = evaluation.information(fit.free[i], fit.free[k]);
  }
  if (!set_covariance(fit, information, unit))
    fit.notes.push_back("the information is singular in double precision, so there are no standard errors.");
  for (const CauseSlot& slot : slots) {
    if (is_fixed(slot)) continue;
    if (slot.own == 0) {
      fit.notes.push_back("no failure is known to be from " + name(slot.cause) +
                          ", so its estimate leans on the Weibull form of the others.");
    }
    if (const double failures = fit.mode_failures[slot.cause]; !has_enough_failures(failures)) {
      fit.notes.push_back(name(slot.cause) + " rests on only " + rounded_text(std::min(failures, 2.99), 3) +
                          " of the failures, fewer than 3, so its estimate and standard errors are rough.");
    }
  }
}

}  // namespace

Fit fit_competing_risks(const LifeData& data, const FitOptions& options) {
  const std::size_t count = data.causes();
  if (count == 0) throw DataError("competing risks need the failures' causes, but the data have no labels.");
  const CauseTerms terms(data, count);
  Vector values = fixed_by_cause(count, options);
  std::vector<CauseSlot> slots;
  for (std::size_t j = 0; j < count; ++j)
    slots.push_back({{values[j], values[count + j]}, terms.evidence[j], j});
  if (!std::all_of(slots.begin(), slots.end(), is_fixed)) require_failures(data);
  require_evidence(terms, slots);
  if (options.max_shape == infinity && options.fixed.empty()) require_spread(data, 0);

  const LogTimes& times = data.log_times();
  const double typical = std::min(typical_shape(times, options.workers), options.max_shape);
  std::vector<std::string> rivals;
  for (Causes part : terms.parts()) {
    std::vector<CauseSlot> own;
    for (std::size_t j : members(part)) {
      CauseSlot& slot = own.emplace_back(slots[j]);
      slot.floor = typical / (slot.own > 0 ? wide_range : shape_range);
      slot.ceiling = options.max_shape < infinity ? options.max_shape
                                                  : typical * (slot.depth > 0 ? wide_range : shape_range);
    }
    if (std::all_of(own.begin(), own.end(), is_fixed)) continue;
    CauseSearch search(times, terms, part, own, typical, options);
    const std::vector<CauseMaximum> peaks = search.run();
    const CauseMaximum& best = peaks[0];
    if (search.is_maximum(best) && best.faded) throw NoMaximumError(why_faded(best, own));
    if (!search.is_maximum(best)) throw NoMaximumError(why_no_maximum(best, own, typical));
    for (std::size_t j = 0; j < own.size(); ++j) {
      const double log_shape = best.point[2 * j + 1];
      double &shape = values[own[j].cause], &scale = values[count + own[j].cause];
      if (own[j].free_shape())
        shape = log_shape >= std::log(options.max_shape) ? options.max_shape : std::exp(log_shape);
      if (own[j].free_scale()) scale = times_exp(times.reference, -best.point[2 * j] / shape);
      if (scale > 0 && scale < infinity) continue;
      throw NoMaximumError("the fitted scale of " + name(own[j].cause) +
                           " is beyond the range of a double. Fix its shape.");
    }
    if (peaks.size() < 2 || !search.is_maximum(peaks[1])) continue;
    if (const double gap = best.value - peaks[1].value; gap < rival_gap) {
      rivals.push_back(
          "another maximum, which shares out the uncertain failures differently, is " +
          (gap < same_value ? "as high" : "only " + rounded_text(gap, 2) + " lower in log-likelihood") +
          ". The standard errors do not allow for it.");
    }
  }

  Fit fit(Model(poly_weibull(count), std::move(values)));
  fit.units = data.units();
  for (const CauseSlot& slot : slots) fit.mode_failures.push_back(slot.own);
  if (!std::all_of(terms.sets.begin(), terms.sets.end(), is_single))
    fit.mode_failures = failures_by_cause(fit.model, data);
  complete(fit, terms, slots, options);
  fit.notes.insert(fit.notes.end(), rivals.begin(), rivals.end());
  return fit;
}

}  // namespace pywb::core
