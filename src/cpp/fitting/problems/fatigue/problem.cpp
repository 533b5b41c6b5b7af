// S-N data with a random fatigue limit. In the coordinates, stresses are shares of the highest, ages are
// shares of a typical one, and the intercept is that of those shares.
#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <utility>

#include "fitting/degradation.hpp"
#include "fitting/row_likelihood.hpp"
#include "fitting/single_climb.hpp"
#include "models/degradation/lives.hpp"
#include "numerics/tape/recording.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A curve with a limit has three parameters.
constexpr std::size_t fewest_levels = 3;
// The limit starts at the best of these shares of the lowest stress at which a specimen failed.
constexpr double limit_shares[] = {0.8, 0.3, 0.5, 0.65, 0.9, 0.95};
constexpr std::size_t kinds = 4;

struct Level {
  double stress;
  // For each kind of row: the logarithms of its two ages, and its count, which is negative for a truncation.
  struct Rows {
    Vector to, from, weight;
  };
  std::array<Rows, kinds> rows{};
};

struct FatigueSetting {
  FatigueSetting(const LifeData& data, const Vector& stresses) {
    data.require_lives(0);
    if (stresses.size() != data.size()) throw std::invalid_argument("each row needs a stress.");
    double logs = 0;
    for (std::size_t i = 0; i < data.size(); ++i) {
      if (!(stresses[i] > 0 && stresses[i] < infinity))
        throw DataError(
            i, "the stress is " + exact_text(stresses[i]) + ", but a fatigue limit needs positive stresses.");
      highest = std::max(highest, stresses[i]);
      if (data[i].failed() && data[i].count > 0) logs += data[i].count * std::log(data[i].upper);
    }
    unit = std::exp(logs / std::max(data.failures(), 1.0));
    std::map<double, Level> by_stress;
    for (std::size_t i = 0; i < data.size(); ++i) {
      const Row row = data[i];
      if (row.count == 0) continue;
      Level& level = by_stress.try_emplace(stresses[i], Level{stresses[i] / highest}).first->second;
      add(level, row.lower, std::min(row.upper, row.cutoff), row.count);
      add(level, row.entry, row.cutoff, -row.count);
      if (row.exact()) constant -= row.count * std::log(unit);
      if (row.failed())
        failures.push_back({level.stress, std::log((row.lower + row.upper) / (2 * unit)), row.count});
    }
    for (auto& entry : by_stress) levels.push_back(std::move(entry.second));
    std::sort(failures.begin(), failures.end());
    std::size_t distinct = 0;
    for (std::size_t k = 0; k < failures.size(); ++k)
      distinct += k == 0 || failures[k][0] > failures[k - 1][0];
    if (distinct < fewest_levels)
      throw NoMaximumError(
          "there are failures at only " + counted(double(distinct), "level") +
          " of stress, but a curve with a fatigue limit needs them at three. Use the law \"power\".");
  }

  void add(Level& level, double lower, double upper, double weight) const {
    if (!(lower > 0) && upper == infinity) return;
    const Kind kind = lower == upper      ? Kind::exact
                      : upper == infinity ? Kind::after
                      : lower > 0         ? Kind::between
                                          : Kind::before;
    Level::Rows& own = level.rows[std::size_t(kind)];
    const double to = std::log((kind == Kind::after ? lower : upper) / unit), from = std::log(lower / unit);
    if (!own.to.empty() && own.to.back() == to && own.from.back() == from) {
      own.weight.back() += weight;
      return;
    }
    own.to.push_back(to);
    own.from.push_back(from);
    own.weight.push_back(weight);
  }

  std::vector<Level> levels;
  std::vector<std::array<double, 3>> failures;  // The stress, the logarithm of the age and the count.
  double highest = 0, unit = 1, constant = 0;
};

class FatigueLikelihood : public Objective {
 public:
  FatigueLikelihood(const FatigueSetting& setting, const Parameterization& own, FamilyPtr family,
                    bool has_prior)
      : setting_(setting), parameterization_(own), family_(std::move(family)), has_prior_(has_prior) {
    coordinates = own.coordinates();
    has_curved_ridges = true;
  }

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    Vector settings = parameterization_.settings(point), sums(derivative_count(point.size()));
    for (const Level& level : setting_.levels) {
      check_interrupt();
      settings[fatigue_stress] = std::log(level.stress);
      for (std::size_t k = 0; k < kinds; ++k) {
        const Level::Rows& own = level.rows[k];
        if (!own.to.empty())
          terms(Kind(k)).sum(settings.data(), {own.to.data(), own.from.data()}, own.weight.data(),
                             own.to.size(), sums.data());
      }
    }
    evaluation.value = std::isnan(sums[0]) ? -infinity : sums[0];
    unpack(sums, point.size(), evaluation.gradient, evaluation.information);
    // Either spread can stand in for the other, and so vanish. The prior is flat in each.
    for (std::size_t i : {fatigue_sigma, limit_sigma}) {
      evaluation.value += has_prior_ ? point[i] : 0;
      evaluation.gradient[i] += has_prior_;
    }
    evaluation.metric.clear();
    evaluation.reach.clear();
    for (std::size_t i = 0; i < point.size(); ++i) {
      evaluation.metric.push_back(std::fmax(std::abs(evaluation.information(i, i)), 1e-9));
      evaluation.reach.push_back(parameterization_.reach(i, point[i]));
    }
  }

 private:
  const Program& terms(Kind kind) const {
    return family_->program({20, std::size_t(kind)}, [&] {
      Recording recording;
      const Expr to = recording.column(), from = recording.column();
      Exprs variables;
      const Exprs p = Parameterization::record(*family_, variables);
      return with_derivatives(
          log_probability(*family_, p.data(), kind, Time::from(1, to), Time::from(1, from)), variables);
    });
  }

  const FatigueSetting& setting_;
  Parameterization parameterization_;
  FamilyPtr family_;
  bool has_prior_;
};

