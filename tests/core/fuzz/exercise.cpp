#include "exercise.hpp"

#include <algorithm>
#include <array>

#include "analyses.hpp"

namespace {

using pywb::Distribution;

// Compositions stay this shallow so that a slow input is a fault, and not merely a large problem.
constexpr std::size_t most_levels = 2;

struct Kind {
  const char* name;
  std::vector<const char*> parameters;
  std::size_t parts = 0;
};

// Saved inputs choose from this by place, so a new kind goes at the end.
const std::vector<Kind> kinds = {
    {"BurrXII", {"shape", "scale", "k"}},
    {"GeneralizedWeibull", {"shape", "scale", "lam"}},
    {"LogLogistic", {"shape", "scale"}},
    {"WeibullGamma", {"shape", "xi", "delta", "gamma"}},
    {"WeibullUniform", {"shape", "xi", "delta"}},
    {"DoubleWeibull", {"shape", "scale", "loc"}},
    {"FreimerWeibull", {"d"}},
    {"Gumbel", {"loc", "scale"}},
    {"InverseWeibull", {"shape", "scale"}},
    {"Kies", {"lam", "beta", "lower", "upper"}},
    {"LogWeibull", {"loc", "scale"}},
    {"MudholkarKollia", {"c", "lam"}},
    {"Phani", {"lam", "beta1", "beta2", "lower", "upper"}},
    {"ReflectedWeibull", {"shape", "scale", "loc"}},
    {"Gamma", {"shape", "scale"}},
    {"GeneralizedGamma", {"shape", "scale", "k"}},
    {"Lognormal", {"mu", "sigma"}},
    {"NoncentralGeneralizedGamma", {"shape", "scale", "k", "lam"}},
    {"PseudoWeibull", {"shape", "scale"}},
    {"BetaModifiedWeibull", {"alpha", "gamma", "lam", "a", "b"}},
    {"ExponentialWeibull", {"shape", "scale", "onset"}},
    {"ExponentiatedFlexibleWeibullExtension", {"alpha", "beta", "power"}},
    {"ExponentiatedWeibullExtension", {"alpha", "beta", "lam", "gamma"}},
    {"FlexibleWeibull", {"alpha", "gamma", "beta", "theta"}},
    {"FlexibleWeibullExtension", {"alpha", "beta"}},
    {"GeneralizedModifiedWeibull", {"a", "b", "lam", "power"}},
    {"KumaraswamyModifiedWeibull", {"alpha", "gamma", "lam", "a", "b"}},
    {"ModifiedWeibull", {"a", "b", "lam"}},
    {"NewModifiedWeibull", {"alpha", "theta", "beta", "gamma", "lam"}},
    {"SlymenLachenbruch", {"alpha", "beta", "nu"}},
    {"WeibullExtension", {"alpha", "beta", "lam"}},
    {"PolyWeibull", {"shape", "scale"}},
    {"BetaWeibull", {"shape", "scale", "a", "b"}},
    {"ExponentiatedWeibull", {"shape", "scale", "power"}},
    {"KumaraswamyWeibull", {"shape", "scale", "a", "b"}},
    {"MarshallOlkinWeibull", {"shape", "scale", "tilt"}},
    {"OddWeibull", {"shape", "scale", "power"}},
    {"TransmutedWeibull", {"shape", "scale", "lam"}},
    {"Exponential", {"scale"}},
    {"Weibull", {"shape", "scale", "loc"}},
    {"ExponentiatedGeneralizedWeightedWeibull", {"alpha", "gamma", "lam", "a", "b"}},
    {"ExponentiatedWeightedWeibull", {"alpha", "gamma", "lam", "beta"}},
    {"GeometricWeightedWeibull", {"alpha", "gamma", "lam", "theta"}},
    {"WeightedWeibull", {"alpha", "gamma", "lam"}},
    {"KOutOfN", {"k"}, 2},
    {"Mixture", {"weights"}, 2},
    {"Parallel", {}, 2},
    {"Series", {}, 2},
    {"BetaGenerated", {"a", "b"}, 1},
    {"Exponentiated", {"power"}, 1},
    {"Kumaraswamy", {"a", "b"}, 1},
    {"LimitedFailure", {"fraction"}, 1},
    {"MarshallOlkin", {"tilt"}, 1},
    {"Odd", {"power"}, 1},
    {"ProportionalHazards", {"ratio"}, 1},
    {"Scaled", {"factor"}, 1},
    {"Shifted", {"loc"}, 1},
    {"Transmuted", {"lam"}, 1},
    {"Truncated", {"lower", "upper"}, 1},
    {"ZeroInflated", {"fraction"}, 1},
    {"Weibull", {"shape", "scale"}},
    {"Piecewise", {"knots"}, 2},
    {"WeibullI", {"scale", "beta"}},
    {"WeibullII", {"alpha", "beta"}},
    {"WeibullIII", {"d", "beta"}},
    {"Sum", {}, 2},
    {"ExtendedGeneralizedGamma", {"mu", "sigma", "q"}},
    {"Normal", {"mu", "sigma"}},
};
constexpr std::size_t weibull_kind = 60;

Distribution read_distribution(Reader& in, std::size_t level = 0) {
  const std::size_t place = in.below(128);
  const bool allowed = place < kinds.size() && (kinds[place].parts == 0 || level < most_levels);
  const Kind& kind = kinds[allowed ? place : weibull_kind];
  const std::string name = kind.name;
  in.has_sum = in.has_sum || name == "Sum";
  std::vector<Distribution> parts;
  for (std::size_t i = 0; i < kind.parts; ++i) parts.push_back(read_distribution(in, level + kind.parts));
  const std::size_t modes = name == "PolyWeibull" ? 1 + in.below(4) : 0;
  pywb::Arguments arguments;
  for (const std::string parameter : kind.parameters) {
    Numbers values(std::max<std::size_t>(modes, 1));
    for (double& value : values) value = in.number();
    if (parameter == "weights") values.push_back(1 - values[0]);
    if (modes || parameter == "weights" || parameter == "knots")
      arguments.emplace_back(parameter, values);
    else
      arguments.emplace_back(parameter, values[0]);
  }
  const Distribution made = pywb::compose(name, parts, arguments);
  trace(name, made.values());
  return made;
}

void functions(const Distribution& d, double x) {
  trace("functions at", {x});
  for (int i = 0; i <= static_cast<int>(pywb::Function::isf); ++i)
    d.evaluate(static_cast<pywb::Function>(i), x);
  require(!(d.cdf(x) < 0 || d.cdf(x) > 1 || d.sf(x) < 0 || d.sf(x) > 1), "a probability is outside [0, 1]");
  require(!(d.pdf(x) < 0 || d.hazard(x) < 0), "a rate is negative");
  d.rvs(3, 0);
}

void property(const Distribution& d, std::size_t which, double x) {
  trace("property", {double(which), x});
  if (which == 0) d.moment(x);
  if (which == 1) require(!(d.var() < 0), "the variance is negative");
  if (which == 2) d.skewness(), d.kurtosis();
  if (which == 3) d.partial_moment(1, x);
  if (which == 4) d.mean_residual_life(x);
  if (which == 5) require(!(d.mgf(x) < 0), "the generating function is negative");
  if (which == 6) d.entropy(x);
  if (which == 6 && x > 1) d.hazard_turns();
}

void limits(const pywb::Fit& fit, Reader& in) {
  trace("fitted", fit.dist().values());
  require(std::isfinite(fit.loglik()), "a fit's log-likelihood is not finite");
  require(fit.status() == pywb::Status::converged || !fit.notes().empty(), "a status has no note");
  const std::size_t which = in.below(8);
  const pywb::LimitOptions options{
      0.9, std::array{pywb::Method::wald, pywb::Method::profile, pywb::Method::calibrated}[in.below(3)]};
  const double x = in.number();
  trace("limits", {double(which), double(options.method), x});
  if (which == 1) fit.ci(fit.dist().names()[0], options);
  if (which == 2) fit.quantile(x, options);
  if (which == 3) fit.reliability(x, options);
  if (which == 4) fit.hazard(x, options);
}

void request(Reader& in) {
  // Saved inputs choose by the remainder of their first byte, so later tasks take bytes that none of them
  // has.
  const std::size_t first = in.below(256), task = first % 6;
  if (first >= 244) return first < 252 ? study(in) : from_c(in);
  if (task == 5) return analysis(in);
  pywb::FitOptions options;
  options.workers = 1;
  if (task == 0) {
    static const std::vector<std::string> names = pywb::model_names();
    const std::string& name = names[in.below(names.size())];
    if (in.below(8) == 1) options.max_shape = in.number();
    trace("fit " + name, {options.max_shape});
    return limits(pywb::fit(read_data(in), name, options), in);
  }
  const Distribution d = read_distribution(in);
  if (task == 1) return functions(d, in.number());
  if (task == 2) {
    const std::size_t which = in.below(7);
    return property(d, which, in.number());
  }
  const pywb::LifeData data = read_data(in);
  if (task == 3) return require(!std::isnan(d.derivatives(data, 1).loglik), "a log-likelihood is NaN");
  if (in.has_sum && !is_slow_run()) return;
  // One parameter is held, or none. In a Sum, all but two are.
  const std::size_t chosen = in.below(16), size = d.values().size();
  for (std::size_t i = 0; i < size; ++i) {
    if (in.has_sum ? (i + chosen) % size >= 2 : i == chosen) {
      options.fixed.emplace_back(d.names()[i], d.values()[i]);
      trace("holding " + d.names()[i]);
    }
  }
  trace("fit");
  limits(pywb::fit(data, d, options), in);
}

}  // namespace

void exercise(const std::uint8_t* bytes, std::size_t size) {
  Reader in(bytes, size);
  try {
    request(in);
  } catch (const std::invalid_argument& error) {
    trace(error.what());
  } catch (const pywb::NoMaximumError& error) {
    trace(error.what());
  } catch (const pywb::ConvergenceError& error) {
    trace(error.what());
  }
}
