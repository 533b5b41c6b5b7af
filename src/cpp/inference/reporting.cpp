#include "inference/reporting.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/batches.hpp"
#include "inference/calibrated/mode_average.hpp"
#include "inference/restated_fit.hpp"

namespace pywb::core {
namespace {

// With this many failures in every mode, a 95% Wald limit misses within about 0.3% of what it should.
constexpr double ample_failures = 2000;
constexpr std::size_t ample_batches = 300;
// Each parameter of a regression takes a profile, and the cost of each step grows as the cube of their
// number.
constexpr std::size_t most_calibrated_parameters = 20;

}  // namespace

LimitMethod usual_method(const Fitted& fitted, Quantity quantity) {
  const bool is_averaged = has_chosen_modes(fitted) && is_of_life(quantity);
  const bool has_few_batches = has_batches(*fitted.problem) && batch_count(*fitted.problem) < ample_batches;
  const bool is_ample = fewest_failures(fitted) >= ample_failures && !is_averaged && !has_few_batches;
  // Each step along a profile of a numerical family can take a second.
  const bool is_slow = fitted.fit.model.family().traits().numerical ||
                       (fitted.problem->regressors() && fitted.fit.free.size() > most_calibrated_parameters);
  return is_ample || is_slow ? LimitMethod::wald : LimitMethod::calibrated;
}

Fitted for_reporting(const Fitted& fitted) {
  const bool is_quick =
      has_chosen_modes(fitted) || given_modes(fitted) > 1 || fewest_failures(fitted) >= ample_failures;
  return is_quick ? fitted : with_merged_suspensions(fitted);
}

std::optional<Fitted> with_modes_as_found(const Fitted& fitted) {
  if (!has_chosen_modes(fitted) || !fitted.fit.is_maximum()) return {};
  // Several modes have their draws in the average already.
  if (fitted.fit.mode_failures.size() > 1) return Fitted{fitted.problem, fitted.fit, true};
  Fitter fitter = fitted.problem->fitter();
  fitter.options.modes = 1;
  return Fitted{life_problem(std::move(fitter), fitted.problem->data().rows), fitted.fit};
}

bool is_widened(const Limits& wide, const Limits& narrow, bool is_reliability) {
  constexpr double wider = 1.1;
  const auto differ = [&](double first, double second) {
    if (std::isnan(first + second)) return false;
    const double a = is_reliability ? 1 - first : first, b = is_reliability ? 1 - second : second;
    return a != b && std::max(a, b) > wider * std::min(a, b);
  };
  return differ(wide.lower, narrow.lower) || differ(wide.upper, narrow.upper);
}

std::string modes_assumption(std::size_t modes) {
  return modes == 1 ? "there is only one failure mode"
                    : "there are only these " + std::to_string(modes) + " failure modes";
}

Vector quantile_of_each(const FamilyPtr& family, const Vector& table, double share) {
  Vector found;
  for (auto row = table.begin(); row < table.end(); row += std::ptrdiff_t(family->size())) {
    check_interrupt_at(256 * found.size() + 255);
    found.push_back(Model(family, Vector(row, row + std::ptrdiff_t(family->size())))(Function::ppf, share));
  }
  return found;
}

}  // namespace pywb::core
