#include "fitting/problems/degradation/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fitting/problems/degradation/unit_paths.hpp"
#include "fitting/row_likelihood.hpp"
#include "models/degradation/lives.hpp"
#include "models/extended.hpp"
#include "models/stressed.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/special/tails.hpp"
#include "numerics/tape/recording.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

const double log_root_two_pi = 0.5 * std::log(2 * pi);

// What every formula here starts from. It reads a column for each stress, after any that were made before it.
struct Recorded {
  Recorded(const Family& family, std::size_t first_slope, std::size_t slopes)
      : p(Parameterization::record(family, variables)) {
    for (std::size_t k = 0; k < slopes; ++k) gain = gain + p[first_slope + k] * Recording::current().column();
  }

  Exprs variables, p;
  Expr gain = 0;
};

class PathLikelihood : public Objective {
 public:
  PathLikelihood(const PathSetting& setting, const PathStart& start, const Parameterization& own,
                 bool has_prior)
      : setting_(setting),
        start_(start),
        parameterization_(own),
        family_(path_fit_family(setting.model.form, setting.model.terms.size())),
        first_slope_(life_family(setting.model.form)->size()),
        has_prior_(has_prior) {
    coordinates = own.coordinates();
    if (has_prior && setting.has_random_paths()) average_information();
  }

  void evaluate(const Vector& point, Evaluation& evaluation) final {
    Vector settings = parameterization_.settings(point), sums(derivative_count(point.size()));
    add_terms(point, settings.data(), sums);
    if (has_prior_) {
      settings.resize(3 * point.size());
      settings.insert(settings.end(), information_.begin(), information_.end());
      prior().sum(settings.data(), {}, nullptr, 1, sums.data());
    }
    evaluation.value = std::isnan(sums[0]) ? -infinity : sums[0];
    unpack(sums, point.size(), evaluation.gradient, evaluation.information);
    evaluation.metric.clear();
    evaluation.reach.clear();
    for (std::size_t i = 0; i < point.size(); ++i) {
      // The information on a spread vanishes with it, and that on an angle with either spread.
      constexpr double least_information = 1e-4;
      evaluation.metric.push_back(std::fmax(std::abs(evaluation.information(i, i)), least_information));
      const bool is_angle = setting_.has_random_paths() && i == path_angle;
      evaluation.reach.push_back(is_angle ? 0.5 : parameterization_.reach(i, point[i]));
    }
  }

 protected:
  virtual void add_terms(const Vector& point, const double* settings, Vector& sums) = 0;

  std::size_t slopes() const { return setting_.model.terms.size(); }
  Recorded recorded() const { return {*family_, first_slope_, slopes()}; }

  const PathSetting& setting_;
  const PathStart& start_;
  Parameterization parameterization_;
  FamilyPtr family_;
  std::size_t first_slope_;

 private:
  void average_information() {
    const UnitPaths paths(setting_, start_, start_.values);
    for (std::size_t u = 0; u < setting_.units(); ++u) {
      const std::array<double, 3> own = paths.information(u, paths.mode(u).coefficients);
      for (std::size_t k = 0; k < own.size(); ++k) information_[k] += own[k] / double(setting_.units());
    }
  }

  // For random paths it is 1 / det(C + V)^2 on their covariance C, where V is that of one unit's own
  // estimates. The variance along any direction then has the degrees of freedom that Student's t gives it
  // (Geisser and Cornfield 1963). For the other models it is flat in the rate, and in the logarithm of the
  // spread.
  const Program& prior() const {
    return family_->program({21, 0}, [&] {
      Recording recording;
      Exprs variables;
      const Exprs p = Parameterization::record(*family_, variables), g = recording.settings(3);
      if (!setting_.has_random_paths())
        return with_derivatives(log(p[setting_.is_destructive() ? 1 : 0]), variables);
      const Expr a = p[first_sd] / p.back(), c = p[second_sd] / p.back(), across = cosine(p[path_angle]);
      const Expr spread = 1 + a * a * g[0] + 2 * a * c * sine(p[path_angle]) * g[1] + c * c * g[2] +
                          a * a * c * c * across * across * max(g[0] * g[2] - g[1] * g[1], 0);
      return with_derivatives(3 * log(a * c) - 2 * log(p.back()) + log(across) - 2 * log(spread), variables);
    });
  }

  bool has_prior_;
  std::array<double, 3> information_{};  // That of a typical unit on its coefficients, for an error of 1.
};

// A sum of closed forms: one for each unit with a straight path, each increment of a process, or each
// specimen.
class ClosedLikelihood : public PathLikelihood {
 public:
  ClosedLikelihood(const PathSetting& setting, const PathStart& start, const Parameterization& own,
                   bool has_prior)
      : PathLikelihood(setting, start, own, has_prior) {
    for (std::size_t u = 0; u < setting.units(); ++u) {
      if (setting.is_straight()) add_line(u);
      for (std::size_t from = setting.first(u), i = from + 1;
           setting.is_process() && i < setting.first(u + 1); ++i) {
        if (setting.is_merged[i]) continue;
        add_row(u, {setting.t[i] - setting.t[from], setting.y[i] - setting.y[from]});
        from = i;
      }
      for (std::size_t i = setting.first(u); setting.is_destructive() && i < setting.first(u + 1); ++i) {
        const double beyond = (*setting.readings)[i].censored * (setting.range > 0 ? 1 : -1);
        add_row(u, {std::pow(setting.t[i], setting.model.time_power), setting.y[i], beyond});
      }
    }
  }

