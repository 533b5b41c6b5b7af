// At constant stress and without truncation, the Weibull's log-likelihood is concave in the shape and its
// products with the rest, so one climb finds its maximum. Every other model starts from that one.
#include "fitting/problems/regression/fit.hpp"

#include <cmath>

#include "fitting/estimability.hpp"
#include "fitting/problems/regression/multistart.hpp"
#include "fitting/problems/regression/plain.hpp"
#include "fitting/problems/regression/starts.hpp"
#include "fitting/problems/regression/unlabelled.hpp"
#include "models/families/weibull.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A family's own slopes can change which form fits the pooled rows best, so that search is repeated.
constexpr int pooled_rounds = 2;

Vector joined_with(const Fit& pooled, const Vector& slopes) {
  Vector start = pooled.model.values();
  start.insert(start.end(), slopes.begin(), slopes.end());
  return start;
}

bool is_truncated(const LifeData& data) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].entry > 0 || data[i].cutoff < infinity) return true;
  }
  return false;
}

std::unique_ptr<StressMultistart> climb_weibull(const StressTest& test, double shape, int workers) {
  Vector start = line_start(test);
  if (!std::isnan(shape)) start[0] = shape;
  auto multistart =
      std::make_unique<StressMultistart>(test, start, Vector{shape, not_a_number}, start[0], workers);
  if (multistart->is_regular && test.steps.empty() && !is_truncated(test.data)) return multistart;
  FitOptions options;
  options.workers = workers;
  if (!std::isnan(shape)) options.fixed = {{"shape", shape}};
  for (const Vector& slopes : slopes_around(test, start)) {
    if (const std::optional<Fit> pooled = pooled_fit(test, slopes, options))
      multistart->climb(joined_with(*pooled, slopes));
  }
  return multistart;
}

[[noreturn]] void refuse(const StressTest& test, StressMultistart& multistart, const std::string& whose) {
  const std::string opening = "the likelihood" + whose + " has no maximum: ";
  const Vector& x = multistart.point;
  if (test.family == weibull() && multistart.place(0, x[0]) == Parameterization::Place::limit) {
    throw NoMaximumError(opening +
                         (x[0] > 0 ? "the law can pass exactly through all the failures, so the "
                                     "shape grows without limit."
                                   : "the shape runs to 0.") +
                         " Test until more units fail, or fix the shape from experience.");
  }
  throw NoMaximumError(
      opening +
      "the data do not bound the life at every setting, as when all the units at one level had failed by its "
      "first inspection. Add results, or fix a parameter at a known value.");
}

std::unique_ptr<StressMultistart> climb_causes(const StressTest& test, const Vector& held, int workers) {
  const std::size_t modes = test.designs.size();
  const bool separable = is_separable(test.data);
  if (!separable && !test.steps.empty()) {
    throw DataError(
        "in a step-stress test, competing risks need an exact time and one known cause for each failure, and "
        "no cutoff. Fit \"weibull\", which ignores the causes.");
  }
  if (is_unlabelled(test)) {
    const Regressors shared{{test.designs[0]}, test.steps};
    const StressTest plain{weibull(), test.data, shared, false};
    require_contrast(plain.designs[0], test.data, test.steps, "");
    const std::unique_ptr<StressMultistart> one = climb_weibull(plain, not_a_number, workers);
    if (!one->is_regular) refuse(plain, *one, "");
    return climb_unlabelled(test, plain, one->best(), held, workers);
  }
  std::unique_ptr<StressMultistart> joint;
  for (bool shared : {true, false}) {
    Vector start(2 * modes);
    for (std::size_t j = 0; j < modes; ++j) {
      const std::string whose = " of " + cause_name(test.data, j);
      LifeData rows = seen_by(j, test.data, shared);
      if (rows.failures() == 0) rows = seen_by(j, test.data, true);
      const Regressors own_stresses{{test.designs[j]}, test.steps};
      const StressTest alone{weibull(), rows, own_stresses, false};
      if (shared) require_contrast(alone.designs[0], rows, test.steps, whose);
      const std::unique_ptr<StressMultistart> own = climb_weibull(alone, held[j], workers);
      if (separable && !own->is_regular) refuse(alone, *own, whose);
      const Vector values = own->is_regular ? own->best() : line_start(alone);
      start[j] = values[0];
      start[modes + j] = values[1];
      start.insert(start.end(), values.begin() + 2, values.end());
    }
    const auto [least, most] = std::minmax_element(start.begin(), start.begin() + std::ptrdiff_t(modes));
    if (joint) joint->climb(start);
    if (!joint)
      joint = std::make_unique<StressMultistart>(test, start, held, std::sqrt(*least * *most), workers);
    if (separable) break;
  }
  return joint;
}

