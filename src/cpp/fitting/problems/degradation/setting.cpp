#include "fitting/problems/degradation/setting.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "models/degradation/lives.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t fewest_units = 3;

void check_model(const PathSetting& setting) {
  const DegradationModel& model = setting.model;
  if (!std::isfinite(model.threshold) || (setting.is_logged() && !(model.threshold > 0)))
    throw std::invalid_argument(
        "threshold is " + exact_text(model.threshold) + ", but it must be finite" +
        (setting.is_logged() ? " and positive, since this model takes its logarithm." : "."));
  if (!(model.time_power > 0 && model.time_power <= 10))
    throw std::invalid_argument("time_power is " + exact_text(model.time_power) +
                                ", but it must be in (0, 10].");
  if (model.terms.size() > max_path_stresses)
    throw std::invalid_argument("the laws have " + std::to_string(model.terms.size()) +
                                " coefficients, but degradation can have " +
                                std::to_string(max_path_stresses) + ".");
}

void check_readings(const PathSetting& setting) {
  const Readings& all = *setting.readings;
  std::size_t with_two = 0, with_three = 0;
  for (std::size_t u = 0; u < all.units(); ++u) {
    const std::size_t count = all.first(u + 1) - all.first(u);
    with_two += all.last(u).time > all[all.first(u)].time;
    with_three += count > 2 && all.last(u).time > all[all.first(u)].time;
    for (std::size_t i = all.first(u); i < all.first(u + 1); ++i) {
      if (setting.is_logged() && !(all[i].value > 0))
        throw DataError(all[i].row, "value is " + exact_text(all[i].value) +
                                        ", but this model takes its logarithm, so it must be positive.");
      if (all[i].censored && !setting.is_destructive())
        throw DataError(all[i].row, "this reading is censored, which only a destructive test can allow for.");
      if (setting.is_process() && i > all.first(u) && all[i].time == all[i - 1].time)
        throw DataError(all[i].row,
                        "this unit has two readings at the age " + exact_text(all[i].time) +
                            ", but a process has no error of measurement. Keep one, or their mean.");
    }
  }
  if (setting.is_destructive()) {
    if (all.size() < 4 + setting.model.terms.size())
      throw NoMaximumError("there are only " + counted(double(all.size()), "reading") +
                           ", which is too few.");
    return;
  }
  if (with_two == 0)
    throw NoMaximumError(
        "no unit was read at two ages, so there are no paths. If each reading destroyed its unit, use " +
        in_dialect("pywb.degradation.destructive.", "--destructive."));
  if (!setting.has_random_paths()) return;
  if (with_two < fewest_units + setting.model.terms.size())
    throw NoMaximumError(
        "only " + counted(double(with_two), "unit") + " had readings at two ages, which cannot show how " +
        "units differ. Test at least " + std::to_string(fewest_units + setting.model.terms.size()) +
        ", or use the model \"wiener\", in which they are alike.");
  if (with_three == 0)
    throw NoMaximumError(
        "no unit has three readings, so the error of a reading cannot be told from differences "
        "between units. Use the model \"wiener\".");
}

void standardise_terms(PathSetting& setting) {
  const double count = double(setting.units());
  for (DegradationModel::Term& term : setting.model.terms) {
    if (term.values.size() != setting.units())
      throw std::invalid_argument(term.stress.name + " needs a value for each unit.");
    if (term.stress.law == Law::effectiveness)
      throw std::invalid_argument(
          "the law \"effectiveness\" acts on a hazard, so it is not for degradation.");
    const auto [least, most] = std::minmax_element(term.values.begin(), term.values.end());
    if (*least == *most)
      throw NoMaximumError(term.stress.name +
                           " is the same for every unit, so its effect cannot be estimated.");
    double mean = 0, squares = 0;
    for (double value : term.values) mean += value / count;
    for (double value : term.values) squares += std::pow(value - mean, 2) / count;
    const bool is_level = term.stress.law == Law::level;
    setting.centres.push_back(is_level ? 0 : mean);
    setting.spreads.push_back(is_level ? 1 : std::sqrt(squares));
    for (double& value : term.values) value = (value - setting.centres.back()) / setting.spreads.back();
  }
}

// The slope of the values against the ages: within units, or across the specimens of a destructive test.
double common_slope(const PathSetting& setting) {
  double across = 0, squares = 0;
  const std::size_t groups = setting.is_destructive() ? 1 : setting.units();
  for (std::size_t g = 0; g < groups; ++g) {
    const std::size_t from = setting.first(g),
                      to = setting.is_destructive() ? setting.t.size() : setting.first(g + 1);
    const auto age = [&](std::size_t i) { return std::pow(setting.t[i], setting.model.time_power); };
    double mean = 0;
    for (std::size_t i = from; i < to; ++i) mean += age(i) / double(to - from);
    for (std::size_t i = from; i < to; ++i) {
      across += (age(i) - mean) * (setting.y[i] - setting.y[from]);
      squares += (age(i) - mean) * (age(i) - mean);
    }
  }
  if (!(squares > epsilon))
    throw NoMaximumError("every reading is at one age, so they show no change with age.");
  return across / squares;
}

