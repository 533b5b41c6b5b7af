#include "api/coding.hpp"

#include <set>

#include "data/causes.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb {
namespace {

// In rising order. Empty unless it is categorical.
core::Vector levels_of(const Covariate& covariate) {
  if (covariate.law != Law::categorical) return {};
  for (std::size_t i = 0; i < covariate.values.size(); ++i) {
    if (!std::isfinite(covariate.values[i])) throw DataError(i, covariate.name + " must be a finite number.");
  }
  const std::set<double> levels(covariate.values.begin(), covariate.values.end());
  if (levels.empty()) throw std::invalid_argument(covariate.name + " has no values.");
  return {levels.begin(), levels.end()};
}

// The core takes the place of a level.
double coded(const std::string& name, const core::Vector& levels, double value) {
  if (levels.empty()) return value;
  const auto found = std::lower_bound(levels.begin(), levels.end(), value);
  if (found == levels.end() || *found != value)
    throw std::invalid_argument(name + " is " + core::exact_text(value) +
                                ", which is not one of its levels.");
  return double(found - levels.begin());
}

core::Formula formula_of(const std::vector<Covariate>& covariates, const std::vector<core::Vector>& levels,
                         const RegressionOptions& options, const std::vector<std::string>& causes) {
  core::Formula formula{{}, std::vector<core::Formula::Laws>(std::max<std::size_t>(causes.size(), 1))};
  const auto place_of = [&](const std::string& name, const std::string& option) {
    for (std::size_t k = 0; k < covariates.size(); ++k) {
      if (covariates[k].name == name) return k;
    }
    throw std::invalid_argument(option + " has \"" + name + "\", which is not one of the covariates.");
  };
  for (std::size_t k = 0; k < covariates.size(); ++k) {
    const Covariate& covariate = covariates[k];
    if (place_of(covariate.name, "") != k)
      throw std::invalid_argument("two covariates are named \"" + covariate.name + "\". Rename one of them.");
    if (covariate.is_stepped && options.step_starts.empty())
      throw std::invalid_argument(covariate.name + " is stepped, so the options need step_starts.");
    formula.covariates.push_back({covariate.name, covariate.is_stepped});
    for (double level : levels[k]) formula.covariates[k].levels.push_back(core::rounded_text(level, 15));
    for (const std::string& cause : covariate.causes) {
      if (std::count(causes.begin(), causes.end(), cause)) continue;
      throw std::invalid_argument(covariate.name + " acts on the cause " + core::in_quotes(cause) +
                                  (causes.empty()
                                       ? ", but causes need the model \"competing-risks\"."
                                       : ", but the causes are " + core::listed_labels(causes) + "."));
    }
    for (std::size_t j = 0; j < formula.modes.size(); ++j) {
      if (covariate.causes.empty() || std::count(covariate.causes.begin(), covariate.causes.end(), causes[j]))
        formula.modes[j].emplace_back(k, static_cast<core::CovariateLaw>(covariate.law));
    }
  }
  for (const std::vector<std::string>& names : options.interactions) {
    formula.interactions.emplace_back();
    for (const std::string& name : names)
      formula.interactions.back().push_back(place_of(name, "interactions"));
  }
  for (const std::string& name : options.shape) {
    const std::size_t k = place_of(name, "shape");
    formula.shape.emplace_back(k, static_cast<core::CovariateLaw>(covariates[k].law));
  }
  if (const auto& rated = options.fixes_rated_at)
    formula.fixes_rated_at = {place_of(rated->first, "fixes_rated_at"), rated->second};
  return formula;
}

std::vector<core::Vector> all_levels(const std::vector<Covariate>& covariates) {
  std::vector<core::Vector> levels;
  for (const Covariate& covariate : covariates) levels.push_back(levels_of(covariate));
  return levels;
}

}  // namespace

Coding::Coding(const std::vector<Covariate>& covariates, const RegressionOptions& options,
               const std::vector<std::string>& causes)
    : levels(all_levels(covariates)), formula(formula_of(covariates, levels, options, causes)) {}

std::vector<core::Column> Coding::columns(const std::vector<Covariate>& covariates,
                                          std::vector<core::Vector>& places) const {
  places.assign(covariates.size(), {});
  std::vector<core::Column> all;
  for (std::size_t k = 0; k < covariates.size(); ++k) {
    const Covariate& covariate = covariates[k];
    for (std::size_t i = 0; i < covariate.values.size() && !levels[k].empty(); ++i)
      places[k].push_back(coded(covariate.name, levels[k], covariate.values[i]));
    all.push_back({(levels[k].empty() ? covariate.values : places[k]).data(), covariate.values.size()});
  }
  return all;
}

std::vector<core::Vector> Coding::of_each_unit(std::vector<Covariate> covariates,
                                               const arguments::Labels& units) const {
  std::vector<std::size_t> first_rows;
  for (std::size_t i = 0; i < units.places.size(); ++i) {
    if (units.places[i] == first_rows.size()) first_rows.push_back(i);
  }
  for (Covariate& covariate : covariates) {
    arguments::check_length(covariate.name, covariate.values.size(), units.places.size());
    core::Vector own;
    for (std::size_t row : first_rows) own.push_back(covariate.values[row]);
    for (std::size_t i = 0; i < units.places.size(); ++i) {
      if (!std::isfinite(covariate.values[i]))
        throw DataError(i, covariate.name + " must be a finite number.");
      if (covariate.values[i] != own[units.places[i]])
        throw DataError(i, covariate.name + " differs from that on an earlier row of the same unit.");
    }
    covariate.values = std::move(own);
  }
  std::vector<core::Vector> places;
  try {
    return formula.coded(columns(covariates, places));
  } catch (const DataError& error) {
    if (error.row < 0) throw;
    throw DataError(first_rows.at(std::size_t(error.row)), error.cause);
  }
}

core::Condition Coding::condition(core::Vector at) const {
  if (at.size() != levels.size()) {
    throw std::invalid_argument("at has " + std::to_string(at.size()) + " values, but there are " +
                                std::to_string(levels.size()) + " covariates.");
  }
  for (std::size_t k = 0; k < at.size(); ++k) at[k] = coded(formula.name_of(k), levels[k], at[k]);
  return at.empty() ? core::Condition{} : formula.condition(at);
}

}  // namespace pywb
