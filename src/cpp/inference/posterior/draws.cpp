#include "inference/posterior/draws.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The points are taken in blocks, so that memory does not grow with their number.
constexpr std::size_t cells_in_a_block = std::size_t{1} << 20;
constexpr std::size_t draws_in_a_task = 256;
// If more than this share of the weight has no value, there are no limits.
constexpr double most_missing = 0.005;

struct Weighted {
  double value, weight;
  std::size_t draw;
};

// The least item at or below which this much of the weight lies. It reorders them.
Weighted weighted_quantile(std::vector<Weighted>& items, double weight) {
  auto first = items.begin(), last = items.end();
  while (last - first > 1) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last,
                     [](const Weighted& a, const Weighted& b) { return a.value < b.value; });
    double below = 0;
    for (auto item = first; item < middle; ++item) below += item->weight;
    if (below >= weight) {
      last = middle;
    } else {
      weight -= below;
      first = middle;
    }
  }
  return *first;
}

// The draws are then put in order by their rough values. Only those that become limits get accurate ones.
bool is_ranked_roughly(const Model& life, const LimitRequest& request) {
  return is_of_life(request.quantity) && request.quantity->rough_value(life, request.given);
}

// A row for each draw. It is NaN where a quadrature would not converge.
Vector table_of(const Problem& problem, const Draws& draws, const LimitRequest& request, bool roughly) {
  const std::size_t width = request.points.size(), count = draws.models.size();
  Vector table(count * width, not_a_number);
  const bool is_slow =
      (is_of_life(request.quantity) && request.quantity->is_costly()) || width > draws_in_a_task;
  parallel_for(
      (count + draws_in_a_task - 1) / draws_in_a_task, is_slow ? all_workers : 1, 1, [&](std::size_t task) {
        LimitRequest own = request;
        for (std::size_t k = task * draws_in_a_task; k < std::min(count, (task + 1) * draws_in_a_task); ++k) {
          if (!draws.remaining.empty()) own.condition.remaining = draws.remaining[k];
          try {
            const Vector values =
                roughly ? Vector(width, request.quantity
                                            ->rough_value(problem.life(draws.models[k], request.condition),
                                                          request.given)
                                            .value())
                        : values_of(problem, draws.models[k], own);
            std::copy(values.begin(), values.end(), &table[k * width]);
          } catch (const ConvergenceError&) {
            continue;
          }
        }
      });
  return table;
}

void add_point(DrawnLimits& found, std::vector<Weighted>& items, const LimitRequest& request, Support range,
               const std::function<double(const Weighted&)>& value_of) {
  double total = 0, missing = 0, reaching = 0;
  for (const Weighted& item : items) {
    if (std::isnan(item.value)) {
      missing += item.weight;
    } else {
      total += item.weight;
    }
    if (item.value >= request.required) reaching += item.weight;
  }
  if (!(missing <= most_missing * total)) {
    found.median.push_back(not_a_number);
    found.limits.push_back({not_a_number, not_a_number, total > 0 ? no_limit : 0u});
    return;
  }
  items.erase(
      std::remove_if(items.begin(), items.end(), [](const Weighted& x) { return std::isnan(x.value); }),
      items.end());
  Limits limits{range.lower, range.upper};
  const auto side = [&](double sign, double z, double& limit) {
    if (z == infinity) return;
    // A handful of draws cannot place a limit.
    constexpr double fewest_beyond = 4;
    if (normal_cdf(-z) * double(items.size()) < fewest_beyond) limits.caveats |= beyond_draws;
    limit = value_of(weighted_quantile(items, total * normal_cdf(sign * z)));
  };
  side(-1, request.deviates.below, limits.lower);
  side(1, request.deviates.above, limits.upper);
  if (!std::isnan(request.required)) limits.confidence = reaching / total;
  found.median.push_back(value_of(weighted_quantile(items, total / 2)));
  found.limits.push_back(limits);
}

}  // namespace

std::vector<std::size_t> equally_likely(const Vector& weights, std::size_t count) {
  const double spacing = std::accumulate(weights.begin(), weights.end(), 0.0) / double(count);
  std::vector<std::size_t> places;
  double reached = 0;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    reached += weights[k];
    while (places.size() < count && (double(places.size()) + 0.5) * spacing < reached) places.push_back(k);
  }
  return places;
}

void add_limits_of(DrawnLimits& found, const Vector& values, const LimitRequest& request, Support range) {
  std::vector<Weighted> items;
  for (double value : values) items.push_back({value, 1, items.size()});
  add_point(found, items, request, range, [](const Weighted& item) { return item.value; });
}

DrawnLimits limits_from_draws(const Problem& problem, const Draws& draws, const LimitRequest& request) {
  const std::size_t count = draws.models.size(), block = std::max<std::size_t>(cells_in_a_block / count, 1);
  const Model life =
      is_of_life(request.quantity) ? problem.life(draws.models[0], request.condition) : draws.models[0];
  const bool roughly = is_ranked_roughly(life, request);
  const auto value_of = [&](const Weighted& item) {
    return roughly ? values_of(problem, draws.models[item.draw], request)[0] : item.value;
  };
  DrawnLimits found;
  LimitRequest part = request;
  std::vector<Weighted> items;
  for (auto first = request.points.begin(); first < request.points.end();
       first += std::ptrdiff_t(part.points.size())) {
    part.points.assign(first, first + std::min(std::ptrdiff_t(block), request.points.end() - first));
    if (!request.each_given.empty()) {
      const auto ages = request.each_given.begin() + (first - request.points.begin());
      part.each_given.assign(ages, ages + std::ptrdiff_t(part.points.size()));
    }
    const Vector table = table_of(problem, draws, part, roughly);
    for (std::size_t i = 0; i < part.points.size(); ++i) {
      check_interrupt();
      items.clear();
      for (std::size_t k = 0; k < count; ++k)
        items.push_back({table[k * part.points.size() + i], draws.weights[k], k});
      add_point(found, items, request, range_of(life, request, part.points[i]), value_of);
    }
  }
  return found;
}

}  // namespace pywb::core