// The mean of the readings of new units, if there are any.
void find_origin(PathSetting& setting, double slope) {
  double of_new = 0, count = 0, projected = 0;
  for (std::size_t u = 0; u < setting.units(); ++u) {
    const std::size_t i = setting.first(u);
    of_new += setting.t[i] == 0 ? setting.y[i] : 0;
    count += setting.t[i] == 0;
    projected +=
        (setting.y[i] - slope * std::pow(setting.t[i], setting.model.time_power)) / double(setting.units());
  }
  const bool is_from_zero = setting.model.form == PathForm::asymptotic;
  setting.origin = count > 0 ? of_new / count : is_from_zero ? 0 : projected;
  if (count == 0 && (setting.is_process() || is_from_zero))
    setting.remarks.push_back(
        Remark::caution("start_assumed", "no unit was read when new, so the paths are taken to start at " +
                                             rounded_text(setting.origin) +
                                             ". Add a reading at the age 0 if you know better."));
}

// These models give every unit the same start, so its own spread is left out of the life.
void remark_on_starts(PathSetting& setting) {
  constexpr double notable_share = 0.05;
  double squares = 0, count = 0;
  for (std::size_t u = 0; u < setting.units(); ++u) {
    const std::size_t i = setting.first(u);
    squares += setting.t[i] == 0 ? setting.y[i] * setting.y[i] : 0;
    count += setting.t[i] == 0;
  }
  if (squares > count * notable_share * notable_share)
    setting.remarks.push_back(Remark::caution(
        "starts_differ",
        "the units' first readings differ by " + rounded_text(100 * std::sqrt(squares / count), 2) +
            "% of the way to the threshold, but the life is that of a unit which starts at " +
            rounded_text(setting.value_of(0)) + "."));
}

void merge_level_readings(PathSetting& setting) {
  const Readings& all = *setting.readings;
  double merged = 0;
  for (std::size_t u = 0; u < setting.units(); ++u) {
    const std::size_t from = setting.first(u), to = setting.first(u + 1);
    for (std::size_t i = from + 1; i < to; ++i) {
      if (setting.y[i] < setting.y[i - 1])
        throw DataError(all[i].row,
                        "the value goes back from " + exact_text(all[i - 1].value) + " to " +
                            exact_text(all[i].value) +
                            ", but a gamma process only moves towards the "
                            "threshold. Use the model \"wiener\", or a path with errors of measurement.");
      setting.is_merged[i] = setting.y[i] == setting.y[i - 1];
      merged += setting.is_merged[i];
    }
    if (to - from > 1 && setting.y[to - 1] == setting.y[from])
      throw DataError(all[from].row,
                      "this unit never changes, which a gamma process cannot do. Use the model \"wiener\".");
    // A level run at the end joins the last change.
    std::size_t last_change = to - 1;
    while (setting.is_merged[last_change]) --last_change;
    std::vector<bool>::swap(setting.is_merged[last_change], setting.is_merged[to - 1]);
  }
  if (merged > 0)
    setting.remarks.push_back(Remark::aside(
        "level_readings", "a gamma process always moves, so " + counted(merged, "step") +
                              " with no change, as rounding gives, had to be joined to a neighbour."));
}

}  // namespace

PathSetting::PathSetting(std::shared_ptr<const Readings> given, DegradationModel asked)
    : readings(std::move(given)), model(std::move(asked)), is_merged(readings->size()) {
  check_model(*this);
  check_readings(*this);
  standardise_terms(*this);
  const Readings& all = *readings;
  bool starts_late = false;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const double from = model.form == PathForm::paris ? all[first(all[i].unit)].time : 0;
    starts_late |= from > 0;
    t.push_back(all[i].time - from);
    y.push_back(is_logged() ? std::log(all[i].value) : all[i].value);
    unit = std::max(unit, t.back());
  }
  if (starts_late)
    remarks.push_back(
        Remark::caution("life_from_first_reading",
                        "a crack's life is counted from its first reading, which is not at the age 0."));
  for (double& age : t) age /= unit;
  const double slope = common_slope(*this);
  find_origin(*this, slope);
  range = (is_logged() ? std::log(model.threshold) : model.threshold) - origin;
  if (!(range * slope > 0))
    throw NoMaximumError("the readings start near " + rounded_text(value_of(0)) + " and " +
                         (slope > 0   ? "rise"
                          : slope < 0 ? "fall"
                                      : "do not change") +
                         " with age, so they never reach the threshold, " + exact_text(model.threshold) +
                         ". Check its sign and its unit.");
  for (double& value : y) value = (value - origin) / range;
  if (follows_first() || model.form == PathForm::asymptotic) remark_on_starts(*this);
  if (model.form == PathForm::gamma) merge_level_readings(*this);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i < first_observed(all[i].unit) || all[i].censored || is_merged[i]) continue;
    log_jacobian -= std::log(std::abs(range)) + (is_logged() ? std::log(all[i].value) : 0);
  }
}

bool PathSetting::is_logged() const {
  return model.form == PathForm::exponential || model.form == PathForm::paris ||
         model.form >= PathForm::lognormal_loss;
}

double PathSetting::value_of(double share) const {
  return is_logged() ? std::exp(origin + range * share) : origin + range * share;
}

double PathSetting::gain(std::size_t of_unit, const double* slopes) const {
  double sum = 0;
  for (std::size_t k = 0; k < model.terms.size(); ++k) sum += slopes[k] * model.terms[k].values[of_unit];
  return sum;
}

FamilyPtr life_family(PathForm form) {
  switch (form) {
    case PathForm::linear:
    case PathForm::exponential:
      return linear_path_life();
    case PathForm::power:
      return power_path_life();
    case PathForm::asymptotic:
      return asymptotic_path_life();
    case PathForm::paris:
      return paris_path_life();
    case PathForm::wiener:
      return wiener_life();
    case PathForm::gamma:
      return gamma_process_life();
    default:
      return destructive_life();
  }
}

}  // namespace pywb::core
