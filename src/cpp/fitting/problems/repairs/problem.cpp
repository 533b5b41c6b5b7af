#include <algorithm>
#include <cmath>
#include <utility>

#include "fitting/problems/repairs/likelihood.hpp"
#include "fitting/single_climb.hpp"
#include "models/extended.hpp"
#include "models/families/weibull.hpp"
#include "models/stressed.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The least q of a search, which stands for 0. Its power matters at low shapes, so it is very small.
constexpr double least_q = 1e-30, least_variance = 1e-9;
// The likelihood can have several maxima in q. Each is climbed from the highest of these near it.
constexpr double scanned_q[] = {1,    0.8,  0.6,  0.45, 0.3,  0.2,  0.12,  0.06,
                                0.03, 0.01, 3e-3, 1e-3, 1e-4, 1e-6, 1e-10, least_q};
// A gain in log-likelihood below this is rounding error.
constexpr double least_gain = 1e-9;

Parameters further_parameters(const RepairModel& model) {
  Parameters all;
  if (model.repair != Repair::minimal) all.push_back({"q", {0, 1, true, true}, Role::latent, {}, least_q, 1});
  if (model.has_frailty)
    all.push_back({"frailty", param::non_negative, Role::latent, {}, least_variance, 1e3});
  return all;
}

FamilyPtr family_of(const RepairModel& model) {
  const auto make = [&]() -> FamilyPtr {
    Parameters all;
    for (const RepairModel::Covariate& own : model.covariates)
      all.push_back({own.name, param::real, Role::location, {}, -max_slope, max_slope});
    for (const Parameter& parameter : further_parameters(model)) all.push_back(parameter);
    return std::make_shared<Extended>(weibull(), all);
  };
  static const LazyTable<std::pair<bool, bool>, FamilyPtr> kept;
  return model.covariates.empty() ? kept.get({model.repair != Repair::minimal, model.has_frailty}, make)
                                  : make();
}

class RepairProblem : public Problem {
 public:
  RepairProblem(Dataset data, std::shared_ptr<const RepairSetting> setting, std::optional<Fit> start = {})
      : Problem({weibull(), {}, false, false, "the power law"}, std::move(data)),
        setting_(std::move(setting)),
        family_(start ? start->model.shared_family() : family_of(setting_->model)),
        start_(std::move(start)) {}

  const RepairSetting& setting() const { return *setting_; }
  bool is_row_by_row() const override { return false; }
  bool has_prior() const override { return start_.has_value(); }

  ProblemPtr with_matching_prior(const Fit& fit) const override {
    return start_ ? nullptr : std::make_shared<RepairProblem>(data(), setting_, fit);
  }

  Fit fit(int) const override {
    const Fit rough = start_ ? *start_ : rough_fit(1);
    LocalLikelihood local = likelihood_near(rough, {});
    const auto climbed = [&](const Vector& point) {
      return climbed_fit(local, point, rough.model, setting_->repairs);
    };
    const std::vector<Vector> starts =
        start_ ? std::vector<Vector>{inside(local.point())} : peaks_in_q(local);
    std::optional<Fit> best;
    for (Vector start : starts) {
      // A variance of 0 is tried first, since a climb only creeps towards it.
      for (int with_frailty = setting_->model.has_frailty && !start_ ? 0 : 1; with_frailty < 2;
           ++with_frailty) {
        Vector point = start;
        if (!with_frailty) point.back() = local.objective().coordinates.back().lower;
        Fit found = climbed(point);
        if (!best || found.loglik > best->loglik + least_gain) best = std::move(found);
      }
    }
    return best.value();
  }

  ProblemPtr on(Dataset) const override {
    throw std::invalid_argument("repairs have no bootstrap. Use calibrated limits.");
  }
  ProblemPtr as_fitted(const Fit&) const override { return on({}); }
  std::unique_ptr<SampleSpace> sample_space(const Fit&, const LocalLikelihood&) const override {
    return nullptr;
  }

