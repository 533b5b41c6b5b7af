#include "inference/posterior/posterior.hpp"

#include <algorithm>
#include <numeric>

#include "fitting/mode_rule.hpp"
#include "inference/posterior/chains.hpp"
#include "inference/posterior/diagnostics.hpp"
#include "inference/posterior/general_space.hpp"
#include "inference/posterior/spikes.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t fewest_draws = 100, most_draws = 1000000;
const Vector usual_mode_weights{0.4, 0.3, 0.2, 0.1};

// A proposal is adapted until this share of its draws is effective, or the rounds run out.
constexpr double good_efficiency = 0.65;
constexpr std::size_t draws_in_a_round_for_each_coordinate = 250;
constexpr int rounds_for_each_pass = 5;
// Below this share, the chains also make local moves.
constexpr double poor_efficiency = 0.15;
// Each further pass adapts again, and keeps half as many of twice as many steps.
constexpr int most_passes = 4;
constexpr std::size_t warm_up_steps = 25, draws_in_a_batch = 250;
// The usual standards. The effective size is asked of fewer draws in proportion.
constexpr double good_rhat = 1.01, good_ess = 400, good_ess_share = 0.25;

std::optional<Fit> estimate_of(const Problem& problem, int workers) {
  try {
    return problem.fit(workers);
  } catch (const NoMaximumError&) {
    return {};
  } catch (const ConvergenceError&) {
    return {};
  }
}

// Along a coordinate with a flat prior, the likelihood must keep falling far out on both sides.
void require_proper(const ParameterSpace& space, const Vector& start, const Problem& problem) {
  constexpr double near = 25, far = 35, least_fall = 0.5;
  for (const PriorInUse& prior : space.priors()) {
    for (double side : {-1.0, 1.0}) {
      if (!prior.flat_coordinate) continue;
      Points points(start.size(), 2);
      points.set(0, start);
      points.set(1, start);
      points.column(*prior.flat_coordinate)[0] += side * near;
      points.column(*prior.flat_coordinate)[1] += side * far;
      const Vector there = space.log_posterior(points);
      if (!(there[1] > there[0] - least_fall)) continue;
      const bool takes_life = !problem.regressors() && !problem.fitter().by_causes;
      throw NoMaximumError("the posterior would be improper, because the data do not bound " + prior.name +
                           " on both sides, and its default prior is flat. Give a prior for " + prior.name +
                           (takes_life ? ", or for a B-life such as B10." : "."));
    }
  }
}

// A poly-Weibull or a mixture whose parameters are spread over their priors, as a start that those allow.
Model at_priors(const Problem& problem, const Priors& priors, std::size_t modes) {
  const Model rough = problem.rough_fit(modes).model;
  const Family& family = rough.family();
  Vector values = rough.values();
  for (const char* name : {"shape", "scale"}) {
    double mode = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Model* const prior = priors.find(family.parameters()[i].name);
      if (!prior || prior != priors.find(name)) continue;
      const Support support = prior->support();
      const double before = support.lower < 0 ? (*prior)(Function::cdf, 0) : 0;
      values[i] = (*prior)(Function::ppf, before + (1 - before) * ++mode / double(modes + 1));
    }
  }
  if (!priors.of_life) return Model(rough.shared_family(), values);
  const double life = Model(rough.shared_family(), values)(Function::ppf, priors.of_life->share);
  const double wanted = priors.of_life->distribution(Function::ppf, 0.5);
  return Model(rough.shared_family(), rescaled(family, values, wanted > 0 ? log_ratio(wanted, life) : 0));
}

