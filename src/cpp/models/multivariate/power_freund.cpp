// Freund's (1961) exponential pair on the clocks x_i = y_i^shape_i. Each component fails at its own rate
// until the other has failed, and then at its rate after. The layout is 2, and the number of shapes.
#include <algorithm>
#include <stdexcept>

#include "models/multivariate/load_sharing.hpp"
#include "models/multivariate/systems.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

enum Factor : std::size_t { both_survive, survivor_lasts, survivor_fails };

// Beyond this logarithm of a cumulative hazard, either way, a tail is its leading term to rounding error.
constexpr double far = 100;

// The logarithm of the mean of e^-u over [0, x].
double log_mean_decay(double x) { return x < epsilon ? 0 : log1mexp(x) - std::log(x); }

// log P(the sum of two exponential waits is below 1), from the logarithms of their rates.
double log_both_done(double log_fast, double log_slow) {
  if (log_fast < log_slow) std::swap(log_fast, log_slow);
  const double fast = std::exp(std::min(log_fast, 700.0)), slow = std::exp(std::min(log_slow, 700.0));
  if (fast > 1)
    return log_slow + std::log(std::exp(log_mean_decay(slow)) - std::exp(log_mean_decay(fast - slow) - slow));
  // The closed form would cancel. Each term has the sum of fast^k slow^(n - k) over (n + 2)!.
  double sum = 0, powers = 1, of_slow = 1, factor = 0.5;
  for (int n = 0; n < 22; ++n) {
    sum += factor * powers;
    of_slow *= slow;
    powers = fast * powers + of_slow;
    factor /= -(n + 3);
  }
  return log_fast + log_slow + std::log(sum);
}

// The exponential pair. Its arguments are the logarithms of the clocks.
struct Rates {
  const double *before, *after;

  double total() const { return before[0] + before[1]; }

  // log H for both outliving their clocks. Either neither fails by the later one, or only the other does.
  double level(const double* u) const {
    const std::size_t late = u[1] > u[0], early = 1 - late;
    const double gap = u[early] == -infinity ? u[late] : u[late] + log1mexp(u[late] - u[early]);
    const double start = std::log(total()) + u[early], whole = std::log(total()) + u[late];
    if (std::abs(whole) > far)
      return log_add(start, gap + std::log(whole < 0 ? before[late] : std::min(total(), after[late])));
    const double width = std::exp(gap), excess = (total() - after[late]) * width;
    const double log_odds = std::log(before[early]) + gap + log_mean_decay(std::abs(excess));
    const double rest = excess > 0 ? after[late] * width - log_add(-excess, log_odds)
                                   : total() * width - log_add(0, log_odds);
    return log_add(start, std::log(rest));
  }

  double level_alone(std::size_t i, double u) const {
    const double clocks[] = {i == 0 ? u : -infinity, i == 1 ? u : -infinity};
    return level(clocks);
  }

  // log H for either outliving its clock.
  double level_of_last(const double* u) const {
    const double own[] = {level_alone(0, u[0]), level_alone(1, u[1])}, least = std::min(own[0], own[1]);
    if (least > far) return least;
    if (least > 0) {
      const double either = log_add(-std::exp(own[0]), -std::exp(own[1]));
      return std::log(-either - log1mexp(std::max(either + std::exp(level(u)), ln2)));
    }
    // Both have failed by the earlier clock, or the other follows before its own.
    const std::size_t late = u[1] > u[0], early = 1 - late;
    const double log_total = std::log(total()), clock = std::exp(u[early]);
    double log_cdf = std::log(before[early]) + u[early] - std::min(total(), after[late]) * clock +
                     log_mean_decay(std::abs(total() - after[late]) * clock) +
                     log_cdf_at(std::log(after[late]) + u[late] + log1mexp(u[late] - u[early]));
    for (std::size_t first = 0; first < 2; ++first) {
      log_cdf =
          log_add(log_cdf, std::log(before[first]) - log_total +
                               log_both_done(log_total + u[early], std::log(after[1 - first]) + u[early]));
    }
    return level_at(log_cdf);
  }
};