  Model life(const Model& fitted, const Condition& condition) const override {
    const Vector& values = fitted.values();
    double rise = 0;
    for (std::size_t k = 0; k < condition.stresses.size(); ++k)
      rise += values.at(2 + k) * (condition.stresses[k] - setting_->centres.at(k));
    return Model(weibull(), {values[0], values[1] * std::exp(rise)});
  }

  LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const override {
    Vector values = fit.model.values();
    const std::size_t slopes = setting_->spreads.size();
    Duty duty;
    for (std::size_t k = 0; k < slopes; ++k) {
      values[2 + k] *= setting_->spreads[k];
      duty.x.push_back(condition.stresses.empty()
                           ? 0
                           : (condition.stresses.at(k) - setting_->centres[k]) / setting_->spreads[k]);
    }
    const FamilyPtr seen =
        condition.stresses.empty()
            ? family_
            : std::make_shared<Extended>(stressed(weibull(), {duty}), further_parameters(setting_->model));
    const Parameterization own(seen, frame_around(*seen, values, setting_->unit),
                               Vector(values.size(), not_a_number));
    LocalLikelihood local(Model(seen, values), own, values,
                          std::make_shared<RepairLikelihood>(*setting_, own, has_prior()), setting_->unit);
    if (slopes) local.linear_parameters.resize(values.size());
    for (std::size_t k = 0; k < slopes; ++k) {
      local.linear_parameters[2 + k] = LinearParameter{{Vector(values.size())}, setting_->spreads[k]};
      local.linear_parameters[2 + k]->contrast.weights[2 + k] = 1;
    }
    return local;
  }

  // A constant rate.
  Fit rough_fit(std::size_t) const override {
    double watched = 0;
    for (const RepairGaps::Gap& gap : setting_->log.gaps) watched += gap.to - gap.from;
    Vector values(setting_->size());
    values[0] = 1;
    values[1] = watched / setting_->repairs;
    if (setting_->has_q()) values[setting_->place_of_q()] = 1;
    if (setting_->model.has_frailty) values.back() = 0.3;
    return holding(Model(family_, values), Vector(values.size(), not_a_number));
  }

 private:
  // Away from the ends, where the prior is 0.
  Vector inside(Vector point) const {
    for (std::size_t i = setting_->place_of_q(); i < point.size(); ++i)
      point[i] = std::max(point[i], std::log(0.05));
    if (setting_->has_q())
      point[setting_->place_of_q()] = std::min(point[setting_->place_of_q()], std::log(0.9));
    return point;
  }

  std::vector<Vector> peaks_in_q(LocalLikelihood& local) const {
    constexpr double rough_tolerance = 1e-2;
    if (!setting_->has_q()) return {local.point()};
    Objective& objective = local.objective();
    const std::size_t q = setting_->place_of_q();
    TrustRegionNewton optimizer;
    std::vector<Vector> points, peaks;
    Vector point = local.point(), heights;
    objective.coordinates[q].held = true;
    for (double own : scanned_q) {
      point[q] = std::log(own);
      if (setting_->model.has_frailty) point.back() = std::max(point.back(), std::log(0.01));
      optimizer.climb(objective, point, rough_tolerance, 30);
      points.push_back(point);
      heights.push_back(optimizer.evaluation().value);
    }
    objective.coordinates[q].held = false;
    // The edge at 0 comes first, so that it wins where the likelihood is level near it.
    for (std::size_t k = points.size(); k-- > 0;) {
      const bool is_last = k + 1 == points.size();
      if ((is_last || heights[k] > heights[k + 1] + 1e-6) && (k == 0 || heights[k] >= heights[k - 1] - 1e-6))
        peaks.push_back(points[k]);
    }
    if (peaks.empty()) peaks.push_back(points[0]);
    return peaks;
  }

  std::shared_ptr<const RepairSetting> setting_;
  FamilyPtr family_;
  std::optional<Fit> start_;
};