std::unique_ptr<StressMultistart> climb_family(const StressTest& test, Vector held, const FitOptions& options,
                                               Note& redundancy) {
  const StressTest plain{weibull(), test.data, test.regressors, false};
  const std::unique_ptr<StressMultistart> first = climb_weibull(plain, not_a_number, options.workers);
  const Vector guide = first->is_regular ? first->best() : line_start(plain);
  Vector slopes(guide.begin() + 2, guide.end());
  std::unique_ptr<StressMultistart> multistart;
  for (int round = 0; round < pooled_rounds; ++round) {
    const std::optional<Fit> pooled = pooled_fit(test, slopes, options);
    if (!pooled) break;
    for (std::size_t i = 0; i < held.size() && !multistart; ++i) {
      if (!pooled->is_fixed(i) || !std::isnan(held[i]) || i == test.scale_place(0)) continue;
      held[i] = pooled->model.values()[i];
      redundancy.subjects.push_back(test.family->parameters()[i].name);
      redundancy.values.push_back(held[i]);
    }
    if (multistart) multistart->climb(joined_with(*pooled, slopes));
    if (!multistart)
      multistart = std::make_unique<StressMultistart>(test, joined_with(*pooled, slopes), held, guide[0],
                                                      options.workers);
    std::copy(multistart->point.end() - std::ptrdiff_t(slopes.size()), multistart->point.end(),
              slopes.begin());
  }
  if (!multistart) refuse(plain, *first, "");
  // If the Weibull has a maximum, then it is one of this family's further parameters that ran to a limit, and
  // the fit is returned as bounded. If not, the data do not bound the scale or a slope, and there is nothing
  // to report.
  if (!multistart->is_regular && !first->is_regular) refuse(plain, *first, "");
  return multistart;
}

}  // namespace

Fit fit_regression(const StressTest& test, const FamilyPtr& parameters, const FitOptions& options) {
  if (std::optional<Fit> plain = fit_plain_regression(test, parameters, options)) return std::move(*plain);
  const Vector held = fixed_values(*test.family, options);
  for (std::size_t j = 0; j < test.designs.size(); ++j) {
    if (!std::isnan(held[test.scale_place(j)]))
      throw std::invalid_argument(
          "the scale differs from unit to unit, so it cannot be fixed. Fix a coefficient.");
  }
  test.data.require_lives(0);
  require_failures(test.data);
  if (!test.by_causes) require_contrast(test.designs[0], test.data, test.steps, "");
  Note redundancy{Note::redundant, {test.family->name()}};
  const bool is_weibull = test.family->weibull_modes() > 0;
  std::unique_ptr<StressMultistart> multistart;
  if (test.by_causes) {
    multistart = climb_causes(test, held, options.workers);
  } else if (is_weibull) {
    multistart = climb_weibull(test, held[0], options.workers);
  } else {
    multistart = climb_family(test, held, options, redundancy);
  }
  if (!std::isfinite(multistart->value) || (is_weibull && !multistart->is_regular))
    refuse(test, *multistart, "");
  Fit fit = fit_at(test, parameters, *multistart);
  if (!redundancy.values.empty()) fit.notes.push_back(std::move(redundancy));
  return fit;
}

}  // namespace pywb::core
