// Two components, of which the survivor carries more once the other has failed.
#include "models/multivariate/load_sharing.hpp"

#include <algorithm>

#include "models/families/weibull.hpp"
#include "models/numerical/two_stage_life.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

enum Factor : std::size_t { both_survive, survivor_lasts, survivor_fails };

class LoadSharing : public Joint {
 public:
  void factors(const Unit& unit, const double*, bool ties, const Emit& emit) const override {
    const std::size_t first = first_failed(unit, ties);
    if (first == 2) return emit({both_survive, 0, 0}, unit.time, 1);
    const double times[] = {unit.time[first], unit.time[1 - first] - unit.time[first]};
    emit({unit.failed[1 - first] ? survivor_fails : survivor_lasts, first, 0}, times, 2);
  }

  std::optional<double> log_survival(const double* y, const double* values) const override {
    check_interrupt();
    const std::size_t first = y[1] < y[0];
    const Vector kept(values, values + size());
    return two_stage_life({route(kept, first, false)}, kept)
        .log_survival(std::log(y[1 - first]), std::log(y[first]));
  }

  CurvePtr life(const Vector& values, Which which) const override {
    if (which.kind == Which::series) return Joint::life(values, which);
    const auto ends = [&](std::size_t first) {
      return which.kind == Which::marginal && which.component == first;
    };
    const TwoStageLife stages =
        two_stage_life({route(values, 0, ends(0)), route(values, 1, ends(1))}, values);
    return tabulated([stages](double x) { return std::isinf(x) ? Reading{x, 0} : stages.at(x); },
                     {stages.first_marks[0]});
  }

 protected:
  LoadSharing(const std::string& name, Parameters parameters) : Joint(name, 2, std::move(parameters), {2}) {}

  // The log H and the log of time times hazard: of both together with the rate of `first`, and of the
  // survivor.
  using Pair = std::pair<double, double>;
  virtual Pair together(const double* p, std::size_t first, double x) const = 0;
  virtual Pair alone(const double* p, std::size_t first, double x, double rest) const = 0;
  virtual TwoStageLife two_stage_life(std::vector<Route> routes, const Vector& values) const = 0;

  static Pair weibull_pair(double shape, double scale, double x) {
    const double level = shape * (x - std::log(scale));
    return {level, level + std::log(shape)};
  }

 private:
  // The life `ends` with the first failure if it is that component's own.
  Route route(const Vector& values, std::size_t first, bool ends) const {
    return [=](const Vector& x, const Vector& rest, LifeStage& before, LifeStage& after) {
      for (Vector* column : {&before.level, &before.rate, &after.level, &after.rate})
        column->resize(x.size());
      for (std::size_t i = 0; i < x.size(); ++i) {
        std::tie(before.level[i], before.rate[i]) = together(values.data(), first, x[i]);
        std::tie(after.level[i], after.rate[i]) =
            ends ? Pair(infinity, 0) : alone(values.data(), first, x[i], rest[i]);
      }
    };
  }
};

Parameters freund_parameters() {
  return {param::shape("shape[0]"),       param::shape("shape[1]"),       param::scale("scale[0]"),
          param::scale("scale[1]"),       param::shape("shape_after[0]"), param::shape("shape_after[1]"),
          param::scale("scale_after[0]"), param::scale("scale_after[1]")};
}

// Freund (1961), with Weibull lives: the survivor starts afresh, with new parameters.
struct Freund : LoadSharing {
  Freund() : LoadSharing("multivariate.Freund", freund_parameters()) {}

  Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const override {
    const auto part = [&](std::size_t i, Expr at) { return weibull_side(Time::from(1, at), p[i], p[i + 2]); };
    const Expr both = part(0, x[0]).log_tail + part(1, x[0]).log_tail;
    if (key[0] == both_survive) return both;
    const Side after = part(5 - key[1], x[1]);
    return both + part(key[1], x[0]).log_rate + after.log_tail +
           (key[0] == survivor_fails ? after.log_rate : 0);
  }

  Pair together(const double* p, std::size_t first, double x) const override {
    const Pair own = weibull_pair(p[first], p[first + 2], x);
    return {log_add(own.first, weibull_pair(p[1 - first], p[3 - first], x).first), own.second};
  }
  Pair alone(const double* p, std::size_t first, double, double rest) const override {
    return weibull_pair(p[5 - first], p[7 - first], rest);
  }
  TwoStageLife two_stage_life(std::vector<Route> routes, const Vector& p) const override {
    return {std::move(routes), {std::log(std::min(p[2], p[3]))}, {std::log(p[6]), std::log(p[7])}};
  }

  void draw(const double* p, Random& random, double* lives) const override {
    const auto life = [&](std::size_t i) {
      return times_exp(p[i + 2], std::log(random.exponential()) / p[i]);
    };
    lives[0] = life(0);
    lives[1] = life(1);
    const std::size_t first = lives[1] < lives[0];
    lives[1 - first] = std::max(lives[first] + life(5 - first), std::nextafter(lives[first], infinity));
  }