Vector mode_prior_of(const Problem& problem, const PosteriorOptions& options) {
  const Fitter& fitter = problem.fitter();
  const std::size_t given = fitter.by_modes ? fitter.options.modes : fitter.family->weibull_modes();
  Vector weights = options.mode_weights;
  if (weights.empty()) weights = given ? Vector(given) : usual_mode_weights;
  if (given && options.mode_weights.empty()) weights.back() = 1;
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (weights.size() > max_modes || !(total > 0 && total < infinity) ||
      *std::min_element(weights.begin(), weights.end()) < 0) {
    throw std::invalid_argument(
        "the weights of the numbers of modes must be finite and not negative, for at most " +
        std::to_string(max_modes) + " modes, and one must be positive.");
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

// The forms of the model that have a peak. This also fills in the account of the priors.
std::vector<CountPosterior> forms_of(Posterior& posterior, const Priors& priors,
                                     const PosteriorOptions& options) {
  const LifeData& data = *posterior.problem->data().rows;
  // Without failures, a default prior that is centred on the oldest age would be all that the answer rests
  // on.
  const bool has_own_scale =
      priors.of_life ||
      std::any_of(priors.of_parameters.begin(), priors.of_parameters.end(),
                  [](const auto& prior) { return prior.first.find("shape") == std::string::npos; });
  if (data.failures() == 0 && !has_own_scale) {
    throw NoMaximumError(
        "the posterior would be improper, because no unit failed and so the data set no upper bound on life. "
        "Give a prior for the scale, or for a B-life such as B10.");
  }
  const std::optional<Fit> estimate = estimate_of(*posterior.problem, options.workers);
  const WithoutSpikes smooth = without_spikes(posterior.problem, estimate ? &*estimate : nullptr, priors);
  posterior.remarks = smooth.remarks;
  const Problem& problem = *smooth.problem;
  const ModeSpaces spaces = priors.name_single_modes() ? ModeSpaces() : problem.mode_spaces(&priors);
  if (spaces) {
    posterior.mode_prior = mode_prior_of(problem, options);
    const std::shared_ptr<const ModeSpace> one = spaces(1);
    require_proper(*one, one->point(at_priors(problem, priors, 1).values()), problem);
    posterior.priors = spaces(posterior.mode_prior.size())->priors();
    std::vector<Model> starts;
    if (estimate) starts.push_back(estimate->model);
    for (std::size_t modes = 1; modes <= posterior.mode_prior.size(); ++modes) {
      if (!priors.of_parameters.empty() || priors.of_life)
        starts.push_back(at_priors(problem, priors, modes));
    }
    return count_posteriors(spaces, posterior.mode_prior, starts);
  }
  const Fitter& fitter = problem.fitter();
  if (!options.mode_weights.empty() || (fitter.by_modes && !fitter.by_causes && fitter.options.modes == 0))
    throw std::invalid_argument("a prior names a single mode, so modes must say how many there are.");
  const auto [space, starts] = general_space(smooth.problem, priors, estimate, options.workers);
  for (const Vector& start : starts) require_proper(*space, start, problem);
  posterior.priors = space->priors();
  const std::vector<Peak> peaks = find_peaks(*space, starts);
  if (peaks.empty()) return {};
  return {{0, ImportanceSampler(space, peaks), 0, peaks[0].log_mass}};
}

// Returns the share of the draws that were effective in the last round, over all the forms.
double adapt(std::vector<CountPosterior>& forms, Random& random, std::size_t effort) {
  constexpr double negligible = 1e-9;
  Vector efficiencies(forms.size());
  for (int round = 0; round < rounds_for_each_pass; ++round) {
    const Vector probabilities = probabilities_of(forms);
    for (std::size_t j = 0; j < forms.size(); ++j) {
      if (efficiencies[j] > good_efficiency || (round > 0 && !(probabilities[j] > negligible))) continue;
      const std::size_t count =
          effort * draws_in_a_round_for_each_coordinate * (forms[j].sampler.space().widths().size() + 1);
      const WeightedPoints sample = sample_count(forms[j], random, count);
      forms[j].sampler.adapt(sample);
      efficiencies[j] = sample.effective / double(count);
    }
  }
  const Vector probabilities = probabilities_of(forms);
  double waste = 0;
  for (std::size_t j = 0; j < forms.size(); ++j)
    waste += efficiencies[j] > 0 ? probabilities[j] / efficiencies[j] : 0;
  return waste > 0 ? 1 / waste : 0;
}

[[noreturn]] void refuse_conflict() {
  throw NoMaximumError(
      "no values were found that both the priors and the data allow. Check that each prior is in the data's "
      "unit of time, and widen any that has bounds.");
}

void run_chains(Posterior& posterior, const std::vector<CountPosterior>& forms, Chains& chains,
                std::size_t length, std::size_t thinning, const Batcher& batcher) {
  std::vector<std::vector<ChainState>> kept(chain_count);
  chains.run(warm_up_steps * thinning, warm_up_steps * thinning + 1, kept);
  const auto work = [&](std::size_t first, std::size_t count) {
    for (std::size_t batch = first; batch < first + count; ++batch) {
      check_interrupt();
      chains.run(std::min(draws_in_a_batch, length - batch * draws_in_a_batch) * thinning, thinning, kept);
    }
  };
  const std::size_t batches = (length + draws_in_a_batch - 1) / draws_in_a_batch;
  if (batcher) {
    batcher(batches, work);
  } else {
    work(0, batches);
  }
  Draws& draws = posterior.draws = {};
  for (const std::vector<ChainState>& chain : kept) {
    for (const ChainState& state : chain) {
      if (state.point.empty()) refuse_conflict();
      check_interrupt_at(64 * draws.models.size() + 63);
      const ParameterSpace& space = forms[state.form].sampler.space();
      draws.models.emplace_back(space.family(), space.values(state.point));
    }
  }
  draws.weights.assign(draws.models.size(), 1);
}

// The parameters. If their number varies, then that number and the cumulative hazard early and late in life.
std::vector<Vector> watched(const Draws& draws) {
  const std::size_t size = draws.models[0].values().size();
  const bool varies = std::any_of(draws.models.begin(), draws.models.end(),
                                  [&](const Model& model) { return model.values().size() != size; });
  std::vector<Vector> series(varies ? 3 : size);
  const double ages[] = {varies ? draws.models[0](Function::ppf, 0.1) : 0,
                         varies ? draws.models[0](Function::ppf, 0.6) : 0};
  for (const Model& model : draws.models) {
    Vector values = model.values();
    if (varies) {
      values = {double(values.size()), 0, 0};
      model.evaluate(Function::cumhazard, ages, 2, &values[1]);
    }
    for (std::size_t i = 0; i < series.size(); ++i) series[i].push_back(values[i]);
  }
  return series;
}

void set_mode_probabilities(Posterior& posterior, std::vector<CountPosterior>& forms, const Chains& chains) {
  const Vector log_weights = chains.log_weights();
  for (std::size_t j = 0; j < forms.size(); ++j) forms[j].log_weight = log_weights[j];
  const Vector probabilities = probabilities_of(forms);
  posterior.mode_probabilities.assign(posterior.mode_prior.size(), 0);
  for (std::size_t j = 0; j < forms.size() && !posterior.mode_prior.empty(); ++j)
    posterior.mode_probabilities[forms[j].modes - 1] = probabilities[j];
}

}  // namespace

ProblemPtr as_sampled(const ProblemPtr& problem) {
  const std::optional<Fit> estimate = estimate_of(*problem, all_workers);
  return without_spikes(problem, estimate ? &*estimate : nullptr).problem;
}

Posterior sample_posterior(const ProblemPtr& problem, const Priors& priors, const PosteriorOptions& options,
                           const Batcher& batcher) {
  if (options.draws < fewest_draws || options.draws > most_draws) {
    throw std::invalid_argument("draws is " + grouped_digits(options.draws) + ", but it must be from " +
                                grouped_digits(fewest_draws) + " to " + grouped_digits(most_draws) + ".");
  }
  Posterior posterior{problem};
  std::vector<CountPosterior> forms = forms_of(posterior, priors, options);
  if (forms.empty()) refuse_conflict();
  Random random(options.seed, 0);
  const std::size_t length = (options.draws + chain_count - 1) / chain_count;
  const double size = double(length * chain_count);
  // With few draws, R-hat strays from 1 by chance alone.
  const double most_rhat = std::max(good_rhat, 1 + 20 / size);
  for (int pass = 0; pass < most_passes; ++pass) {
    const std::size_t thinning = std::size_t{1} << pass;
    const double efficiency = adapt(forms, random, std::size_t(pass) + 1);
    if (!(efficiency > 0)) refuse_conflict();
    Chains chains(forms, random, efficiency, pass > 0 || efficiency < poor_efficiency);
    run_chains(posterior, forms, chains, length, thinning, batcher);
    set_mode_probabilities(posterior, forms, chains);
    const Convergence convergence = convergence_of(watched(posterior.draws), chain_count);
    posterior.rhat = convergence.rhat;
    posterior.ess = convergence.ess;
    if (posterior.rhat < most_rhat && posterior.ess >= good_ess_share * size) break;
  }
  if (!(posterior.rhat < most_rhat && posterior.ess >= std::min(good_ess, good_ess_share * size))) {
    posterior.warnings.push_back(Remark::caution(
        "not_converged",
        "the sampler has not converged: R-hat is " + rounded_text(posterior.rhat, 4) +
            " and the effective sample size is " + rounded_text(posterior.ess, 3) +
            ", so the limits may be wrong. Give tighter priors, a simpler model or more draws."));
  }
  return posterior;
}

}  // namespace pywb::core
