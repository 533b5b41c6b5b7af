#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "data/weighted_rows.hpp"
#include "fitting/problems/degradation/likelihood.hpp"
#include "fitting/problems/degradation/problem.hpp"
#include "fitting/single_climb.hpp"
#include "models/compositions/compositions.hpp"
#include "models/degradation/lives.hpp"
#include "models/extended.hpp"
#include "models/stressed.hpp"

namespace pywb::core {
namespace {

// A gain in log-likelihood below this is the error of the integrals.
constexpr double least_gain = 1e-6;

std::shared_ptr<const LifeData> last_ages(const PathSetting& setting) {
  Vector ages;
  for (std::size_t u = 0; u < setting.units(); ++u)
    ages.push_back(setting.unit * std::max(setting.t[setting.first(u + 1) - 1], epsilon));
  return std::make_shared<LifeData>(weighted_rows(ages, ages, Vector(ages.size(), 1), nullptr, nullptr));
}

class DegradationProblem : public Problem {
 public:
  explicit DegradationProblem(const std::shared_ptr<const PathStudy>& study)
      : DegradationProblem(study, {last_ages(study->setting)}, {}) {}

  // With a start, it has the prior.
  DegradationProblem(std::shared_ptr<const PathStudy> study, Dataset data, std::optional<Fit> start)
      : Problem({life_family(study->setting.model.form), {}, false, false, "degradation"}, std::move(data)),
        study_(std::move(study)),
        setting_(study_->setting),
        start_(std::move(start)) {}

  const PathStudy& study() const { return *study_; }

  bool is_row_by_row() const override { return false; }
  bool has_lives() const override { return false; }
  bool has_posterior() const override { return false; }
  bool has_prior() const override { return start_.has_value(); }

  ProblemPtr with_matching_prior(const Fit& fit) const override {
    return start_ ? nullptr : std::make_shared<DegradationProblem>(study_, data(), fit);
  }

  Fit fit(int) const override {
    if (study_->found && !start_) return *study_->found;
    const Fit rough = rough_fit(1);
    LocalLikelihood local = likelihood_near(start_ ? *start_ : rough, {});
    const auto climbed = [&](const Vector& point) {
      return climbed_fit(local, point, rough.model, double(setting_.units()), setting_.log_jacobian);
    };
    Vector point = local.point();
    if (!setting_.has_random_paths()) return climbed(point);
    if (start_) {
      // The prior is 0 at a correlation of 1, and where a spread is 0.
      const Vector first = local.parameterization().point(rough.model.values());
      point[path_angle] = std::clamp(point[path_angle], -1.2, 1.2);
      for (std::size_t i : {first_sd, second_sd}) point[i] = std::max(point[i], first[i] - 3);
      return climbed(point);
    }
    Fit best = climbed(point);
    // A spread that is on its way to 0 may have another maximum beyond, with the opposite correlation.
    for (double angle : {1.0, -1.0}) {
      if (best.status == Status::converged && best.states[first_sd] == ParameterState::estimated &&
          best.states[second_sd] == ParameterState::estimated)
        break;
      point[path_angle] = angle;
      Fit other = climbed(point);
      const double needed = other.is_maximum() && !best.is_maximum() ? -least_gain : least_gain;
      if (other.loglik > best.loglik + needed) best = std::move(other);
    }
    require_differences(best.model.values());
    return best;
  }

  ProblemPtr on(Dataset) const override {
    throw std::invalid_argument("degradation has no bootstrap. Use calibrated limits.");
  }
  ProblemPtr as_fitted(const Fit&) const override { return on({}); }
  std::unique_ptr<SampleSpace> sample_space(const Fit&, const LocalLikelihood&) const override {
    return nullptr;
  }

  Model life(const Model& fitted, const Condition& condition) const override {
    const Vector& values = fitted.values();
    const std::size_t size = fitter().family->size();
    const Vector x = standardised(condition);
    double gain = 0;
    for (std::size_t k = 0; k < x.size(); ++k) gain += values[size + k] * x[k];
    const Model own = path_life(setting_.model.form, Vector(values.data(), values.data() + size),
                                setting_.unit * std::exp(gain));
    return after_fixes(own, condition.remaining);
  }

  LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const override {
    const Vector& values = fit.model.values();
    FamilyPtr seen = fit.model.shared_family();
    if (!condition.stresses.empty() || !condition.remaining.empty()) {
      const Duty duty{standardised(condition), condition.remaining.empty() ? 1 : condition.remaining[0]};
      const Parameters further =
          setting_.has_random_paths() ? Parameters{seen->parameters().back()} : Parameters();
      seen = std::make_shared<Extended>(stressed(fitter().family, {duty}), further);
    }
    const Parameterization own(seen, Frame{}, held());
    return LocalLikelihood(Model(seen, values), own, values,
                           path_likelihood(setting_, study_->start, own, has_prior()), setting_.unit);
  }

  Fit rough_fit(std::size_t) const override {
    return holding(
        Model(path_fit_family(setting_.model.form, setting_.model.terms.size()), study_->start.values),
        held());
  }

 private:
  Vector standardised(const Condition& condition) const {
    Vector x(setting_.centres.size());
    for (std::size_t k = 0; k < condition.stresses.size(); ++k)
      x.at(k) = (setting_.model.terms.at(k).stress.coded(condition.stresses[k]) - setting_.centres[k]) /
                setting_.spreads[k];
    return x;
  }

