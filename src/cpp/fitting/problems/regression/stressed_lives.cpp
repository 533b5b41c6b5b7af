#include "fitting/problems/regression/stressed_lives.hpp"

#include <algorithm>
#include <cmath>

#include "models/properties/decomposition.hpp"
#include "numerics/roots.hpp"

namespace pywb::core {
namespace {

// With fewer units than this at the average level, a level cannot show when its own test was stopped.
constexpr double least_units_per_level = 4;

class StressedLives : public RowLives {
 public:
  StressedLives(const StressTest& test, const Vector& centred)
      : RowLives(Model(test.family,
                       Vector(centred.begin(), centred.begin() + std::ptrdiff_t(test.family->size())))),
        test_(test) {
    const std::vector<Model> at_centre = test.by_causes ? competing_modes(typical()) : std::vector{typical()};
    for (std::size_t j = 0; j < at_centre.size(); ++j) {
      Mode& mode = modes_.emplace_back(
          Mode{at_centre[j], {test.designs[j], centred.data() + test.first_slope(j), test.steps}});
      mode.take_rows(test.designs[j], centred.data() + test.first_slope(j), test.data.size());
    }
  }

  Vector cumulative_hazard(const Vector& ages) const override {
    Vector total(ages.size()), exposures(ages.size()), own(ages.size());
    for (const Mode& mode : modes_) {
      for (std::size_t k = 0; k < ages.size(); ++k)
        exposures[k] = mode.at_centre(k % mode.rates.size(), ages[k]);
      mode.life.evaluate(Function::cumhazard, exposures.data(), exposures.size(), own.data());
      for (std::size_t k = 0; k < ages.size(); ++k) total[k] += own[k];
    }
    return total;
  }

  Vector hazard(const Vector& ages) const override {
    Vector total(ages.size()), exposures(ages.size()), own(ages.size());
    for (const Mode& mode : modes_) {
      for (std::size_t i = 0; i < ages.size(); ++i) exposures[i] = mode.at_centre(i, ages[i]);
      mode.life.evaluate(Function::hazard, exposures.data(), exposures.size(), own.data());
      for (std::size_t i = 0; i < ages.size(); ++i) {
        const double rate = mode.powers.empty()
                                ? mode.rates[i]
                                : mode.powers[i] * exposures[i] / mode.exposure.at(i, ages[i]);
        total[i] += own[i] * rate * mode.exposure.slope_at(i, ages[i]);
      }
    }
    return total;
  }

  Vector ages(const std::vector<std::size_t>& rows, const Vector& levels) const override {
    // The earliest age at which one mode alone reaches the level. Several together reach it sooner still.
    Vector found(levels.size(), infinity), exposures(levels.size());
    for (const Mode& mode : modes_) {
      mode.life.ages(levels.data(), levels.size(), exposures.data());
      for (std::size_t k = 0; k < found.size(); ++k)
        found[k] = std::min(found[k], mode.own_age(rows[k], exposures[k]));
    }
    for (std::size_t k = 0; k < found.size() && modes_.size() > 1; ++k) {
      if (std::isnormal(found[k])) found[k] = age_of_all_modes(rows[k], levels[k], found[k]);
    }
    return found;
  }

  void cause_probability(std::size_t row, double t, double* out) const override {
    double total = 0;
    for (std::size_t j = 0; j < modes_.size(); ++j) {
      out[j] = modes_[j].weibull_at(row, t).hazard;
      total += out[j];
    }
    for (std::size_t j = 0; j < modes_.size(); ++j) out[j] /= total;
  }

  std::vector<std::vector<std::size_t>> strata() const override {
    std::vector<std::vector<std::size_t>> levels = test_.regressors.levels(test_.data);
    if (test_.data.units() < least_units_per_level * double(levels.size())) levels.clear();
    return levels;
  }

 private:
  struct Hazards {
    double cumulative, hazard;
  };
  struct Mode {
    Model life;  // At the centre of the stresses.
    Exposure exposure;
    Vector rates{};  // For each row.
    // If the shape varies, each row's exposure in units of the scale is raised to a power of its own.
    Vector powers{};
    double scale_at_centre = 1;

    void take_rows(const Design& design, const double* slopes, std::size_t rows) {
      const Family& family = life.family();
      const std::optional<std::size_t> place = shape_place(family);
      const bool is_spread = place && family.parameters()[*place].role == Role::spread;
      const bool varies = std::any_of(design.begin(), design.end(), [](const StressColumn& column) {
        return column.stress.target == ActsOn::shape;
      });
      if (varies)
        scale_at_centre = is_spread ? std::exp(life.values()[1 - *place]) : life.values()[1 - *place];
      const double common = family.weibull_modes() ? life.values()[0] : place ? life.values()[*place] : 1;
      for (std::size_t i = 0; i < rows; ++i) {
        Effects<double> effects;
        for (std::size_t k = 0; k < design.size(); ++k) {
          if (!design[k].stress.stepped) effects.add(design[k].stress.target, slopes[k] * design[k].x[i]);
        }
        double shape = common;
        rates.push_back(std::exp(-effects.apply(&shape)));
        if (varies) powers.push_back(is_spread ? common / shape : shape / common);
      }
    }

    // The age at which the life at the centre has reached what this row's has at t, and the inverse of that.
    double at_centre(std::size_t row, double t) const {
      const double reached = exposure.at(row, t) * rates[row];
      return powers.empty() || !(reached > 0)
                 ? reached
                 : scale_at_centre * std::pow(reached / scale_at_centre, powers[row]);
    }
    double own_age(std::size_t row, double age) const {
      if (!powers.empty()) age = scale_at_centre * std::pow(age / scale_at_centre, 1 / powers[row]);
      return exposure.age_at(row, age / rates[row]);
    }

    Hazards weibull_at(std::size_t row, double t) const {
      const double shape = life.values()[0], scale = life.values()[1], reached = exposure.at(row, t);
      const double cumulative = std::pow(reached * rates[row] / scale, shape);
      return {cumulative, cumulative * shape * exposure.slope_at(row, t) / reached};
    }
  };

  // Solves log H = level in the logarithm of the age, in which it is nearly a line.
  double age_of_all_modes(std::size_t row, double level, double latest) const {
    const auto log_cumulative = [&](const double* log_age, std::size_t n, double* value, double* slope) {
      for (std::size_t k = 0; k < n; ++k) {
        const double t = std::exp(log_age[k]);
        Hazards sum{0, 0};
        for (const Mode& mode : modes_) {
          const Hazards own = mode.weibull_at(row, t);
          sum = {sum.cumulative + own.cumulative, sum.hazard + own.hazard};
        }
        value[k] = std::log(sum.cumulative);
        slope[k] = t * sum.hazard / sum.cumulative;
      }
    };
    double log_age = std::log(latest);
    solve_rising(log_cumulative, std::log(smallest_normal), log_age + 1, &level, 1, &log_age,
                 test_.steps.empty());
    return std::exp(log_age);
  }

  StressTest test_;
  std::vector<Mode> modes_;
};

}  // namespace

std::unique_ptr<RowLives> stressed_lives(const StressTest& test, const Vector& centred) {
  return std::make_unique<StressedLives>(test, centred);
}

}  // namespace pywb::core