 private:
  void add_row(std::size_t unit, const Vector& own) {
    columns_.resize(slopes() + own.size());
    for (std::size_t k = 0; k < slopes(); ++k) columns_[k].push_back(setting_.model.terms[k].values[unit]);
    for (std::size_t k = 0; k < own.size(); ++k) columns_[slopes() + k].push_back(own[k]);
  }

  // A unit's readings come down to their mean, their slope and the squares that those leave, which are
  // independent.
  void add_line(std::size_t unit) {
    const std::size_t from = setting_.first(unit), to = setting_.first(unit + 1);
    const double count = double(to - from);
    double age = 0, value = 0, squares = 0, across = 0, left = 0;
    for (std::size_t i = from; i < to; ++i) {
      age += (setting_.t[i] - setting_.t[from]) / count;
      value += setting_.y[i] / count;
    }
    age += setting_.t[from];
    for (std::size_t i = from; i < to; ++i) {
      squares += std::pow(setting_.t[i] - age, 2);
      across += (setting_.t[i] - age) * (setting_.y[i] - value);
    }
    const double slope = squares > 0 ? across / squares : 0;
    for (std::size_t i = from; i < to; ++i)
      left += std::pow(setting_.y[i] - value - slope * (setting_.t[i] - age), 2);
    add_row(unit, {count, age, value, squares, slope, left});
  }

  static Expr of_line(const Recorded& own, const Exprs& row) {
    const Exprs& p = own.p;
    const Expr count = row[0], squares = row[3], speed = exp(-own.gain), variance = p.back() * p.back();
    const Expr rate = p[second_mean] * speed, c = p[second_sd] * speed, a = p[first_sd],
               across = cosine(p[path_angle]);
    const Expr shared = a * sine(p[path_angle]) + c * row[1],
               of_level = shared * shared + a * a * across * across;
    const Expr level = row[2] - p[first_mean] - rate * row[1], slope = row[4] - rate;
    const Expr determinant = variance * (variance + count * of_level + squares * c * c) +
                             count * squares * a * a * c * c * across * across;
    const Expr apart = c * level - shared * slope;
    const Expr form = variance * (count * level * level + squares * slope * slope) +
                      count * squares * (apart * apart + a * a * across * across * slope * slope);
    return -count * log_root_two_pi - (count - 2) * log(p.back()) -
           0.5 * (row[5] / variance + log(determinant) + form / determinant);
  }

  Expr of_increment(const Recorded& own, const Exprs& row) const {
    const Expr time = row[0] * exp(-own.gain), rate = own.p[0];
    if (setting_.model.form == PathForm::gamma)
      return gamma_tail(log(row[1] * own.p[1] / rate), own.p[1] * time).log_density - log(row[1]);
    const Expr left = row[1] - rate * time, variance = own.p[1] * own.p[1] * time;
    return -log_root_two_pi - 0.5 * (log(variance) + left * left / variance);
  }

  static Expr of_specimen(const Recorded& own, const Exprs& row) {
    const Exprs& p = own.p;
    const Curves error = error_curves((row[1] - p[0] - p[1] * row[0] * exp(-p[3] * own.gain)) / p[2], p[4]);
    return guard_less(abs(row[2]), 0.5, error.log_pdf - log(p[2]),
                      guard_less(row[2], 0, error.lower.log_tail, error.upper.log_tail));
  }

  void add_terms(const Vector&, const double* settings, Vector& sums) override {
    const Program& terms = family_->program({20, 0}, [&] {
      Recording recording;
      const Recorded own = recorded();
      Exprs row;
      while (slopes() + row.size() < columns_.size()) row.push_back(recording.column());
      return with_derivatives(setting_.is_straight()  ? of_line(own, row)
                              : setting_.is_process() ? of_increment(own, row)
                                                      : of_specimen(own, row),
                              own.variables);
    });
    std::vector<const double*> starts;
    for (const Vector& column : columns_) starts.push_back(column.data());
    check_interrupt();
    terms.sum_columns(settings, starts.data(), nullptr, columns_[0].size(), sums.data());
  }

  std::vector<Vector> columns_;  // The stresses, and then each formula's own.
};

// Each unit's two coefficients are integrated out. A node stays at the same deviates as the parameters move.
// The readings enter only through their sum of squares there, so that is differentiated in the coefficients
// alone, and its Taylor series stands for it in the formula of the parameters.
class CurvedLikelihood : public PathLikelihood {
 public:
  using PathLikelihood::PathLikelihood;

