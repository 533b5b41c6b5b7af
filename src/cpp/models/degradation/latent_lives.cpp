// The lives of degradation and fatigue that need an integral. In each, given a normal variable b whose
// standard deviate is u,
//
//   log T = centre + bend(b) + tilt u + spread e
//
// In most of them only a positive b gives an ordinary life, and the bend has no bound as b falls to 0. So the
// integral is over z, where b = sd softplus(mean / sd + z), which takes that end to minus infinity.
#include <algorithm>
#include <cmath>
#include <utility>

#include "models/degradation/lives.hpp"
#include "models/numerical/latent_mixture.hpp"
#include "numerics/roots.hpp"
#include "numerics/scalar.hpp"
#include "numerics/special/tails.hpp"
#include "numerics/tape/recording.hpp"

namespace pywb::core {
namespace {

// The trapezoidal rule goes to this many standard deviations, and towards b = 0 to e^-this of one.
constexpr double furthest_deviate = 7, nearest_to_zero = 16;
// From node to node z moves by at most the first of these, and log T by the second, in spreads.
constexpr double deviate_step = 0.7, spread_step = 0.6;
constexpr std::size_t most_nodes = 4000;
// With a correlation of 1 the spread would vanish, and the nodes be endless. It is kept above this share.
constexpr double least_spread = 0.02;
constexpr double least_sd = 1e-12, furthest_log_age = 1e30;

// What becomes of the units whose b is not positive.
enum class Outside { none, dead_at_zero, never_failing };

class LatentLife : public Family, private LatentMixture {
 public:
  Curves curves(const Time& t, const Expr* p) const override {
    const Expr x = max(min(t.log(), furthest_log_age), -furthest_log_age);
    Curves inside = mixed(x, p);
    inside.log_pdf = log_density(x, p) - x;
    if (outside_ == Outside::none) return inside;
    const bool is_late = outside_ == Outside::never_failing;
    const Curves whole = is_late ? choose_curves(t.reference, infinity, inside, all_failed())
                                 : mirrored(choose_curves(0, t.value, inside, none_failed()));
    const Curves split = from_tail(normal_tail(distance(form(p))), 0);
    const Expr log_inside = split.lower.log_tail, log_pdf = log_inside + whole.log_pdf;
    const Expr log_rest = log_sum({split.upper.log_tail, log_inside + whole.upper.log_tail});
    const Curves found = from_shares({log_inside + whole.lower.log_tail, whole.lower.log_rate},
                                     {log_rest, log_pdf - log_rest}, log_pdf);
    return is_late ? found : mirrored(found);
  }

  // It is fitted through its paths, or with its stresses.
  Starts starts(const EmpiricalSummary&, const double*) const override { return {}; }
  Vector atoms(const double*) const override { return traits().has_atom ? Vector{0} : Vector(); }

 protected:
  LatentLife(std::string name, Parameters parameters, Outside outside, bool is_weibull = false)
      : Family(std::move(name), std::move(parameters),
               {true, false, outside == Outside::dead_at_zero, outside == Outside::never_failing}),
        LatentMixture(static_cast<const Family&>(*this)),
        outside_(outside),
        is_weibull_(is_weibull) {}

  struct Form {
    Expr mean, sd, centre, tilt, spread;
  };
  virtual Form form(const Expr* p) const = 0;
  // It must only rise, or only fall.
  virtual Expr bend(const Expr* p, Expr b) const = 0;

  // That of a path whose life is e^bend over its rate, to this power. `sign` is that of b in its first
  // coefficient.
  static Form of_rate(const Expr* p, Expr mean, double sign, Expr power) {
    const Expr own = p[second_sd] * cosine(p[path_angle]);
    const Expr floor =
        least_spread * least_spread * (p[first_sd] * p[first_sd] + p[second_sd] * p[second_sd]);
    const Expr spread = exp(0.25 * log(own * own * own * own + floor * floor + std::pow(least_sd, 4)));
    return {mean, p[first_sd], -p[second_mean] * power, -sign * p[second_sd] * sine(p[path_angle]) * power,
            spread * power};
  }

 private:
  static Expr distance(const Form& own) { return own.mean / max(own.sd, least_sd); }

  struct Latent {
    Expr value, deviate, log_density;
  };

  Latent latent(const Form& own, Expr z) const {
    const double log_root = 0.5 * std::log(2 * pi);
    if (outside_ == Outside::none) return {own.mean + own.sd * z, z, -0.5 * z * z - log_root};
    const Expr y = distance(own) + z, excess = softplus(-y), deviate = z + excess;
    const Expr log_inside = from_tail(normal_tail(distance(own)), 0).lower.log_tail;
    return {max(own.sd, least_sd) * softplus(y), deviate,
            -0.5 * deviate * deviate - log_root - excess - log_inside};
  }

  Terms terms(Expr x, const Expr* p, Expr z) const override {
    const Form own = form(p);
    const Latent b = latent(own, z);
    const Expr w = (x - own.centre - bend(p, b.value) - own.tilt * b.deviate) / own.spread;
    // Beyond this the Weibull's terms are 0, and their derivatives would overflow.
    constexpr double vanished = 100;
    const Curves at = is_weibull_ ? at_level(min(w, vanished)) : from_tail(normal_tail(w), 0);
    return {b.log_density + at.lower.log_tail, b.log_density + at.upper.log_tail,
            b.log_density + at.log_pdf - log(own.spread)};
  }