  // The likelihood is the product of four Weibull ones.
  std::vector<Margin> margins(const Lives& lives) const override {
    std::array<Vector, 4> time;
    std::array<std::vector<std::uint8_t>, 4> failed;
    for (std::size_t row = 0; row < lives.size(); ++row) {
      const Unit unit = lives[row];
      const std::size_t first = first_failed(unit, true);
      for (std::size_t i = 0; i < 2; ++i) {
        time[i].push_back(unit.time[first % 2]);
        failed[i].push_back(first == i);
      }
      if (first < 2) {
        time[3 - first].push_back(unit.time[1 - first] - unit.time[first]);

        failed[3 - first].push_back(unit.failed[1 - first]);
      }
    }
    std::vector<Margin> all;
    for (std::size_t k = 0; k < 4; ++k) {
      if (time[k].empty()) {
        time[k] = {0};
        failed[k] = {0};
      }
      all.push_back(
          {"component " + std::to_string(k % 2) + (k < 2 ? " while both work" : " once it is alone"),
           weibull(), LifeData::from_times(time[k].data(), failed[k].data(), time[k].size())});
    }
    return all;
  }
  Starts starts_from(const std::vector<Vector>& f, const Lives&) const override {
    return {{f[0][0], f[1][0], f[0][1], f[1][1], f[2][0], f[3][0], f[2][1], f[3][1]}};
  }
};

// Spurrier and Weier (1981): the survivor keeps its age, and ages theta times as fast.
struct SpurrierWeier : LoadSharing {
  SpurrierWeier()
      : LoadSharing("multivariate.SpurrierWeier",
                    {param::shape("shape"), param::scale("scale"), param::form("theta", 1e-9, 1e9)}) {}

  Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const override {
    const Side first = weibull_side(Time::from(1, x[0]), p[0], p[1]);
    if (key[0] == both_survive) return 2 * first.log_tail;
    const Side last = weibull_side(Time::from(1, log_sum({x[0], log(p[2]) + x[1]})), p[0], p[1]);
    return first.log_tail + first.log_rate + last.log_tail +
           (key[0] == survivor_fails ? last.log_rate + log(p[2]) : 0);
  }

  Pair together(const double* p, std::size_t, double x) const override {
    const Pair own = weibull_pair(p[0], p[1], x);
    return {own.first + ln2, own.second};
  }
  Pair alone(const double* p, std::size_t, double x, double rest) const override {
    const double added = std::log(p[2]) + rest, age = log_add(x, added), lead = added - x;
    const Pair whole = weibull_pair(p[0], p[1], age);
    return {whole.first + log_cdf_at(std::log(p[0]) + (lead < -40 ? lead : std::log(log_add(0, lead)))),
            whole.second + added - age};
  }
  TwoStageLife two_stage_life(std::vector<Route> routes, const Vector& p) const override {
    return {std::move(routes), {std::log(p[1])}, {log_ratio(p[1], p[2])}};
  }

  void draw(const double* p, Random& random, double* lives) const override {
    for (std::size_t i = 0; i < 2; ++i) lives[i] = times_exp(p[1], std::log(random.exponential()) / p[0]);
    const std::size_t first = lives[1] < lives[0];
    lives[1 - first] = std::max(lives[first] + (lives[1 - first] - lives[first]) / p[2],
                                std::nextafter(lives[first], infinity));
  }

  // The first failure is a Weibull's with twice the hazard.
  std::vector<Margin> margins(const Lives& lives) const override { return {first_failures(lives)}; }
  Starts starts_from(const std::vector<Vector>& f, const Lives&) const override {
    Starts all;
    for (double theta : {1.0, 0.1, 10.0}) all.push_back({f[0][0], f[0][1] * std::exp2(1 / f[0][0]), theta});
    return all;
  }
};

}  // namespace

std::size_t first_failed(const Unit& unit, bool ties) {
  const std::size_t first = unit.time[0] == unit.time[1] ? !unit.failed[0] : unit.time[1] < unit.time[0];
  if (unit.time[0] == unit.time[1] && !unit.failed[first]) return 2;
  if (!unit.failed[first]) {
    throw DataError(unit.row,
                    "component " + std::to_string(first) + " was last seen working at " +
                        exact_text(unit.time[first]) +
                        ", so the load on the other is unknown after that. Censor both at that time.");
  }
  if (ties && unit.time[0] == unit.time[1] && unit.failed[1 - first]) {
    throw DataError(unit.row, "both components failed at " + exact_text(unit.time[0]) +
                                  ", but in this model one "
                                  "fails after the other. Give finer times, or fit a model with shocks.");
  }
  return first;
}

Joint::Margin first_failures(const Lives& lives) {
  Vector time;
  std::vector<std::uint8_t> failed;
  for (std::size_t row = 0; row < lives.size(); ++row) {
    const std::size_t first = first_failed(lives[row], true);
    time.push_back(lives[row].time[first % 2]);
    failed.push_back(first < 2);
  }
  return {"the first failure", weibull(), LifeData::from_times(time.data(), failed.data(), time.size())};
}

JointPtr load_sharing_model(const std::string& name, const std::vector<std::size_t>&) {
  if (name == "multivariate.Freund") return std::make_shared<Freund>();
  return name == "multivariate.SpurrierWeier" ? std::make_shared<SpurrierWeier>() : nullptr;
}

}  // namespace pywb::core
