#include "models/multivariate/systems.hpp"

#include <algorithm>
#include <stdexcept>

#include "models/numerical/table.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t max_parallel = 8;
// Above this level, the H of the last failure is that of the strongest component, to rounding error.
constexpr double dominant_level = 40;

}  // namespace

double level_of_all(std::size_t components, const std::vector<Shock>& shocks) {
  Vector own(components, -infinity), chance(std::size_t{1} << components, -infinity);
  chance[0] = 0;
  for (const auto& [set, log_mean] : shocks) {
    const double hit = log_cdf_at(log_mean), miss = -std::exp(log_mean);
    for (std::size_t i = 0; i < components; ++i) own[i] = set >> i & 1 ? log_add(own[i], log_mean) : own[i];
    for (std::size_t failed = chance.size(); failed-- > 0;) {
      if ((failed | set) == failed || chance[failed] == -infinity) continue;
      chance[failed | set] = log_add(chance[failed | set], chance[failed] + hit);
      chance[failed] += miss;
    }
  }
  if (const double least = *std::min_element(own.begin(), own.end()); least > dominant_level) return least;
  if (chance.back() < -ln2) return level_at(chance.back());
  double log_sf = -infinity;
  for (std::size_t failed = 0; failed + 1 < chance.size(); ++failed) log_sf = log_add(log_sf, chance[failed]);
  return std::log(-log_sf);
}

CurvePtr parallel_curve(const Joint& joint, std::function<double(double)> level, double typical,
                        bool costly) {
  if (joint.dimension() > max_parallel) {
    throw std::invalid_argument("the parallel life of " + joint.name() + " is limited to " +
                                std::to_string(max_parallel) + " components, and this has " +
                                std::to_string(joint.dimension()) + ".");
  }
  const CurvePtr direct = curve_of(
      [level = std::move(level)](const double* x, std::size_t n, double* out) {
        for (std::size_t i = 0; i < n; ++i) out[i] = std::abs(x[i]) < endless ? level(x[i]) : x[i];
      },
      typical);
  if (!costly) return direct;
  return tabulated(
      [direct](double x) {
        Reading reading{};
        direct->at(&x, 1, &reading.level, &reading.slope);
        reading.slope_error =
            1e-10 * (1 + std::abs(reading.level) + std::abs(x));  // That of the differences.
        return reading;
      },
      *direct);
}

Exprs Smooth::log_z(const Exprs& x, const Expr* p) const {
  Exprs u;
  for (std::size_t i = 0; i < dimension(); ++i) u.push_back(p[i] * (x[i] - log(p[dimension() + i])));
  return u;
}

void Smooth::emit_factors(const Unit& unit, std::size_t pattern, const Emit& emit) const {
  for (std::size_t i = 0; i < dimension(); ++i) {
    if (unit.failed[i]) emit({0, i, 0}, unit.time + i, 1);
  }
  emit({1, pattern, 0}, unit.time, dimension());
}

Expr Smooth::log_factor(const Key& key, const Exprs& x, const Expr* p) const {
  if (key[0] == 1) return log_derivative(key[1], log_z(x, p), p);
  return log(p[key[1]]) + p[key[1]] * (x[0] - log(p[dimension() + key[1]])) - x[0];
}

void Smooth::to_lives(const double* values, double* lives) const {
  for (std::size_t i = 0; i < dimension(); ++i)
    lives[i] = times_exp(values[dimension() + i], lives[i] / values[i]);
}

CurvePtr Smooth::life(const Vector& values, Which which) const {
  const std::size_t d = dimension();
  if (which.kind == Which::parallel) {
    const auto level = [this, values, d](double x) {
      Vector u(d);
      for (std::size_t i = 0; i < d; ++i) u[i] = values[i] * (x - std::log(values[d + i]));
      return parallel_level(u, values.data());
    };
    return parallel_curve(*this, level, std::log(*std::max_element(&values[d], &values[d] + d)), true);
  }
  const bool alone = which.kind == Which::marginal;
  const Program* const formula = &program({2, alone, which.component, 0}, [&] {
    Recording recording;
    const Expr x = recording.column();
    const Exprs p = recording.settings(size());
    Exprs u = log_z(Exprs(d, x), p.data());
    for (std::size_t i = 0; i < d && alone; ++i) u[i] = i == which.component ? u[i] : -endless;
    return Program({guard_less(abs(x), infinity, level(u, p.data()), x)}, Program::Output::each_point);
  });
  return curve_of([formula, values](const double* x, std::size_t n,
                                    double* out) { formula->map(values.data(), {x}, n, {out}); },
                  std::log(values[d + which.component]));
}

}  // namespace pywb::core
