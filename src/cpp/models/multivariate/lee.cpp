// Lee (1979): Marshall and Olkin's pair on the clocks z_i = (y_i / scale_i)^shape, so that
// S = exp(-rates[0] z_0 - rates[1] z_1 - rates[2] max(z_0, z_1)).
#include <algorithm>
#include <stdexcept>

#include "models/multivariate/systems.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

enum Place : std::size_t { shape, scales, rates = 3, common_rate = 5 };

[[noreturn]] void refuse_data() {
  throw std::invalid_argument(
      "in Lee's pair, the lives that one shock ends lie on a line that moves with the scales, so it has no "
      "likelihood. Divide each component's times by its scale, and fit MarshallOlkin.");
}

Parameters lee_parameters() {
  Parameters all{param::shape("shape"), param::scale("scale[0]"), param::scale("scale[1]")};
  for (std::size_t k = 0; k < 3; ++k)
    all.push_back(param::form(indexed("rates", k), 0, 1e6, param::non_negative));
  return all;
}

double log_clock(const double* p, std::size_t i, double x) {
  return p[shape] * (x - std::log(p[scales + i]));
}

struct Lee : Joint {
  Lee() : Joint("multivariate.Lee", 2, lee_parameters(), {2}) {}

  void check(const double* p) const override {
    for (std::size_t i = 0; i < 2; ++i) {
      if (p[rates + i] + p[common_rate] == 0)
        throw std::invalid_argument(name() + ": no shock with a rate above 0 fails component " +
                                    std::to_string(i) + ".");
    }
  }

  // The component whose clock is ahead was exposed to the common shock for longer.
  void factors(const Unit& unit, const double* p, bool ties, const Emit& emit) const override {
    if (ties) refuse_data();
    const std::size_t ahead =
        log_clock(p, 1, std::log(unit.time[1])) > log_clock(p, 0, std::log(unit.time[0]));
    for (std::size_t i = 0; i < 2; ++i) emit({unit.failed[i], i, i == ahead}, unit.time + i, 1);
  }

  Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const override {
    const Expr rate = key[2] ? p[rates + key[1]] + p[common_rate] : p[rates + key[1]];
    const Expr level = log(rate) + p[shape] * (x[0] - log(p[scales + key[1]]));
    return key[0] ? level + log(p[shape]) - x[0] - exp(level) : -exp(level);
  }

  void draw(const double* p, Random& random, double* lives) const override {
    const double common = log_ratio(random.exponential(), p[common_rate]);
    for (std::size_t i = 0; i < 2; ++i)
      lives[i] = times_exp(p[scales + i],
                           std::min(common, log_ratio(random.exponential(), p[rates + i])) / p[shape]);
  }

  CurvePtr life(const Vector& values, Which which) const override {
    if (which.kind != Which::parallel) return Joint::life(values, which);
    const auto level = [values](double x) {
      const double* const p = values.data();
      const double u[] = {log_clock(p, 0, x), log_clock(p, 1, x)}, log_common = std::log(p[common_rate]);
      const std::size_t ahead = p[scales + 1] < p[scales];
      const double lead = p[shape] * std::abs(log_ratio(p[scales], p[scales + 1]));
      return level_of_all(2, {{1, std::log(p[rates]) + u[0]},
                              {2, std::log(p[rates + 1]) + u[1]},
                              {3, log_common + u[1 - ahead]},
                              {std::size_t{1} << ahead, log_common + u[ahead] + log1mexp(lead)}});
    };
    const double total = values[rates] + values[rates + 1] + values[common_rate];
    return parallel_curve(*this, level, std::log(values[scales]) - std::log(total) / values[shape], false);
  }

  double singular_mass(const double* p) const override {
    return p[common_rate] / (p[rates] + p[rates + 1] + p[common_rate]);
  }

  Starts starts_from(const std::vector<Vector>&, const Lives&) const override { refuse_data(); }
};

}  // namespace

JointPtr lee_model(const std::string& name, const std::vector<std::size_t>&) {
  return name == "multivariate.Lee" ? std::make_shared<Lee>() : nullptr;
}

}  // namespace pywb::core
