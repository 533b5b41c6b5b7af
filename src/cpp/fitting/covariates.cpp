#include "fitting/covariates.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using Factor = CovariateCoding::Factor;
using Term = CovariateCoding::Term;

void require_few(std::size_t coefficients) {
  if (coefficients > max_stresses)
    throw std::invalid_argument("the laws have at least " + std::to_string(coefficients) +
                                " coefficients for one mode, but the most is " +
                                std::to_string(max_stresses) + ".");
}

// What a term's column holds, where `given(k)` is the value of the covariate at place k.
template <class Given>
double value_of(const Term& term, const Given& given) {
  if (term.factors.size() == 1) return term.factors[0].value_of(given(term.factors[0].covariate));
  double product = 1;
  for (const Factor& factor : term.factors)
    product *= factor.stress.coded(factor.value_of(given(factor.covariate)));
  return product;
}

bool involves(const Term& term, std::size_t covariate) {
  return std::any_of(term.factors.begin(), term.factors.end(),
                     [&](const Factor& factor) { return factor.covariate == covariate; });
}

std::optional<CovariateLaw> law_in(const Formula::Laws& laws, std::size_t covariate) {
  for (const auto& [own, law] : laws) {
    if (own == covariate) return law;
  }
  return {};
}

}  // namespace

Law function_of(CovariateLaw law) {
  if (law == CovariateLaw::arrhenius || law == CovariateLaw::eyring) return Law::arrhenius;
  return law == CovariateLaw::power ? Law::power : Law::linear;
}

CovariateCoding::CovariateCoding(Formula formula) : formula_(std::move(formula)) {
  for (std::size_t j = 0; j < formula_.modes.size(); ++j) {
    for (Term& term : terms_of(formula_.modes[j])) terms_.emplace_back(std::move(term)).mode = j;
  }
  const auto is_fix = [](const Term& term) { return term.stress.target == ActsOn::hazard; };
  if (formula_.fixes_rated_at && std::none_of(terms_.begin(), terms_.end(), is_fix))
    throw std::invalid_argument(
        "the fixes are rated at a temperature, but no column has the law \"effectiveness\".");
}

std::vector<Term> CovariateCoding::terms_of(const Formula::Laws& laws) const {
  std::vector<Term> all;
  for (const auto& [k, law] : laws) {
    for (const Factor& factor : factors_of(k, law))
      all.push_back({0, formula_.covariates[k].name, factor.stress, {factor}});
    if (std::optional<Term> offset = offset_of(k, law)) all.push_back(std::move(*offset));
  }
  for (const std::vector<std::size_t>& crossed : formula_.interactions) {
    for (Term& term : interaction(crossed, laws)) all.push_back(std::move(term));
  }
  for (const auto& [k, law] : formula_.shape) {
    const Formula::Covariate& covariate = formula_.covariates[k];
    if (covariate.is_stepped || law == CovariateLaw::effectiveness)
      throw std::invalid_argument("the shape cannot depend on " + covariate.name +
                                  ", which is stepped or an effectiveness.");
    for (const Factor& factor : factors_of(k, law)) {
      Term& term = all.emplace_back(Term{0, "shape:" + covariate.name, factor.stress, {factor}});
      term.stress.name = "shape:" + factor.stress.name;
      term.stress.target = ActsOn::shape;
    }
  }
  require_few(all.size());
  // This is the order of a Design.
  std::stable_sort(all.begin(), all.end(), [](const Term& a, const Term& b) {
    return std::pair(a.stress.stepped, a.stress.target) < std::pair(b.stress.stepped, b.stress.target);
  });
  return all;
}

Stress CovariateCoding::stress_of(std::size_t covariate, std::string name, Law law) const {
  Stress stress{std::move(name), law, formula_.zero, formula_.degree,
                formula_.covariates[covariate].is_stepped};
  stress.is_covariate = formula_.speaks_of_covariates;
  return stress;
}