Parameters parameters_for(std::size_t shapes) {
  Parameters all;
  for (std::size_t i = 0; i < shapes; ++i)
    all.push_back(param::shape(shapes == 1 ? "shape" : indexed("shape", i)));
  for (const char* name : {"rates", "rates_after"}) {
    for (std::size_t i = 0; i < 2; ++i) all.push_back(param::coefficient(indexed(name, i), -int(all.size())));
  }
  return all;
}

class PowerFreund : public Joint {
 public:
  explicit PowerFreund(std::size_t shapes)
      : Joint("multivariate.PowerFreund", 2, parameters_for(shapes), {2, shapes}), shapes_(shapes) {}

  void factors(const Unit& unit, const double* p, bool ties, const Emit& emit) const override {
    if (ties && shapes_ > 1) {
      throw std::invalid_argument(
          "with a shape for each component, the order of the failures moves with the shapes. The likelihood "
          "needs one common shape.");
    }
    const std::size_t first = ties ? first_failed(unit, true)
                                   : p[shape_of(1)] * std::log(unit.time[1]) < p[0] * std::log(unit.time[0]);
    if (first == 2) return emit({both_survive, 0, 0}, unit.time, 1);
    const double times[] = {unit.time[first], unit.time[1 - first]};
    emit({unit.failed[1 - first] ? survivor_fails : survivor_lasts, first, 0}, times, 2);
  }

  Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const override {
    const std::size_t first = key[1], last = 1 - first;
    const Expr start = p[shape_of(first)] * x[0], both = -exp(log(p[shapes_] + p[shapes_ + 1]) + start);
    if (key[0] == both_survive) return both;
    const Expr end = p[shape_of(last)] * x[1], log_after = log(p[shapes_ + 2 + last]);
    const Expr lasts = both + log(p[shapes_ + first]) + log(p[shape_of(first)]) + start - x[0] +
                       exp(log_after + end) * expm1(start - end);
    return key[0] == survivor_lasts ? lasts : lasts + log_after + log(p[shape_of(last)]) + end - x[1];
  }

  std::optional<double> log_survival(const double* y, const double* p) const override {
    const double u[] = {p[0] * std::log(y[0]), p[shape_of(1)] * std::log(y[1])};
    return -std::exp(rates_in(p).level(u));
  }

  void draw(const double* p, Random& random, double* lives) const override {
    const Rates rates = rates_in(p);
    for (std::size_t i = 0; i < 2; ++i) lives[i] = random.exponential() / rates.before[i];
    const std::size_t first = lives[1] < lives[0];
    lives[1 - first] = lives[first] + random.exponential() / rates.after[1 - first];
    for (std::size_t i = 0; i < 2; ++i) lives[i] = std::pow(lives[i], 1 / p[shape_of(i)]);
  }

  CurvePtr life(const Vector& values, Which which) const override {
    const auto level = [this, values, which](double x) {
      const Rates rates = rates_in(values.data());
      const double u[] = {values[0] * x, values[shape_of(1)] * x};
      return which.kind == Which::marginal ? rates.level_alone(which.component, u[which.component])
             : which.kind == Which::series ? rates.level(u)
                                           : rates.level_of_last(u);
    };
    return parallel_curve(
        *this, level, -std::log(rates_in(values.data()).total()) / values[shape_of(which.component)], false);
  }

  std::vector<Margin> margins(const Lives& lives) const override { return {first_failures(lives)}; }

  Starts starts_from(const std::vector<Vector>& fitted, const Lives&) const override {
    const double shape = fitted[0][0], rate = std::pow(fitted[0][1], -shape) / 2;
    return {{shape, rate, rate, rate, rate}};
  }

 private:
  std::size_t shape_of(std::size_t component) const { return shapes_ == 1 ? 0 : component; }
  Rates rates_in(const double* p) const { return {p + shapes_, p + shapes_ + 2}; }

  std::size_t shapes_;
};

}  // namespace

JointPtr power_freund_model(const std::string& name, const std::vector<std::size_t>& layout) {
  if (name != "multivariate.PowerFreund" || layout.size() != 2 || layout[1] < 1 || layout[1] > 2)
    return nullptr;
  return std::make_shared<PowerFreund>(layout[1]);
}

}  // namespace pywb::core