  // They are evenly spaced in a variable that counts the steps both in z and in log T.
  Nodes nodes(const Vector& values) const override {
    const Program& steps = program({4, 0}, [&] {
      Recording recording;
      const Expr z = recording.column();
      const Exprs v = recording.variables(size() + 1);
      const Form own = form(&v[1]);
      const Expr bent = bend(&v[1], latent(own, z + v[0]).value) / (spread_step * own.spread);
      const Expr even = 1 / deviate_step + abs(own.tilt) / (spread_step * own.spread);
      return Program({bent, derivative(bent, v[0]), even + 0 * z, distance(own) + 0 * z},
                     Program::Output::each_point);
    });
    Vector settings{0};
    settings.insert(settings.end(), values.begin(), values.end());
    Vector even, far;
    const auto bends = [&](const double* z, std::size_t n, double* value, double* slope) {
      even.resize(n);
      far.resize(n);
      steps.map(settings.data(), {z}, n, {value, slope, even.data(), far.data()});
    };
    double ends[2] = {-furthest_deviate, furthest_deviate}, at_ends[2], slopes[2];
    bends(ends, 2, at_ends, slopes);
    if (const double d = far[0]; outside_ != Outside::none) {
      ends[0] = std::min(-furthest_deviate, std::pow(std::max(d, 0.0), 2) / 2 - nearest_to_zero - d);
      ends[1] -= std::min(d, 0.0);
      bends(ends, 2, at_ends, slopes);
    }
    const double sign = at_ends[1] < at_ends[0] ? -1 : 1, rate = even[0];
    const double first = rate * ends[0] + sign * at_ends[0],
                 span = rate * ends[1] + sign * at_ends[1] - first;
    if (!(span < infinity)) return {{0}, {not_a_number}};

    const double step = std::max(1.0, span / most_nodes);
    Vector targets;
    Nodes found;
    for (double k = 0; k * step <= span; ++k) {
      targets.push_back(first + k * step);
      found.places.push_back(ends[0] + (ends[1] - ends[0]) * k * step / span);
    }
    const auto counted = [&](const double* z, std::size_t n, double* value, double* slope) {
      bends(z, n, value, slope);
      for (std::size_t k = 0; k < n; ++k) {
        value[k] = rate * z[k] + sign * value[k];
        slope[k] = rate + sign * slope[k];
      }
    };
    const std::size_t count = targets.size();
    solve_rising(counted, ends[0] - 1, ends[1] + 1, targets.data(), count, found.places.data());
    found.log_weights.resize(count);
    counted(found.places.data(), count, targets.data(), found.log_weights.data());
    for (double& weight : found.log_weights) weight = std::log(step / weight);
    return found;
  }

  Outside outside_;
  bool is_weibull_;
};

Parameters with_power(Parameters all) {
  all.push_back(param::form("power", 1e-2, 1e2));
  return all;
}

// b is the way that is left at the start.
struct PowerPathLife : LatentLife {
  PowerPathLife()
      : LatentLife("PowerPathLife", with_power(path_parameters("start", "log_rate")), Outside::dead_at_zero) {
  }

  Form form(const Expr* p) const override { return of_rate(p, 1 - p[first_mean], -1, 1 / p[path_power]); }
  Expr bend(const Expr* p, Expr b) const override { return log(b) / p[path_power]; }
};

struct AsymptoticPathLife : LatentLife {
  AsymptoticPathLife()
      : LatentLife("AsymptoticPathLife", path_parameters("log_limit", "log_rate"), Outside::never_failing) {}

  Form form(const Expr* p) const override { return of_rate(p, p[first_mean], 1, 1); }
  Expr bend(const Expr*, Expr b) const override { return other_cumulative(log(b)); }
};

struct ParisPathLife : LatentLife {
  ParisPathLife() : LatentLife("ParisPathLife", path_parameters("growth", "log_rate"), Outside::none) {}

  Form form(const Expr* p) const override { return of_rate(p, p[first_mean], 1, 1); }
  Expr bend(const Expr*, Expr b) const override { return log(expm1_ratio(-b)); }
};

// The limits alone can explain all the scatter. A search then stops at this, as at an edge.
constexpr double least_fatigue_sigma = 0.05;

Parameters fatigue_parameters() {
  return {param::form("intercept", -1e4, 1e4, param::real),
          param::form("slope", -200, 200, param::real),
          param::form("sigma", least_fatigue_sigma, 1e2, param::non_negative),
          param::form("limit_mu", -30, 30, param::real),
          {"limit_sigma", param::non_negative, Role::latent, {}, 1e-6, 10},
          known_parameter("stress", param::positive)};
}

// b is log(stress / g).
template <bool is_weibull>
struct FatigueLife : LatentLife {
  FatigueLife()
      : LatentLife(is_weibull ? "WeibullFatigueLife" : "LognormalFatigueLife", fatigue_parameters(),
                   Outside::never_failing, is_weibull) {}

  Form form(const Expr* p) const override {
    const Expr log_stress = log(p[fatigue_stress]);
    return {log_stress - p[limit_mu], p[limit_sigma], p[fatigue_intercept] + p[fatigue_slope] * log_stress, 0,
            max(p[fatigue_sigma], 1e-3)};
  }
  Expr bend(const Expr* p, Expr b) const override { return p[fatigue_slope] * log1mexp(b); }
};

}  // namespace

FamilyPtr power_path_life() { return only<PowerPathLife>(); }
FamilyPtr asymptotic_path_life() { return only<AsymptoticPathLife>(); }
FamilyPtr paris_path_life() { return only<ParisPathLife>(); }
FamilyPtr fatigue_life(bool is_weibull) {
  return is_weibull ? only<FatigueLife<true>>() : only<FatigueLife<false>>();
}

}  // namespace pywb::core
