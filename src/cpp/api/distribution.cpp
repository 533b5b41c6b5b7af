#include "api/access.hpp"
#include "fitting/likelihood.hpp"
#include "models/families/families.hpp"
#include "models/properties/mode.hpp"
#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "numerics/random.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

// Takes the argument of this name out of the list.
std::optional<Argument> take(Arguments& arguments, const std::string& name) {
  const auto found =
      std::find_if(arguments.begin(), arguments.end(), [&](const Argument& one) { return one.name == name; });
  if (found == arguments.end()) return {};
  const Argument taken = *found;
  arguments.erase(found);
  return taken;
}

// The count in the family's structure, which the arguments imply. Those that are no parameters are removed.
std::size_t count_of(const std::string& family, Arguments& arguments, std::size_t parts) {
  if (family == "KOutOfN") {
    const std::optional<Argument> k = take(arguments, "k");
    const double count = k && !k->is_vector ? k->values[0] : 0;
    if (!(count >= 1 && count <= double(parts) && count == std::floor(count)))
      throw std::invalid_argument("KOutOfN needs k, a whole number from 1 to " + std::to_string(parts) + ".");
    return static_cast<std::size_t>(count);
  }
  if (family == "PolyWeibull") {
    for (Argument& argument : arguments) argument.is_vector = true;
    return arguments.empty() ? 1 : arguments[0].values.size();
  }
  if (family != "Weibull") return 0;
  const std::optional<Argument> loc = take(arguments, "loc");
  if (!loc || (!loc->is_vector && loc->values[0] == 0)) return 0;
  arguments.push_back(*loc);
  return 3;
}

template <class Property, class... Settings>
double at_one(const Property& property, const core::Model& model, double in, Settings... settings) {
  double out = 0;
  property(model, settings..., &in, 1, &out);
  return out;
}

}  // namespace

std::vector<std::pair<std::string, double>> Access::flattened(const Arguments& arguments) {
  std::vector<std::pair<std::string, double>> flat;
  for (const Argument& argument : arguments) {
    for (std::size_t i = 0; i < argument.values.size(); ++i)
      flat.emplace_back(argument.is_vector ? core::indexed(argument.name, i) : argument.name,
                        argument.values[i]);
  }
  return flat;
}

std::size_t Access::place_of(const core::Family& family, const std::string& name) {
  std::string names;
  for (std::size_t i = 0; i < family.size(); ++i) {
    if (family.parameters()[i].name == name) return i;
    names += (i ? ", " : "") + family.parameters()[i].name;
  }
  throw std::invalid_argument(family.name() + " has no parameter \"" + name + "\". It has " + names + ".");
}

Distribution compose(const std::string& composition, const std::vector<Distribution>& parts,
                     const Arguments& arguments) {
  core::Families families;
  core::Vector values;
  for (const Distribution& part : parts) {
    families.push_back(Access::model(part).shared_family());
    values.insert(values.end(), part.values().begin(), part.values().end());
  }
  Arguments own = arguments;
  const core::FamilyPtr family =
      core::make_family(composition, count_of(composition, own, parts.size()), families);
  std::vector<bool> given(values.size(), true);
  given.resize(family->size());
  values.resize(family->size());
  for (const auto& [name, value] : Access::flattened(own)) {
    const std::size_t place = Access::place_of(*family, name);
    if (given[place]) throw std::invalid_argument(composition + ": " + name + " is given twice.");
    given[place] = true;
    values[place] = value;
  }
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!given[i]) throw std::invalid_argument(composition + " needs " + family->parameters()[i].name + ".");
  }
  return Access::wrap(core::Model(family, std::move(values)));
}

Distribution distribution(const std::string& family, const Arguments& arguments) {
  return compose(family, {}, arguments);
}

Distribution::Distribution(const State& state) : state_(std::make_shared<State>(state)) {}

const std::string& Distribution::family() const { return state_->model.family().name(); }
const std::vector<double>& Distribution::values() const { return state_->model.values(); }

std::vector<std::string> Distribution::names() const {
  std::vector<std::string> names;
  for (const core::Parameter& parameter : state_->model.family().parameters())
    names.push_back(parameter.name);
  return names;
}

double Distribution::value(const std::string& name) const {
  return values()[Access::place_of(state_->model.family(), name)];
}

Distribution Distribution::with_values(const std::vector<double>& values) const {
  return Access::wrap(core::Model(state_->model.shared_family(), values));
}

void Distribution::evaluate(Function function, const double* in, std::size_t n, double* out,
                            int workers) const {
  state_->model.evaluate(function, in, n, out, workers);
}

double Distribution::evaluate(Function function, double in) const { return state_->model(function, in); }

std::pair<double, double> Distribution::support() const {
  return {state_->model.support().lower, state_->model.support().upper};
}

std::vector<double> Distribution::rvs(std::size_t size, std::uint64_t seed) const {
  core::Random random(seed, 0);
  std::vector<double> draws(size);
  for (double& draw : draws) draw = random.exponential();
  state_->model.sample(draws.data(), size);
  return draws;
}

double Distribution::moment(double k) const { return core::moment(state_->model, k); }
double Distribution::mode() const { return core::mode_of(state_->model); }
double Distribution::var() const { return core::variance(state_->model); }
double Distribution::std() const { return core::standard_deviation(state_->model); }
double Distribution::skewness() const { return core::skewness(state_->model); }
double Distribution::kurtosis() const { return core::kurtosis(state_->model); }
double Distribution::entropy(double order) const { return core::entropy(state_->model, order); }
std::vector<double> Distribution::hazard_turns() const { return core::hazard_turns(state_->model); }
double Distribution::mgf(double s) const { return at_one(core::mgf, state_->model, s); }

double Distribution::partial_moment(double k, double t) const {
  return at_one(core::partial_moment, state_->model, t, k);
}

double Distribution::mean_residual_life(double t) const {
  return at_one(core::mean_residual_life, state_->model, t);
}

double Distribution::loglik(const LifeData& data, int workers) const {
  return core::loglik(state_->model, Access::rows(data), workers);
}

Derivatives Distribution::derivatives(const LifeData& data, int workers) const {
  const core::Derivatives found = core::derivatives(state_->model, Access::rows(data), workers);
  return {found.loglik, found.score, found.information.cells()};
}

}  // namespace pywb
