#include "fitting/priors.hpp"

#include <algorithm>

#include "fitting/catalogue.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// The names by which a parameter can be called, the closest first.
std::vector<std::string> names_for(const std::string& parameter) {
  const bool is_indexed = !parameter.empty() && parameter.back() == ']';
  const std::string stem = is_indexed ? parameter.substr(0, parameter.rfind('[')) : parameter;
  const bool is_of_a_part = stem.rfind("parts[", 0) == 0 || stem.rfind("base.", 0) == 0;
  return {parameter, stem, is_of_a_part ? stem.substr(stem.rfind('.') + 1) : stem};
}

// With no exponent for sizes that people write out.
std::string in_three_digits(double value) {
  if (!(std::abs(value) > 999 && std::abs(value) < 1e8)) return rounded_text(value, 3);
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) - 2);
  return rounded_text(std::round(value / unit) * unit, 9);
}

}  // namespace

std::string LifePrior::name() const { return "B" + rounded_text(100 * share, 10); }

const Model* Priors::find(const std::string& parameter) const {
  for (const std::string& name : names_for(parameter)) {
    for (const auto& [own, prior] : of_parameters) {
      if (own == name) return &prior;
    }
  }
  return nullptr;
}

bool Priors::name_single_modes() const {
  return std::any_of(of_parameters.begin(), of_parameters.end(),
                     [](const auto& prior) { return prior.first.find('[') != std::string::npos; });
}

void Priors::require_among(const std::vector<std::string>& parameters) const {
  for (const auto& prior : of_parameters) {
    const auto is_used = [&](const std::string& parameter) { return find(parameter) == &prior.second; };
    if (std::any_of(parameters.begin(), parameters.end(), is_used)) continue;
    throw std::invalid_argument("there is a prior for " + in_quotes(prior.first) +
                                ", but no parameter is left for it. Those that can have one are " +
                                listed(parameters) + ". A B-life is named like B10.");
  }
}

PriorInUse described(std::string name, const std::string& kind, bool is_default,
                     const std::function<double(double)>& quantile) {
  const double z = normal_deviate(0.005), first = quantile(-z), last = quantile(z);
  PriorInUse prior{std::move(name),
                   kind + ", with 99% between " + in_three_digits(std::min(first, last)) + " and " +
                       in_three_digits(std::max(first, last)),
                   is_default};
  for (double deviate = -prior_reach; deviate <= prior_reach; deviate += prior_step)
    prior.quantiles.push_back(quantile(deviate));
  std::sort(prior.quantiles.begin(), prior.quantiles.end());
  return prior;
}

PriorInUse described(std::string name, const Model& given) {
  return described(std::move(name), model_name(given.family().name()), false,
                   [&](double z) { return given(Function::ppf, normal_cdf(z)); });
}

PriorInUse usual_shape_prior(std::string name) {
  return described(std::move(name), "lognormal", true,
                   [](double z) { return std::exp(usual_log_shape + usual_log_shape_spread * z); });
}

void add_density_of_logs(const Model& prior, const double* logs, std::size_t count, double* sums) {
  Vector values(count), densities(count);
  simd::kernels().exp(logs, count, values.data());
  prior.evaluate(Function::logpdf, values.data(), count, densities.data(), 1);
  for (std::size_t k = 0; k < count; ++k) sums[k] += densities[k] + logs[k];
}

}  // namespace pywb::core