std::vector<Factor> CovariateCoding::factors_of(std::size_t k, CovariateLaw law) const {
  const Formula::Covariate& covariate = formula_.covariates.at(k);
  if (law == CovariateLaw::effectiveness) return {};
  if (law != CovariateLaw::categorical) return {{k, stress_of(k, covariate.name, function_of(law))}};
  if (covariate.levels.size() < 2) {
    throw NoMaximumError(covariate.name + " has only one level, " + covariate.levels.at(0) +
                         ", so the effect of that factor cannot be estimated. Leave it out.");
  }
  require_few(covariate.levels.size() - 1);
  std::vector<Factor> factors;
  for (std::size_t level = 1; level < covariate.levels.size(); ++level)
    factors.push_back(
        {k, stress_of(k, covariate.name + "=" + covariate.levels[level], Law::level), double(level)});
  return factors;
}

// The term of a law that has a known coefficient, if this law has one.
std::optional<Term> CovariateCoding::offset_of(std::size_t k, CovariateLaw law) const {
  if (law != CovariateLaw::eyring && law != CovariateLaw::effectiveness) return {};
  const std::string& name = formula_.covariates[k].name;
  const Stress own = stress_of(k, name, law == CovariateLaw::eyring ? Law::log_kelvin : Law::effectiveness);
  Term term{0, name, own, {{k, own}}, true};
  term.stress.fixed = law == CovariateLaw::eyring ? -1 : 1;
  if (law == CovariateLaw::eyring) return term;
  if (own.stepped)
    throw std::invalid_argument(name +
                                " is an effectiveness, which belongs to a unit and cannot be stepped.");
  term.stress.target = ActsOn::hazard;
  if (!formula_.fixes_rated_at) return term;
  // Freels's law raises 1 - effectiveness to the power of the rated temperature over the actual one.
  const auto [place, rated] = *formula_.fixes_rated_at;
  const auto is_thermal = [&, place = place](const Formula::Laws& laws) {
    const std::optional<CovariateLaw> of_place = law_in(laws, place);
    return !law_in(laws, k) || of_place == CovariateLaw::arrhenius || of_place == CovariateLaw::eyring;
  };
  if (!std::all_of(formula_.modes.begin(), formula_.modes.end(), is_thermal))
    throw std::invalid_argument("the fixes are rated at a value of " + name_of(place) +
                                ", so that must be a temperature with the law \"arrhenius\" or \"eyring\".");
  const Factor& temperature = term.factors.emplace_back(factors_of(place, CovariateLaw::arrhenius)[0]);
  if (temperature.stress.stepped)
    throw std::invalid_argument("the fixes are rated at a value of " + temperature.stress.name +
                                ", so that cannot be stepped.");
  term.stress.law = Law::linear;
  term.stress.fixed = 1 / temperature.stress.coded(rated);
  return term;
}

std::vector<Term> CovariateCoding::interaction(const std::vector<std::size_t>& covariates,
                                               const Formula::Laws& laws) const {
  if (covariates.size() < 2) throw std::invalid_argument("an interaction needs two or more covariates.");
  std::vector<Term> products{{0, "", stress_of(covariates[0], "", Law::level), {}}};
  for (std::size_t k : covariates) {
    const std::string& name = formula_.covariates.at(k).name;
    const std::optional<CovariateLaw> law = law_in(laws, k);
    if (!law) return {};
    if (formula_.covariates[k].is_stepped || law == CovariateLaw::effectiveness)
      throw std::invalid_argument(name +
                                  " is stepped or an effectiveness, so it cannot be in an interaction.");
    std::vector<Term> longer;
    for (const Term& product : products) {
      const std::string joint = product.factors.empty() ? "" : ":";
      for (const Factor& factor : factors_of(k, *law)) {
        Term& term = longer.emplace_back(product);
        term.effect += joint + name;
        term.stress.name += joint + factor.stress.name;
        if (factor.stress.law != Law::level) term.stress.law = Law::linear;
        term.factors.push_back(factor);
      }
      require_few(longer.size());
    }
    products = std::move(longer);
  }
  return products;
}

bool CovariateCoding::hold(const std::string& name, double value) {
  bool is_found = false;
  for (Term& term : terms_) {
    if (term.is_offset || (name != term.stress.name && name != indexed(term.stress.name, term.mode)))
      continue;
    if (!std::isfinite(value))
      throw std::invalid_argument("the fixed " + name + " is " + exact_text(value) +
                                  ", but it must be finite.");
    term.stress.fixed = value;
    is_found = true;
  }
  return is_found;
}