  Vector held() const {
    const Vector& values = study_->start.values;
    const Parameters& of_life = fitter().family->parameters();
    Vector all(values.size(), not_a_number);
    for (std::size_t i = 0; i < of_life.size(); ++i)
      all[i] = of_life[i].role == Role::known ? values[i] : all[i];
    for (std::size_t k = 0, i = of_life.size(); k < setting_.model.terms.size(); ++k, ++i)
      all[i] = std::isnan(setting_.model.terms[k].stress.fixed) ? all[i] : values[i];
    return all;
  }

  // Otherwise every unit would have the same life.
  void require_differences(const Vector& values) const {
    constexpr double vanished = 1e-3;
    const Vector& first = study_->start.values;
    if (values[first_sd] < vanished * first[first_sd] && values[second_sd] < vanished * first[second_sd])
      throw NoMaximumError(
          "the units' paths differ no more than the error of their readings would explain, so the "
          "data do not show how their lives vary. Test for longer, or use the model \"wiener\".");
  }

  std::shared_ptr<const PathStudy> study_;
  const PathSetting& setting_;
  std::optional<Fit> start_;
};

bool has_run_away(const Fit& fit, const PathStart& start) {
  constexpr double far = 3;
  return !(std::abs(fit.model.values()[first_mean] - start.values[first_mean]) < far);
}

// The second coefficient, and the first, of a random path.
std::vector<ShownParameter> of_random_path(const PathSetting& setting) {
  const double range = setting.range, size = std::abs(range), sign = range / size,
               log_unit = std::log(setting.unit);
  const std::string start = setting.is_logged() ? "log_start" : "start";
  ShownParameter first{start, first_mean, setting.origin, range},
      second{"rate", second_mean, 0, range / setting.unit};
  if (setting.model.form == PathForm::power) second = {"log_change", second_mean, std::log(size)};
  if (setting.model.form == PathForm::asymptotic) {
    first = {"log_limit", first_mean, std::log(size)};
    second = {"log_rate", second_mean, -log_unit};
  }
  if (setting.model.form == PathForm::paris) {
    first = {"exponent", first_mean, 1, 1 / range};
    second = {"log_rate", second_mean, std::log(size) - log_unit};
  }
  const bool is_mirrored = setting.model.form == PathForm::power || setting.model.form == PathForm::paris;
  return {first,
          {first.name + "_sd", first_sd, 0, std::abs(first.factor)},
          second,
          {second.name + "_sd", second_sd, 0, std::abs(second.factor)},
          {"correlation", path_angle, 0, is_mirrored ? sign : 1, true}};
}

}  // namespace

Model path_life(PathForm form, Vector values, double unit) {
  static const LazyTable<PathForm, FamilyPtr> kept;
  values.push_back(std::clamp(unit, smallest_normal, largest));
  return Model(kept.get(form, [&]() -> FamilyPtr { return scaled(life_family(form)); }), std::move(values));
}

const PathStudy* study_of(const Problem& problem) {
  const auto* const own = dynamic_cast<const DegradationProblem*>(&problem);
  return own ? &own->study() : nullptr;
}

ProblemPtr degradation_problem(std::shared_ptr<const Readings> readings, DegradationModel model) {
  PathSetting setting(std::move(readings), std::move(model));
  PathStart start = path_start(setting);
  const auto study = std::make_shared<PathStudy>(PathStudy{std::move(setting), std::move(start)});
  const auto problem = std::make_shared<DegradationProblem>(study);
  if (!study->setting.has_random_paths() || study->setting.is_straight()) return problem;
  // Where a unit's coefficients lie along a bent ridge, a coarse integral and its slope disagree, and the
  // search stalls.
  Fit found = problem->fit(1);
  for (std::size_t nodes : {13, 23}) {
    if (found.is_maximum() || has_run_away(found, study->start)) break;
    study->start.nodes_each_way = nodes;
    found = problem->fit(1);
  }
  study->found = std::move(found);
  return problem;
}

double ShownParameter::value(double own) const { return offset + factor * (is_angle ? std::sin(own) : own); }
double ShownParameter::slope(double own) const { return factor * (is_angle ? std::cos(own) : 1); }

std::vector<ShownParameter> shown_parameters(const Problem& problem) {
  std::vector<ShownParameter> all;
  if (!study_of(problem)) {
    for (std::size_t i = 0; i < fatigue_stress; ++i)
      all.push_back({problem.fitter().family->parameters()[i].name, i});
    return all;
  }
  const PathSetting& setting = study_of(problem)->setting;
  const PathForm form = setting.model.form;
  const double size = std::abs(setting.range), power = setting.model.time_power;
  const double rate = setting.range / std::pow(setting.unit, power);
  if (setting.has_random_paths()) all = of_random_path(setting);
  if (form == PathForm::power) all.push_back({"power", path_power});
  if (form == PathForm::wiener)
    all = {{"rate", 0, 0, rate}, {"diffusion", 1, 0, size / std::sqrt(setting.unit)}};
  if (form == PathForm::gamma) all = {{"rate", 0, 0, rate}, {"shape_rate", 1, 0, 1 / setting.unit}};
  if (setting.is_destructive())
    all = {{setting.is_logged() ? "log_start" : "start", 0, setting.origin, setting.range},
           {"rate", 1, 0, rate},
           {"sigma", 2, 0, size}};
  std::size_t place = life_family(form)->size();
  for (std::size_t k = 0; k < setting.spreads.size(); ++k)
    all.push_back({setting.model.terms[k].stress.name, place++, 0, power / setting.spreads[k]});
  if (setting.has_random_paths()) all.push_back({"error_sd", place, 0, size});
  return all;
}

}  // namespace pywb::core
