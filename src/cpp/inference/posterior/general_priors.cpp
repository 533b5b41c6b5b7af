#include "inference/posterior/general_priors.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/text.hpp"

namespace pywb::core {

GeneralPriors::GeneralPriors(const Problem& problem, const GeneralCoordinates& coordinates, Model centre,
                             Priors priors)
    : problem_(problem), space_(coordinates), centre_(std::move(centre)), priors_(std::move(priors)) {
  std::vector<std::string> names;
  for (std::size_t a = 0; a < space_.axes.size(); ++a) {
    names.push_back(name_of(a));
    given_.push_back(priors_.find(names.back()));
  }
  priors_.require_among(names);
  if (!priors_.of_life) return;
  const std::string subject = "there is a prior for " + priors_.of_life->name();
  if (problem_.regressors() || (space_.weibull_modes > 1))
    throw std::invalid_argument(
        subject + ", but this model has a life for each stress or mode. Put priors on its parameters: " +
        listed(names) + ".");
  if (space_.scales.empty())
    throw std::invalid_argument(
        subject + ", but the model has no free scale for it to replace. Put priors on its parameters: " +
        listed(names) + ".");
  if (given_[space_.scales[0]])
    throw std::invalid_argument(subject + " and one for " + names[space_.scales[0]] +
                                ", but they say the same thing. Give one of them.");
}

PriorInUse GeneralPriors::default_prior(std::size_t a) const {
  const Axis& axis = space_.axes[a];
  const Parameter& parameter = space_.own_family->parameters()[axis.parameter];
  if (axis.spread == infinity) {
    const bool is_linear = axis.kind == Axis::linear || problem_.regressors();
    return {name_of(a), is_linear ? "flat" : "flat in its logarithm", true, {}, a};
  }
  if (axis.kind == Axis::weight) return {name_of(a), "uniform over weights that sum to 1", true};
  if (parameter.dimension.has_exponent())
    return {name_of(a),
            "lognormal, with a median of 1 and a wide spread when the oldest age is the unit of time", true};
  const double per_unit = axis.parameter >= space_.life_size ? space_.slope_units[axis.parameter] : 1;
  const char* const kinds[] = {axis.origin == 0 ? "lognormal" : "lognormal above the data",
                               "lognormal below its bound", "normal in its log odds", "normal"};
  return described(name_of(a), kinds[axis.kind], true, [&](double z) {
    Vector values = space_.known;
    values[axis.parameter] = axis.value(axis.mean + axis.spread * z);
    return rescaled(*space_.own_family, values, space_.log_unit)[axis.parameter] / per_unit;
  });
}

// Moves the scale so that the B-life is near its prior's median. That is exact if there is just one scale.
void GeneralPriors::meet_life_prior(Vector& values) const {
  const Axis& axis = space_.axes[space_.scales[0]];
  const LifePrior& prior = *priors_.of_life;
  const double wanted = prior.distribution(Function::ppf, 0.5) / std::exp(space_.log_unit);
  try {
    const double life = Model(space_.own_family, values)(Function::ppf, prior.share);
    const bool is_an_age = space_.own_family->parameters()[axis.parameter].role == Role::location;
    const double moved =
        axis.coordinate(values[axis.parameter]) + (is_an_age ? wanted - life : std::log(wanted / life));
    if (std::isfinite(moved)) values[axis.parameter] = axis.value(moved);
  } catch (const std::invalid_argument&) {  // The medians are impossible together, so this start will be
                                            // dropped.
    return;
  }
}

std::vector<PriorInUse> GeneralPriors::in_use() const {
  std::vector<PriorInUse> all;
  for (std::size_t a = 0; a < space_.axes.size(); ++a) {
    if (priors_.of_life && a == space_.scales[0]) {
      all.push_back(described(priors_.of_life->name(), priors_.of_life->distribution));
    } else {
      all.push_back(given_[a] ? described(name_of(a), *given_[a]) : default_prior(a));
    }
  }
  return all;
}

std::vector<Vector> GeneralPriors::starts() const {
  Vector medians = space_.known, mixed = space_.known;
  const bool is_regression = problem_.regressors() != nullptr;
  for (std::size_t a = 0; a < space_.axes.size(); ++a) {
    const std::size_t i = space_.axes[a].parameter;
    if (space_.axes[a].spread < infinity) medians[i] = space_.axes[a].value(space_.axes[a].mean);
    if (!given_[a]) continue;
    Vector own = centre_.values();
    own[i] = (*given_[a])(Function::ppf, 0.5);
    if (!is_regression || (i < space_.life_size && !sets_the_scale(space_.own_family->parameters()[i]))) {
      medians[i] = mixed[i] = rescaled(centre_.family(), own, -space_.log_unit)[i];
    } else if (i >= space_.life_size) {
      medians[i] = mixed[i] = own[i] * space_.slope_units[i];
    }
  }
  if (priors_.of_life) {
    for (Vector* values : {&medians, &mixed}) meet_life_prior(*values);
  }
  std::vector<Vector> all;
  for (Vector values : {space_.known, mixed, medians}) {
    // A start must lie inside the user's limit on the shapes, and not on it.
    for (std::size_t i = 0; i < space_.life_size; ++i) {
      if (is_shape(space_.own_family->parameters()[i]) && std::isnan(space_.held[i]))
        values[i] = std::min(values[i], 0.98 * problem_.fitter().options.max_shape);
    }
    all.push_back(space_.encode(values));
  }
  return all;
}

std::string GeneralPriors::name_of(std::size_t a) const {
  return centre_.family().parameters()[space_.axes[a].parameter].name;
}

Model GeneralPriors::model_of(const LocalLikelihood& local, const Vector& values) const {
  return local.model_at(local.parameterization().point(values), centre_);
}

double GeneralPriors::log_prior(const LocalLikelihood& local, const Decoded& at) const {
  double sum = at.log_jacobian;
  std::optional<Model> model;
  // A coefficient of t^shape can leave the range of a double, and no draw may do that.
  if (!priors_.of_parameters.empty() || priors_.of_life || space_.has_coefficients)
    model = model_of(local, at.values);
  for (std::size_t a = 0; a < space_.axes.size(); ++a) {
    const Axis& axis = space_.axes[a];
    if (priors_.of_life && a == space_.scales[0]) {
      sum += log_life_prior(local, at, *model);
    } else if (given_[a]) {
      const double value = model->values()[axis.parameter];
      const Parameter& stated = centre_.family().parameters()[axis.parameter];
      // A coefficient's unit depends on the shapes, and an intercept is the logarithm of its axis's value.
      const bool is_intercept =
          stated.range.low == -infinity && axis.kind == Axis::above && problem_.regressors();
      const double log_slope = stated.dimension.has_exponent() ? std::log(value)
                               : is_intercept                  ? 0
                                                               : axis.log_slope(at.places[a]);
      sum += (*given_[a])(Function::logpdf, value) + log_slope;
    } else if (axis.kind != Axis::weight) {
      sum -= std::pow((at.places[a] - axis.mean) / axis.spread, 2) / 2;
    }
  }
  return sum;
}

// The prior's density for the B-life, times the rate at which that changes along the scale's axis.
double GeneralPriors::log_life_prior(const LocalLikelihood& local, const Decoded& at,
                                     const Model& model) const {
  constexpr double step = 1e-6;
  const LifePrior& prior = *priors_.of_life;
  const Axis& axis = space_.axes[space_.scales[0]];
  const double life = model(Function::ppf, prior.share), density = prior.distribution(Function::logpdf, life);
  if (space_.by_levels) return density + std::log(life);
  Vector moved = at.values;
  moved[axis.parameter] = axis.value(at.places[space_.scales[0]] + step);
  return density + std::log(std::abs(model_of(local, moved)(Function::ppf, prior.share) - life) / step);
}

}  // namespace pywb::core
