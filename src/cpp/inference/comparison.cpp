#include "inference/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// Two searches that end at the same maximum agree to well within these.
constexpr double same_criterion = 1e-6, same_probability = 1e-4;

double value_of(const Fit& fit, Criterion criterion) {
  if (criterion == Criterion::aic) return fit.aic();
  if (criterion == Criterion::aicc) return fit.aicc();
  return criterion == Criterion::bic ? fit.bic() : fit.hqic();
}

bool has_edge(const Fit& fit) {
  return std::count(fit.states.begin(), fit.states.end(), ParameterState::on_edge) > 0;
}

// The same distribution, with as many parameters. A family whose estimate is on an edge still counts all of
// its parameters, so it stays a model of its own.
bool is_same_model(const Fit& first, const Fit& second) {
  if (first.free.size() != second.free.size() || has_edge(first) || has_edge(second)) return false;
  if (!(std::abs(first.loglik - second.loglik) < same_criterion + 1e-12 * std::abs(first.loglik)))
    return false;
  for (double p : {0.01, 0.1, 0.5, 0.9, 0.99}) {
    const double age = first.model(Function::ppf, p);
    if (!(std::abs(first.model(Function::cdf, age) - second.model(Function::cdf, age)) < same_probability))
      return false;
  }
  return true;
}

}  // namespace

std::optional<std::string> failure_of(const std::function<void()>& work,
                                      const std::function<std::size_t(std::size_t)>& renumber) {
  try {
    work();
    return {};
  } catch (const NoMaximumError& error) {
    return error.what();
  } catch (const DataError& error) {
    if (!renumber || error.row < 0) return error.what();
    return DataError(renumber(static_cast<std::size_t>(error.row)), error.cause).what();
  } catch (const ConvergenceError& error) {
    return error.what();
  }
}

void require_rankable(const std::vector<Fitter>& fitters) {
  if (fitters.empty()) throw std::invalid_argument("models is empty, but there must be at least one.");
  std::string discrete, continuous;
  for (const Fitter& fitter : fitters) {
    if (fitter.family->traits().discrete) discrete = fitter.name;
    if (!fitter.family->traits().discrete) continuous = fitter.name;
  }
  if (!discrete.empty() && !continuous.empty()) {
    throw std::invalid_argument(discrete + " is discrete and " + continuous +
                                " is continuous. One likelihood is a probability and the other a density, so "
                                "they cannot be ranked. Compare each kind by itself.");
  }
  if (std::any_of(fitters.begin(), fitters.end(), [](const Fitter& fitter) { return fitter.by_causes; }))
    throw std::invalid_argument(
        "the likelihood of competing-risks includes the causes, so it cannot be ranked with the others. Fit "
        "it alone.");
}

std::vector<Attempt> attempt_all(const std::vector<Fitter>& fitters,
                                 const std::shared_ptr<const LifeData>& rows, int workers) {
  std::vector<Attempt> all(fitters.size());
  parallel_for(fitters.size(), workers, 1, [&](std::size_t k) {
    all[k].reason =
        failure_of([&] { all[k].fitted = solve(life_problem(fitters[k], rows), workers); }).value_or("");
  });
  return all;
}

std::vector<std::size_t> ranked_order(const std::vector<const Fit*>& fits, Criterion criterion) {
  // A fit that was reduced ties with the simpler model, which then goes first.
  const auto key = [&](std::size_t k) {
    const Fit& fit = *fits[k];
    return std::tuple(fit.status == Status::bounded, std::round(value_of(fit, criterion) / same_criterion),
                      fit.free.size(), fit.status != Status::converged);
  };
  std::vector<std::size_t> order(fits.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  return order;
}

std::vector<Standing> standings(const std::vector<const Fit*>& fits, Criterion criterion) {
  std::vector<Standing> all(fits.size(), {not_a_number, not_a_number});
  double total = 0;
  for (std::size_t k = 0; k < fits.size() && fits[k]->status != Status::bounded; ++k) {
    all[k].difference = std::max(value_of(*fits[k], criterion) - value_of(*fits[0], criterion), 0.0);
    if (std::isnan(all[k].difference)) continue;
    for (std::size_t earlier = 0; earlier < k && !all[k].repeats; ++earlier) {
      if (is_same_model(*fits[earlier], *fits[k])) all[k].repeats = earlier;
    }
    all[k].weight = all[k].repeats ? 0 : std::exp(-all[k].difference / 2);
    total += all[k].weight;
  }
  for (Standing& standing : all) standing.weight /= total;
  return all;
}

}  // namespace pywb::core