Regressors CovariateCoding::regressors(const std::vector<Column>& columns, const LifeData& rows,
                                       Steps steps) const {
  for (std::size_t k = 0; k < formula_.covariates.size(); ++k) {
    const Formula::Covariate& covariate = formula_.covariates[k];
    if (columns.at(k).size != (covariate.is_stepped ? steps.size() : rows.size()))
      throw std::invalid_argument(covariate.name + " must have a value for each " +
                                  (covariate.is_stepped ? "step." : "row."));
  }
  Regressors result{std::vector<Design>(formula_.modes.size()), std::move(steps)};
  Vector products;
  for (const Term& term : terms_) {
    Column column = columns[term.factors[0].covariate];
    if (term.factors.size() > 1 || term.stress.law == Law::level) {
      products.resize(column.size);
      for (std::size_t i = 0; i < column.size; ++i) {
        try {
          products[i] = value_of(term, [&](std::size_t k) { return columns[k].values[i]; });
        } catch (const std::invalid_argument& error) {
          throw DataError(i, error.what());
        }
      }
      column.values = products.data();
    }
    result.designs[term.mode].emplace_back(term.stress, column.values, column.size, rows, result.steps);
  }
  return result;
}

std::vector<Vector> CovariateCoding::coded(const std::vector<Column>& columns) const {
  std::vector<Vector> all;
  for (const Term& term : terms_) {
    Vector& column = all.emplace_back(columns.at(term.factors[0].covariate).size);
    for (std::size_t i = 0; i < column.size(); ++i) {
      try {
        column[i] = term.stress.coded(value_of(term, [&](std::size_t k) { return columns[k].values[i]; }));
      } catch (const std::invalid_argument& error) {
        throw DataError(i, error.what());
      }
    }
  }
  return all;
}

Condition CovariateCoding::condition(const Vector& at) const {
  Condition result;
  for (const Term& term : terms_)
    result.stresses.push_back(value_of(term, [&](std::size_t k) { return at.at(k); }));
  return result;
}

std::vector<std::size_t> CovariateCoding::places_of(const std::string& effect) const {
  const auto tested = std::find_if(terms_.begin(), terms_.end(), [&](const Term& term) {
    return term.effect == effect && std::isnan(term.stress.fixed);
  });
  if (tested == terms_.end())
    throw std::invalid_argument("the regression has no covariate \"" + effect +
                                "\" with a free coefficient.");
  std::vector<std::size_t> places;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    const bool has_all =
        std::all_of(tested->factors.begin(), tested->factors.end(),
                    [&](const Factor& factor) { return involves(terms_[k], factor.covariate); });
    if (tested->stress.target == ActsOn::shape ? terms_[k].effect == effect
                                               : has_all && terms_[k].stress.target != ActsOn::hazard)
      places.push_back(k);
  }
  return places;
}

CovariateCoding::Change CovariateCoding::change_of(std::size_t place, const Column& column) const {
  const Term& term = terms_[place];
  const Factor& factor = term.factors[0];
  if (term.factors.size() > 1) return {place, "beyond the separate effects"};
  if (factor.stress.law == Law::level)
    return {place, "against " + formula_.covariates[factor.covariate].levels[0]};
  if (factor.stress.law == Law::power) return {place, "for each doubling", ln2};
  const auto [low, high] = std::minmax_element(column.values, column.values + column.size);
  if (factor.stress.law == Law::linear) {
    // A rise of 1 says nothing of a covariate that is measured in thousands or in thousandths.
    const double range = *high - *low;
    const double step =
        range > 1.5 || (range > 0 && range < 0.5) ? std::pow(10, std::floor(std::log10(range / 2))) : 1;
    return {place, "for each " + rounded_text(step, 6) + " more", step};
  }
  const double at_low = factor.stress.coded(*low), at_high = factor.stress.coded(*high);
  const bool is_eyring = term.stress.target == ActsOn::scale &&
                         law_in(formula_.modes[term.mode], factor.covariate) == CovariateLaw::eyring;
  return {place, "at " + rounded_text(*low, 6) + " against " + rounded_text(*high, 6), at_low - at_high,
          is_eyring ? std::log(at_low / at_high) : 0};
}

std::vector<CovariateCoding::Change> CovariateCoding::changes(const std::vector<Column>& columns) const {
  std::vector<Change> all;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    if (!terms_[k].is_offset) all.push_back(change_of(k, columns.at(terms_[k].factors[0].covariate)));
  }
  return all;
}

}  // namespace pywb::core
