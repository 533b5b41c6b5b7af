#include "inference/posterior/answers.hpp"

#include <algorithm>
#include <map>

#include "inference/limit_notes.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// The draw under which a unit is likeliest to reach the age given, since that age need be possible under only
// one.
const Model& most_lenient(const Posterior& posterior, const LimitRequest& request) {
  const std::vector<Model>& models = posterior.draws.models;
  const Vector& each = request.each_given;
  const std::optional<double> given =
      each.empty() ? request.given : *std::max_element(each.begin(), each.end());
  if (!given || !std::isfinite(*given)) return models[0];
  Vector reached;
  for (const Model& model : models)
    reached.push_back(posterior.problem->life(model, request.condition)(Function::cumhazard, *given));
  return models[std::size_t(std::min_element(reached.begin(), reached.end()) - reached.begin())];
}

}  // namespace

Draws commonest_form(const Draws& draws) {
  std::map<std::size_t, std::size_t> counts;
  for (const Model& model : draws.models) ++counts[model.values().size()];
  const std::size_t size = std::max_element(counts.begin(), counts.end(), [](const auto& a, const auto& b) {
                             return a.second < b.second;
                           })->first;
  Draws found;
  for (std::size_t k = 0; k < draws.models.size(); ++k) {
    if (draws.models[k].values().size() != size) continue;
    found.models.push_back(draws.models[k]);
    found.weights.push_back(draws.weights[k]);
  }
  return found;
}

Intervals credible_intervals(const Posterior& posterior, const LimitRequest& request,
                             const std::vector<Vector>& remaining) {
  const Problem& problem = *posterior.problem;
  require_request(problem, most_lenient(posterior, request), request);
  std::optional<Draws> changed;
  if (!is_of_life(request.quantity)) {
    changed = commonest_form(posterior.draws);
  } else if (!remaining.empty()) {
    if (remaining.size() != posterior.draws.models.size())
      throw std::invalid_argument("each draw needs its own fixes.");
    changed = posterior.draws;
    changed->remaining = remaining;
  }
  const Draws& draws = changed ? *changed : posterior.draws;
  const DrawnLimits drawn = limits_from_draws(problem, draws, request);
  Intervals found = intervals_of(drawn.median, drawn.limits);
  note_caveats(found, drawn.limits, draws.models[0], request);
  if (draws.models.size() < posterior.draws.models.size())
    found.remarks.push_back(Remark::aside(
        "most_probable_modes",
        "these are the parameters of the most probable number of modes. The B-lives and reliabilities are "
        "averaged over every number of modes."));
  if (remaining.empty()) remark_on_extrapolation(found, problem, draws.models[0], request);
  return found;
}

// Early on the mean chance of failure keeps its digits, and late the logarithm of the mean reliability does.
Vector predictive_cumulative(const Posterior& posterior, const Vector& stresses,
                             const std::vector<Vector>& remaining, const Vector& ages) {
  const std::size_t count = ages.size();
  const simd::Kernels& kernels = simd::kernels();
  Vector failed(count), least(count, infinity), surviving(count), own(count), change(count), term(count);
  for (std::size_t draw = 0; draw < posterior.draws.models.size(); ++draw) {
    check_interrupt();
    const Condition condition{stresses, remaining.empty() ? Vector() : remaining.at(draw)};
    posterior.problem->life(posterior.draws.models[draw], condition)
        .evaluate(Function::logsf, ages.data(), count, own.data(), 1);
    kernels.expm1(own.data(), count, term.data());
    kernels.add_multiple(-1, term.data(), count, failed.data());
    // The sum of the reliabilities is kept as a multiple of the greatest so far.
    for (std::size_t k = 0; k < count; ++k)
      change[k] = own[k] == -infinity ? -infinity : -std::abs(least[k] + own[k]);
    kernels.exp(change.data(), count, term.data());
    for (std::size_t k = 0; k < count; ++k) {
      surviving[k] = -own[k] < least[k] ? surviving[k] * term[k] + 1 : surviving[k] + term[k];
      least[k] = std::min(least[k], -own[k]);
    }
  }
  const double draws = double(posterior.draws.models.size());
  for (std::size_t k = 0; k < count; ++k)
    failed[k] =
        failed[k] >= draws / 2 ? least[k] - std::log(surviving[k] / draws) : -std::log1p(-failed[k] / draws);
  return failed;
}

double predictive_start(const Posterior& posterior, const Condition& condition) {
  double start = infinity;
  for (const Model& model : posterior.draws.models) {
    const Model life = posterior.problem->life(model, condition);
    start = std::min(start,
                     life.support().lower > -infinity ? life.support().lower : life(Function::ppf, epsilon));
  }
  return start;
}

}  // namespace pywb::core