 private:
  const Program& integrand() const {
    return family_->program({20, 0}, [&] {
      Recording recording;
      const Recorded own = recorded();
      const Exprs& p = own.p;
      const Expr z1 = recording.column(), z2 = recording.column(), log_weight = recording.column();
      const Expr count = recording.column();
      const bool has_power = setting_.model.form == PathForm::power;
      const auto change = [](Expr x) { return x - frozen(x); };
      const Expr second =
          p[second_mean] + p[second_sd] * (sine(p[path_angle]) * z1 + cosine(p[path_angle]) * z2);
      Exprs moves{change(p[first_mean] + p[first_sd] * z1),
                  change(second) - (has_power ? p[path_power] : 1) * change(own.gain)};
      if (has_power) moves.push_back(change(p[path_power]));
      Expr squares = recording.column();
      for (Expr move : moves) squares = squares + recording.column() * move;
      for (std::size_t i = 0; i < moves.size(); ++i) {
        for (std::size_t k = 0; k <= i; ++k)
          squares = squares + (i == k ? 0.5 : 1) * recording.column() * (moves[i] * moves[k]);
      }
      const Expr term =
          log_weight - count * (log(p.back()) + log_root_two_pi) - squares * (0.5 / (p.back() * p.back()));
      return Program(derivatives_of(term, own.variables), Program::Output::each_point);
    });
  }

  void add_terms(const Vector& point, const double* settings, Vector& sums) override {
    const Vector values = parameterization_.values(point);
    const UnitPaths paths(setting_, start_, values);
    const std::size_t nodes_each_way = start_.nodes_each_way;
    const GaussRule& rule = GaussRule::hermite(nodes_each_way);
    const std::size_t nodes = nodes_each_way * nodes_each_way;
    Vector z1(nodes), z2(nodes), log_weights(nodes), first(nodes), second(nodes), of_rule(nodes);
    for (std::size_t k = 0; k < nodes; ++k) {
      const std::size_t a = k / nodes_each_way, b = k % nodes_each_way;
      of_rule[k] = std::log(rule.weight[a] * rule.weight[b]) +
                   (std::pow(rule.node[a], 2) + std::pow(rule.node[b], 2)) / 2;
    }
    std::vector<Vector> of_unit(slopes() + 1);
    for (std::size_t u = 0; u < setting_.units(); ++u) {
      check_interrupt_at(64 * u + 63);
      const UnitMode mode = paths.mode(u);
      const double log_volume = -std::log(mode.r11 * mode.r22);
      for (std::size_t k = 0; k < nodes; ++k) {
        const double along = rule.node[k % nodes_each_way] / mode.r22;
        z1[k] = mode.z[0] + (rule.node[k / nodes_each_way] - mode.r21 * along) / mode.r11;
        z2[k] = mode.z[1] + along;
        log_weights[k] = of_rule[k] + log_volume - (z1[k] * z1[k] + z2[k] * z2[k]) / 2;
        const Coefficients at = paths.coefficients_at({z1[k], z2[k]});
        first[k] = at[0];
        second[k] = at[1];
      }
      const Jets squares = paths.squares(u, first, second);
      std::vector<const double*> columns;
      for (std::size_t k = 0; k < slopes(); ++k) {
        of_unit[k].assign(nodes, setting_.model.terms[k].values[u]);
        columns.push_back(of_unit[k].data());
      }
      of_unit.back().assign(nodes, double(setting_.first(u + 1) - setting_.first_observed(u)));
      columns.insert(columns.end(), {z1.data(), z2.data(), log_weights.data(), of_unit.back().data()});
      for (std::size_t c = 0; c < squares.columns(); ++c) columns.push_back(squares.column(c));
      Jets(integrand(), settings, columns, point.size(), nodes).log_sums(nodes).add_sums({1}, sums);
    }
  }
};

}  // namespace

FamilyPtr path_fit_family(PathForm form, std::size_t slopes) {
  static const LazyTable<std::pair<PathForm, std::size_t>, FamilyPtr> kept;
  return kept.get({form, slopes}, [&]() -> FamilyPtr {
    Parameters further;
    while (further.size() < slopes) {
      const std::string name =
          slopes == 1 ? "the stress's coefficient" : "coefficient " + std::to_string(further.size() + 1);
      further.push_back({name, param::real, Role::location, {}, -max_slope, max_slope});
    }
    if (form <= PathForm::paris) further.push_back(param::form("error_sd", 1e-13, 1e8));
    return std::make_shared<Extended>(life_family(form), further);
  });
}

std::shared_ptr<Objective> path_likelihood(const PathSetting& setting, const PathStart& start,
                                           const Parameterization& parameterization, bool has_prior) {
  if (setting.has_random_paths() && !setting.is_straight())
    return std::make_shared<CurvedLikelihood>(setting, start, parameterization, has_prior);
  return std::make_shared<ClosedLikelihood>(setting, start, parameterization, has_prior);
}

}  // namespace pywb::core