void standardise(RepairSetting& setting) {
  const double count = double(setting.log.systems());
  for (RepairModel::Covariate& own : setting.model.covariates) {
    if (own.values.size() != setting.log.systems())
      throw std::invalid_argument(own.name + " must have a value for each system.");
    double mean = 0, squares = 0;
    for (double value : own.values) mean += value / count;
    for (double value : own.values) squares += std::pow(value - mean, 2) / count;
    const auto [least, most] = std::minmax_element(own.values.begin(), own.values.end());
    if (*least == *most)
      throw NoMaximumError(own.name + " is the same for every system, so its effect cannot be estimated.");
    setting.centres.push_back(own.is_level ? 0 : mean);
    setting.spreads.push_back(own.is_level ? 1 : std::sqrt(squares));
    for (double& value : own.values) value = (value - setting.centres.back()) / setting.spreads.back();
  }
}

}  // namespace

ProblemPtr repair_problem(RepairGaps gaps, std::shared_ptr<const LifeData> rows, RepairModel model) {
  const auto setting = std::make_shared<RepairSetting>(RepairSetting{std::move(gaps), std::move(model)});
  const RepairGaps& log = setting->log;
  if (setting->model.has_frailty && log.systems() < 2)
    throw NoMaximumError("there is only one system, so the log cannot show how systems differ.");
  bool has_second_spell = false;
  for (std::size_t s = 0; s < log.systems(); ++s) {
    for (std::size_t j = log.firsts[s]; j < log.firsts[s + 1]; ++j) {
      setting->unit = std::max(setting->unit, log.gaps[j].to);
      setting->repairs += log.gaps[j].repairs;
      has_second_spell |= j > log.firsts[s];
      const bool follows_on = j == log.firsts[s]
                                  ? log.gaps[j].from == 0
                                  : log.gaps[j - 1].repairs > 0 && log.gaps[j].from == log.gaps[j - 1].to;
      if (setting->has_q() && !follows_on)
        throw NoMaximumError(
            "imperfect repair needs every system's whole history, since repairs that went unseen would "
            "have changed its virtual age. Use minimal repair.");
    }
  }
  if (setting->has_q() && !has_second_spell)
    throw NoMaximumError("no system was observed after a repair, so the log cannot show what one does.");
  standardise(*setting);
  return std::make_shared<RepairProblem>(Dataset{std::move(rows)}, setting);
}

RepairProcess repair_process(const Problem& problem, const Model& fitted) {
  const RepairSetting& setting = dynamic_cast<const RepairProblem&>(problem).setting();
  const Vector& values = fitted.values();
  RepairProcess found{setting.model.repair,
                      values[0],
                      setting.has_q() ? values[setting.place_of_q()] : 1,
                      setting.model.has_frailty ? values.back() : 0,
                      {}};
  for (std::size_t s = 0; s < setting.log.systems(); ++s) {
    SystemState& own = found.systems.emplace_back(SystemState{values[1], 0, 0, 0, 0});
    for (std::size_t k = 0; k < setting.spreads.size(); ++k)
      own.scale *= std::exp(values[2 + k] * setting.spreads[k] * setting.model.covariates[k].values[s]);
    const auto cumulative = [&](double age) { return std::pow(age / own.scale, found.shape); };
    for (std::size_t j = setting.log.firsts[s]; j < setting.log.firsts[s + 1]; ++j) {
      const RepairGaps::Gap& gap = setting.log.gaps[j];
      if (!setting.has_q()) own.virtual_age = gap.from;
      own.since_repair = gap.to - gap.from;
      own.repairs += gap.repairs;
      if (found.frailty > 0)
        own.expected += cumulative(own.virtual_age + own.since_repair) - cumulative(own.virtual_age);
      if (gap.repairs > 0)
        own.virtual_age = found.after_repair(own.virtual_age, std::exchange(own.since_repair, 0));
    }
  }
  return found;
}

}  // namespace pywb::core
