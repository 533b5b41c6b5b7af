#include "inference/allowables/allowables.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/batches.hpp"
#include "fitting/catalogue.hpp"
#include "inference/allowables/handbook.hpp"
#include "inference/intervals.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::array<double, 2> shares{0.99, 0.9};
// In the order in which the handbook tries them, and the level at which it rejects one.
const std::array<std::string, 3> models{"normal", "weibull", "lognormal"};
constexpr double level = 0.05;

ProblemPtr weibull_on(const Vector& values) {
  return life_problem(named_model("weibull"), std::make_shared<LifeData>(LifeData::from_times(
                                                  values.data(), nullptr, values.size())));
}

std::array<double, 3> significances(const Vector& values, const Vector& of_logs, const Vector& ratios) {
  if (ratios.empty()) return {normal_significance(values), not_a_number, not_a_number};
  return {normal_significance(values), weibull_significance(ratios, weibull_on(ratios)->fit(1).model),
          normal_significance(of_logs)};
}

bool are_positive(const Vector& values) { return *std::min_element(values.begin(), values.end()) > 0; }

// The same tests of each value's distance from the mean of its batch, or its ratio to that.
std::array<double, 3> significances_within(const Batches& batches) {
  const auto centred = [](Batches own) {
    own.erase(std::remove_if(own.begin(), own.end(), [](const Vector& batch) { return batch.size() < 2; }),
              own.end());
    for (Vector& batch : own) {
      const double mean = SampleMoments(batch).mean;
      for (double& value : batch) value -= mean;
    }
    return pooled_values(own);
  };
  const Vector of_logs = are_positive(pooled_values(batches)) ? centred(logs_of(batches)) : Vector();
  Vector ratios = of_logs;
  for (double& ratio : ratios) ratio = std::exp(ratio);
  return significances(centred(batches), of_logs, ratios);
}

// A test that cannot be made on so few values does not reject the normal.
std::optional<std::size_t> first_that_fits(const std::array<double, 3>& significance) {
  for (std::size_t k = 0; k < significance.size(); ++k) {
    if (significance[k] > level || (k == 0 && std::isnan(significance[k]))) return k;
  }
  return {};
}

struct Basis {
  std::array<double, 2> estimate, lower;
};

Basis weibull_basis(const Batches& batches) {
  ProblemPtr problem = weibull_on(pooled_values(batches));
  std::vector<std::size_t> of_rows;
  for (std::size_t g = 0; g < batches.size(); ++g) of_rows.insert(of_rows.end(), batches[g].size(), g);
  if (batches.size() > 1) problem = batch_problem(problem, of_rows);
  const Intervals found =
      confidence_intervals(solve(problem), {Quantity::quantile,
                                            {1 - shares[0], 1 - shares[1]},
                                            LimitMethod::calibrated,
                                            deviates_for(basis_confidence, LimitSide::lower)});
  return {{found.value[0], found.value[1]}, {found.lower[0], found.lower[1]}};
}

Basis basis_under(const std::string& model, const Batches& batches) {
  if (model == "weibull") return weibull_basis(batches);
  const bool in_logs = model == "lognormal";
  const Batches own = in_logs ? logs_of(batches) : batches;
  const SampleMoments whole(pooled_values(own));
  const auto natural = [&](double value) { return in_logs ? std::exp(value) : value; };
  Basis found{};
  for (std::size_t k = 0; k < shares.size(); ++k) {
    found.estimate[k] = natural(whole.mean - normal_deviate(1 - shares[k]) * whole.deviation());
    found.lower[k] = natural(pivotal_basis(own, shares[k]));
  }
  return found;
}

