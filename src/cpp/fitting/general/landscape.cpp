#include "fitting/general/landscape.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/terms.hpp"

namespace pywb::core {
namespace {

// Truncation's terms cancel against the rest. Beyond this size for each failure, rounding error would be all
// that is left, and could pass for a maximum.
constexpr double max_cancellation = 1e6;
// A climb is near a known end within this share of a step, and this loss in that end's quadratic.
constexpr double near_step = 0.3, near_loss = 0.3;

}  // namespace

void sort_highest_first(std::vector<Summit>& summits) {
  std::stable_sort(summits.begin(), summits.end(),
                   [](const Summit& a, const Summit& b) { return a.value > b.value; });
}

const Program& search_program(const Family& family, Kind kind) {
  return family.program(Slot::search + static_cast<std::size_t>(kind), [&] {
    Recording recording;
    const Expr t = recording.column(), from = recording.column(), log_t = recording.column(),
               log_from = recording.column();
    Exprs variables;
    const Exprs p = Chart::record(family, variables);
    const auto time = [&](Expr age, Expr log_age) {
      return uses_logs(family) ? Time{age, 1, log_age} : Time::at(age);
    };
    return with_derivatives(log_probability(family, p.data(), kind, time(t, log_t), time(from, log_from)),
                            variables);
  });
}

Landscape::Landscape(const Chart& chart, const Rows& rows, double failures, int workers)
    : chart_(chart), rows_(rows), failures_(std::max(failures, 1.0)), workers_(workers) {
  coordinates = chart.coordinates();
  bends = true;
}

void Landscape::add(const Observations& rows, const double* settings) {
  for (Kind kind : Observations::kinds) {
    if (rows[kind].size() > 0)
      sum_list(search_program(chart_.family(), kind), settings, rows[kind], workers_, sums_);
  }
}

void Landscape::evaluate(const Vector& point, Local& local) {
  const std::size_t n = point.size();
  const double* const settings = chart_.settings(point).data();
  sums_.assign(derivative_count(n), 0);
  add(rows_.windows, settings);
  const bool cancels = !(sums_[0] < max_cancellation * failures_);
  add(rows_.seen, settings);
  local.value = cancels ? -infinity : sums_[0];
  unpack(sums_, n, local.gradient, local.information);
  measure(chart_, point, failures_, local);
  for (std::size_t i = 0; i < n; ++i) {
    if (coordinates[i].held) local.gradient[i] = local.information(i, i) = 0;
  }
}

void measure(const Chart& chart, const Vector& point, double failures, Local& local) {
  const std::size_t n = point.size();
  local.metric.resize(n);
  local.reach.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    const bool held = chart.coordinates()[i].held;
    local.reach[i] = held ? 1 : chart.reach(i, point[i]);
    local.metric[i] = failures / (local.reach[i] * local.reach[i]);
    if (!held) continue;
    local.gradient[i] = 0;
    for (std::size_t k = 0; k < n; ++k) local.information(i, k) = local.information(k, i) = 0;
  }
}

bool Landscape::hopeless(const Vector& point, const Local& local, int) const {
  return known && std::any_of(known->begin(), known->end(), [&](const Summit& summit) {
           if (summit.end == End::stalled || local.value > summit.value) return false;
           double twice_loss = 0;
           for (std::size_t i = 0; i < point.size(); ++i) {
             if (coordinates[i].held) continue;
             const double step = point[i] - summit.point[i];
             if (std::abs(step) > near_step * local.reach[i]) return false;
             for (std::size_t k = 0; k < point.size(); ++k) {
               if (!coordinates[k].held)
                 twice_loss += step * summit.information(i, k) * (point[k] - summit.point[k]);
             }
           }
           return std::abs(twice_loss) < 2 * near_loss && summit.value - local.value < 2 * near_loss;
         });
}

}  // namespace pywb::core
