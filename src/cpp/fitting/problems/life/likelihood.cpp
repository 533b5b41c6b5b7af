#include "fitting/problems/life/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include "fitting/problems/life/mixture_sums.hpp"

#include "fitting/row_likelihood.hpp"

namespace pywb::core {
namespace {

// Truncation's terms cancel against the rest. Beyond this size for each failure, rounding error would be all
// that is left, and could pass for a maximum.
constexpr double max_cancellation = 1e6;
// A climb is near a known end within this share of a step, and this loss in that end's quadratic.
constexpr double near_step = 0.3, near_loss = 0.3;

}  // namespace

void sort_highest_first(std::vector<LocalMaximum>& maxima) {
  std::stable_sort(maxima.begin(), maxima.end(),
                   [](const LocalMaximum& a, const LocalMaximum& b) { return a.value > b.value; });
}

const Program& search_program(const Family& family, Kind kind) {
  return family.program(Slot::search + static_cast<std::size_t>(kind), [&] {
    Recording recording;
    const Expr t = recording.column(), from = recording.column(), log_t = recording.column(),
               log_from = recording.column();
    Exprs variables;
    const Exprs p = Parameterization::record(family, variables);
    const auto time = [&](Expr age, Expr log_age) {
      return uses_logs(family) ? Time{age, 1, log_age} : Time::at(age);
    };
    return with_derivatives(log_probability(family, p.data(), kind, time(t, log_t), time(from, log_from)),
                            variables);
  });
}

FamilyLikelihood::FamilyLikelihood(const Parameterization& parameterization, const SampleRows& rows,
                                   double failures, int workers)
    : parameterization_(parameterization),
      rows_(rows),
      failures_(std::max(failures, 1.0)),
      workers_(workers),
      is_mixture_(has_mixture_sums(parameterization)) {
  coordinates = parameterization.coordinates();
  has_curved_ridges = true;
}

void FamilyLikelihood::add(const Observations& rows, const double* settings) {
  for (Kind kind : Observations::kinds) {
    const bool is_by_hand =
        is_mixture_ && &rows == &rows_.seen && (kind == Kind::exact || kind == Kind::after);
    if (rows[kind].size() > 0 && !is_by_hand)
      sum_list(search_program(parameterization_.family(), kind), settings, rows[kind], workers_, sums_);
  }
}

void FamilyLikelihood::evaluate(const Vector& point, Evaluation& evaluation) {
  const std::size_t n = point.size();
  const double* const settings = parameterization_.settings(point).data();
  sums_.assign(derivative_count(n), 0);
  add(rows_.windows, settings);
  const bool cancels = !(sums_[0] < max_cancellation * failures_);
  add(rows_.seen, settings);
  evaluation.value = cancels ? -infinity : sums_[0];
  unpack(sums_, n, evaluation.gradient, evaluation.information);
  if (is_mixture_) add_mixture_sums(rows_.seen, point, workers_, evaluation);
  measure(parameterization_, point, failures_, evaluation);
  for (std::size_t i = 0; i < n; ++i) {
    if (coordinates[i].held) evaluation.gradient[i] = evaluation.information(i, i) = 0;
  }
}

void measure(const Parameterization& parameterization, const Vector& point, double failures,
             Evaluation& evaluation) {
  const std::size_t n = point.size();
  evaluation.metric.resize(n);
  evaluation.reach.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    const bool held = parameterization.coordinates()[i].held;
    evaluation.reach[i] = held ? 1 : parameterization.reach(i, point[i]);
    evaluation.metric[i] = failures / (evaluation.reach[i] * evaluation.reach[i]);
    if (!held) continue;
    evaluation.gradient[i] = 0;
    for (std::size_t k = 0; k < n; ++k) evaluation.information(i, k) = evaluation.information(k, i) = 0;
  }
}

bool FamilyLikelihood::should_abandon(const Vector& point, const Evaluation& evaluation, int) const {
  return known && std::any_of(known->begin(), known->end(), [&](const LocalMaximum& maximum) {
           if (maximum.end == End::stalled || evaluation.value > maximum.value) return false;
           double twice_loss = 0;
           for (std::size_t i = 0; i < point.size(); ++i) {
             if (coordinates[i].held) continue;
             const double step = point[i] - maximum.point[i];
             if (std::abs(step) > near_step * evaluation.reach[i]) return false;
             for (std::size_t k = 0; k < point.size(); ++k) {
               if (!coordinates[k].held)
                 twice_loss += step * maximum.information(i, k) * (point[k] - maximum.point[k]);
             }
           }
           return std::abs(twice_loss) < 2 * near_loss && maximum.value - evaluation.value < 2 * near_loss;
         });
}

}  // namespace pywb::core