void follow_handbook(Allowables& found, const Batches& batches) {
  const Vector values = pooled_values(batches);
  for (std::size_t g = 0, first = 0; g < batches.size() && batches.size() > 1; first += batches[g++].size()) {
    for (std::size_t place : outliers_among(batches[g])) found.outliers_in_batches.push_back(first + place);
  }
  found.outliers = outliers_among(values);
  std::tie(found.batch_statistic, found.batch_critical) = batch_statistic(batches);
  found.equal_variances = equal_variance_pvalue(batches);
  const bool has_logs = are_positive(values);
  found.significance =
      significances(values, has_logs ? logs_of({values})[0] : Vector(), has_logs ? values : Vector());
  const std::optional<std::size_t> model = first_that_fits(found.significance);
  if (found.batch_statistic > found.batch_critical) {
    found.handbook_method = "ANOVA";
    found.handbook = {anova_basis(batches, shares[0]), anova_basis(batches, shares[1])};
  } else if (model) {
    found.handbook_method = models[*model];
    found.handbook = basis_under(models[*model], {values}).lower;
  } else {
    found.handbook_method = "nonparametric";
    found.handbook = {nonparametric_basis(values, shares[0]), nonparametric_basis(values, shares[1])};
  }
}

void add_notes(Allowables& found, const Batches& batches) {
  // Two answers within this share of each other lead to the same design.
  constexpr double alike = 0.05;
  const auto caution = [&](const char* code, std::string text) {
    found.notes.push_back(Remark::caution(code, std::move(text)));
  };
  const double gap = found.handbook[1] / found.basis[1] - 1;
  if (!(std::abs(gap) <= alike) && !std::isnan(gap)) {
    const bool was_pooled = batches.size() > 1 && found.handbook_method != "ANOVA";
    caution("answers_differ",
            "the handbook's B-basis, " + rounded_text(found.handbook[1]) + ", is " +
                (found.handbook[1] > found.basis[1] ? "above" : "below") + " the one that holds its level, " +
                rounded_text(found.basis[1]) + "." +
                (was_pooled && found.handbook[1] > found.basis[1]
                     ? " It pools batches that its test could not tell apart, although they may still differ."
                     : ""));
  }
  if (found.handbook_method == "nonparametric" && found.handbook[1] < found.basis[1])
    caution("form_in_doubt",
            "the handbook's tests reject every distribution for these strengths taken together. The other "
            "values hold their level only if the strengths within a batch are " +
                found.model + ", so the handbook's are the safer.");
  if (found.basis[0] <= 0)
    caution("not_positive",
            "a basis value that is not positive means that the data assure no strength at all. More batches "
            "would raise it.");
  if (found.handbook_method == "ANOVA" && found.equal_variances < level)
    caution("unequal_variances",
            "the batches differ in their spread as well as their mean, which neither method allows for.");
}

}  // namespace

Allowables allowables(const Batches& given, const std::string& model) {
  if (!model.empty() && !std::count(models.begin(), models.end(), model))
    throw std::invalid_argument("model is " + in_quotes(model) +
                                ", but it must be \"normal\", \"weibull\" or \"lognormal\".");
  const Vector values = pooled_values(given);
  if (values.size() < 3 || !(SampleMoments(values).squares > 0))
    throw NoMaximumError("a basis value needs at least 3 strengths, which are not all the same.");
  if (!model.empty() && model != "normal" && !are_positive(values))
    throw NoMaximumError("a " + model + " strength must be positive.");
  // Specimens that each have a batch of their own are independent, and already carry the batches' spread.
  const Batches batches = given.size() == values.size() ? Batches{values} : given;
  if (batches.size() > 1 && !(Anova(batches).within > 0))
    throw NoMaximumError(
        "the strengths within each batch are all the same, so they cannot be separate specimens.");
  Allowables found;
  follow_handbook(found, batches);
  found.model = model;
  if (model.empty()) {
    const std::array<double, 3> own = batches.size() > 1 ? significances_within(batches) : found.significance;
    const std::optional<std::size_t> fits = first_that_fits(own);
    found.model = models[fits.value_or(std::size_t(std::max_element(own.begin(), own.end()) - own.begin()))];
    if (!fits)
      found.notes.push_back(
          Remark::caution("no_model_fits",
                          "none of the normal, Weibull and lognormal fits these strengths, and the nearest "
                          "was used. Look at the plot for outliers or a second failure mode."));
  }
  const Basis own = basis_under(found.model, batches);
  found.estimate = own.estimate;
  found.basis = own.lower;
  add_notes(found, batches);
  return found;
}

}  // namespace pywb::core