class FatigueProblem : public Problem {
 public:
  // With a start, it has the prior.
  FatigueProblem(FamilyPtr family, Dataset data, std::shared_ptr<const FatigueSetting> setting,
                 std::optional<Fit> start = {})
      : Problem({std::move(family), {}, false, false, "the fatigue limit"}, std::move(data)),
        setting_(std::move(setting)),
        start_(std::move(start)) {}

  bool is_row_by_row() const override { return false; }
  bool has_posterior() const override { return false; }
  bool has_prior() const override { return start_.has_value(); }

  ProblemPtr with_matching_prior(const Fit& fit) const override {
    return start_ ? nullptr : std::make_shared<FatigueProblem>(fitter().family, data(), setting_, fit);
  }

  Fit fit(int) const override {
    const Fit rough = start_ ? *start_ : rough_fit(1);
    LocalLikelihood local = likelihood_near(rough, {});
    Vector point = local.point();
    point[limit_sigma] = std::max(point[limit_sigma], std::log(3e-3));
    point[fatigue_sigma] = std::max(point[fatigue_sigma], std::log(0.1));
    return climbed_fit(local, point, rough.model, data().rows->units(), setting_->constant);
  }

  ProblemPtr on(Dataset) const override {
    throw std::invalid_argument("a fatigue limit has no bootstrap. Use calibrated limits.");
  }
  ProblemPtr as_fitted(const Fit&) const override { return on({}); }
  std::unique_ptr<SampleSpace> sample_space(const Fit&, const LocalLikelihood&) const override {
    return nullptr;
  }

  Model life(const Model& fitted, const Condition& condition) const override {
    Vector values = fitted.values();
    values[fatigue_stress] = stress_of(condition);
    return Model(fitted.shared_family(), std::move(values));
  }

  LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const override {
    const double log_highest = std::log(setting_->highest), log_unit = std::log(setting_->unit);
    Vector values = fit.model.values(), held(values.size(), not_a_number);
    values[fatigue_intercept] += values[fatigue_slope] * log_highest - log_unit;
    values[limit_mu] -= log_highest;
    values[fatigue_stress] = held[fatigue_stress] = stress_of(condition) / setting_->highest;
    const Parameterization own(fitter().family, Frame{}, held);
    LocalLikelihood local(Model(fitter().family, values), own, values,
                          std::make_shared<FatigueLikelihood>(*setting_, own, fitter().family, has_prior()),
                          setting_->unit);
    local.linear_parameters.resize(values.size());
    local.linear_parameters[fatigue_intercept] = LinearParameter{{{1, -log_highest, 0, 0, 0, 0}, log_unit}};
    local.linear_parameters[limit_mu] = LinearParameter{{{0, 0, 0, 1, 0, 0}, log_highest}};
    return local;
  }

  // By least squares on the failures, with a limit that does not vary.
  Fit rough_fit(std::size_t) const override {
    const double lowest = setting_->failures[0][0], log_highest = std::log(setting_->highest);
    Vector best;
    for (double share : limit_shares) {
      double n = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
      for (const auto& [stress, log_age, count] : setting_->failures) {
        const double excess = std::log(stress - share * lowest);
        n += count;
        x += count * excess;
        y += count * log_age;
        xx += count * excess * excess;
        xy += count * excess * log_age;
        yy += count * log_age * log_age;
      }
      const double slope = (xy - x * y / n) / (xx - x * x / n);
      const double spread = std::sqrt(std::max(yy - y * y / n - slope * (xy - x * y / n), 0.01 * n) / n);
      if (!best.empty() && !(0.7 * spread < best[fatigue_sigma])) continue;
      const double intercept = (y - slope * x) / n - slope * log_highest + std::log(setting_->unit);
      // Half of the scatter at the lowest stress is put down to the limit.
      const double of_limit = std::min(0.7 * spread * (1 - share) / (share * std::abs(slope)), 0.3);
      best = {intercept, slope, 0.7 * spread, std::log(share * lowest) + log_highest, of_limit, 1};
    }
    Vector held(best.size(), not_a_number);
    held[fatigue_stress] = 1;
    return holding(Model(fitter().family, best), held);
  }

 private:
  double stress_of(const Condition& condition) const {
    if (!condition.remaining.empty())
      throw std::invalid_argument("a fix has no meaning for a fatigue limit.");
    const double stress = condition.stresses.empty() ? setting_->highest : condition.stresses[0];
    if (!(stress > 0 && stress < infinity))
      throw std::invalid_argument("the stress is " + exact_text(stress) +
                                  ", but it must be positive and finite.");
    return stress;
  }

  std::shared_ptr<const FatigueSetting> setting_;
  std::optional<Fit> start_;
};

}  // namespace

ProblemPtr fatigue_problem(std::shared_ptr<const LifeData> rows, Vector stresses, bool is_weibull) {
  const auto setting = std::make_shared<FatigueSetting>(*rows, stresses);
  return std::make_shared<FatigueProblem>(fatigue_life(is_weibull), Dataset{std::move(rows)}, setting);
}

}  // namespace pywb::core
