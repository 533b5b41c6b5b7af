#include "inference/posterior/chains.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// Each step has enough candidates for about this many to be effective, up to the most.
constexpr double effective_candidates = 2.5, most_candidates = 12;
// A form is proposed at least this often, unless its probability is negligible.
constexpr double least_chance = 0.03, negligible = 1e-7;

std::size_t pick(const Vector& weights, double uniform) {
  double left = uniform * std::accumulate(weights.begin(), weights.end(), 0.0);
  std::size_t chosen = 0;
  for (std::size_t k = 0; k < weights.size() && left > 0; ++k) {
    if (weights[k] > 0) chosen = k;
    left -= weights[k];
  }
  return chosen;
}

}  // namespace

Chains::Chains(const std::vector<CountPosterior>& forms, Random& random, double efficiency,
               bool with_local_moves)
    : forms_(forms),
      random_(random),
      candidates_(std::size_t(std::min(std::ceil(effective_candidates / efficiency), most_candidates))),
      with_local_moves_(with_local_moves),
      chances_(probabilities_of(forms)),
      log_sums_(forms.size(), -infinity),
      drawn_(forms.size()),
      states_(chain_count, {0, {}, -infinity, -infinity}) {
  for (double& chance : chances_) chance = chance > negligible ? std::max(chance, least_chance) : 0;
  const double total = std::accumulate(chances_.begin(), chances_.end(), 0.0);
  for (double& chance : chances_) chance /= total;
}

Chains::Candidates Chains::evaluated(std::size_t form, Points points) const {
  const ImportanceSampler& sampler = forms_[form].sampler;
  Vector log_density = sampler.space().log_posterior(points),
         log_weight = sampler.proposal().log_density(points);
  const double offset = forms_[form].log_prior - std::log(chances_[form]);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double ratio = log_density[k] - log_weight[k];
    log_weight[k] = std::isfinite(ratio) ? offset + ratio : -infinity;
  }
  return {std::move(points), std::move(log_density), std::move(log_weight)};
}

void Chains::run(std::size_t steps, std::size_t thinning, std::vector<std::vector<ChainState>>& kept) {
  std::vector<std::size_t> form_of(steps * chain_count * candidates_), counts(forms_.size());
  for (std::size_t& form : form_of)
    ++counts[form = forms_.size() > 1 ? pick(chances_, random_.uniform()) : 0];
  std::vector<Candidates> pools;
  for (std::size_t j = 0; j < forms_.size(); ++j) {
    const Vector& logs =
        pools.emplace_back(evaluated(j, forms_[j].sampler.proposal().draw(random_, counts[j]))).log_weight;
    drawn_[j] += double(counts[j]);
    const double highest = logs.empty() ? -infinity : *std::max_element(logs.begin(), logs.end());
    if (highest == -infinity) continue;
    double sum = 0;
    for (double log_weight : logs) sum += std::exp(log_weight - highest);
    log_sums_[j] = log_add(log_sums_[j], highest + std::log(sum));
  }

  auto next_form = form_of.begin();
  std::vector<std::size_t> places(candidates_);
  Vector weights(candidates_ + 1);
  for (std::size_t step = 1; step <= steps; ++step) {
    for (ChainState& state : states_) {
      weights.back() = state.log_weight;
      for (std::size_t c = 0; c < candidates_; ++c) {
        Candidates& pool = pools[next_form[std::ptrdiff_t(c)]];
        places[c] = pool.used++;
        weights[c] = pool.log_weight[places[c]];
      }
      const double highest = *std::max_element(weights.begin(), weights.end());
      for (double& weight : weights) weight = std::exp(weight - highest);
      if (const std::size_t c = pick(weights, random_.uniform()); c < candidates_ && highest > -infinity) {
        const std::size_t form = next_form[std::ptrdiff_t(c)];
        const Candidates& pool = pools[form];
        state = {form, pool.points[places[c]], pool.log_density[places[c]], pool.log_weight[places[c]]};
      }
      next_form += std::ptrdiff_t(candidates_);
    }
    if (with_local_moves_) move_locally();
    for (std::size_t c = 0; c < chain_count && step % thinning == 0; ++c) kept[c].push_back(states_[c]);
  }
}

void Chains::move_locally() {
  for (std::size_t j = 0; j < forms_.size(); ++j) {
    std::vector<ChainState*> moving;
    for (ChainState& state : states_) {
      if (state.form == j && !state.point.empty()) moving.push_back(&state);
    }
    if (moving.empty()) continue;
    Points points = forms_[j].sampler.proposal().draw_steps(random_, moving.size());
    const double size = 2 / std::sqrt(double(points.dimension()));  // Near the best for a normal posterior.
    for (std::size_t i = 0; i < points.dimension(); ++i) {
      for (std::size_t k = 0; k < moving.size(); ++k)
        points.column(i)[k] = moving[k]->point[i] + size * points.column(i)[k];
    }
    const Candidates tried = evaluated(j, std::move(points));
    for (std::size_t k = 0; k < moving.size(); ++k) {
      if (tried.log_density[k] - moving[k]->log_density > -random_.exponential())
        *moving[k] = {j, tried.points[k], tried.log_density[k], tried.log_weight[k]};
    }
  }
}

Vector Chains::log_weights() const {
  constexpr double enough_candidates = 100;
  Vector all;
  for (std::size_t j = 0; j < forms_.size(); ++j)
    all.push_back(drawn_[j] < enough_candidates ? forms_[j].log_weight
                                                : log_sums_[j] + std::log(chances_[j] / drawn_[j]));
  return all;
}

}  // namespace pywb::core
