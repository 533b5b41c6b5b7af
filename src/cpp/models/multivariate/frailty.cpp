// Hougaard (1986) has kappa = 0, and Crowder (1989) any. With s = kappa + the sum of the z_i, the r-th
// derivative of S has the size S s^-r times the sum over k of a(r, k) s^(k nu), where a(r + 1, k) = nu a(r, k
// - 1) + (r - k nu) a(r, k). No term is negative.
#include "models/multivariate/frailty.hpp"

#include <algorithm>

#include "models/multivariate/systems.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The trapezoid rule in the logarithm of a jump has the error e^(-pi^2 / step). Outside this window about
// each scale, the integrand is an exponential, whose nodes sum as a geometric series.
constexpr double step = 0.3125, lead = 33, trail = 4.2;

// The weakness is the sum of Poisson jumps w, of intensity nu w^(-1 - nu) e^(-kappa w) / Gamma(1 - nu). Each
// is a shock that fails component i with the chance 1 - e^(-w z_i).
class Jumps {
 public:
  Jumps(const Vector& u, double kappa, double nu)
      : u_(u), log_kappa_(std::log(kappa)), nu_(nu), sums_(std::size_t{1} << u.size(), -infinity) {
    Vector scales{-log_kappa_};
    for (double log_z : u) scales.push_back(-log_z);
    std::sort(scales.begin(), scales.end());
    double y = scales[0] - lead;
    add_run(y - step, -step, infinity);
    for (double scale : scales) {
      if (const double count = std::ceil((scale - lead - y) / step); count > 0) {
        add_run(y, step, count);
        y += count * step;
      }
      for (int node = 0; node < (lead + trail) / step + 1 && y < scale + trail; ++node, y += step)
        add_run(y, step, 1);
      if (scale == -log_kappa_) break;
    }
  }

  std::vector<Shock> shocks() const {
    std::vector<Shock> all;
    for (std::size_t set = 1; set < sums_.size(); ++set)
      all.push_back({set, sums_[set] + std::log(step * nu_) - log_gamma(1 - nu_)});
    return all;
  }

 private:
  void add_run(double y, double stride, double count) {
    terms_.assign(1, {-nu_ * y - std::exp(log_kappa_ + y), -nu_});
    for (double log_z : u_) {
      const bool passed = count > 1 && log_z + y > 0;
      const double hit = log_cdf_at(log_z + y), miss = passed ? -infinity : -std::exp(log_z + y);
      for (std::size_t set = 0, size = terms_.size(); set < size; ++set) {
        terms_.push_back({terms_[set].first + hit, terms_[set].second + !passed});
        terms_[set].first += miss;
      }
    }
    for (std::size_t set = 1; set < sums_.size(); ++set) {
      double term = terms_[set].first;
      if (!(term > sums_[set] - 45) && (count == 1 || term == -infinity)) continue;
      const double rise = stride * terms_[set].second, size = std::abs(rise);
      if (count > 1) term += (rise > 0 ? (count - 1) * rise : 0) + log1mexp(count * size) - log1mexp(size);
      sums_[set] = log_add(sums_[set], term);
    }
  }

  const Vector& u_;
  double log_kappa_, nu_;
  Vector sums_;
  std::vector<std::pair<double, double>> terms_;  // For each set, the logarithm and its slope.
};

Parameters own_parameters(bool has_kappa) {
  const Parameter nu = param::form("nu", 1e-3, 1, {0, 1, false, true});
  return has_kappa ? Parameters{param::form("kappa", 1e-100, 1e12, param::non_negative), nu} : Parameters{nu};
}

class Frailty : public Smooth {
 public:
  Frailty(const std::string& name, std::size_t d, bool has_kappa)
      : Smooth(name, d, shapes_and_scales(d, own_parameters(has_kappa)), {d}), has_kappa_(has_kappa) {}

  void factors(const Unit& unit, const double*, bool, const Emit& emit) const override {
    emit_factors(unit, dimension() - std::size_t(std::count(unit.failed, unit.failed + dimension(), 0)),
                 emit);
  }

  void draw(const double* values, Random& random, double* lives) const override {
    draw_frail(kappa(values), values[size() - 1], random, dimension(), lives);
    to_lives(values, lives);
  }

  // Each marginal meets its own Weibull where H is 1, with the same slope.
  Starts starts_from(const std::vector<Vector>& fitted, const Lives&) const override {
    Starts all;
    for (double nu : {0.8, 0.35}) {
      for (double kappa : has_kappa_ ? Vector{0.02, 1} : Vector{0}) {
        const double s = std::pow(1 + std::pow(kappa, nu), 1 / nu), z = s - kappa,
                     slope = nu * std::pow(s, nu - 1) * z;
        Vector& values = all.emplace_back();
        for (const Vector& margin : fitted) values.push_back(margin[0] / slope);
        for (const Vector& margin : fitted) values.push_back(margin[1] * std::pow(z, -slope / margin[0]));
        if (has_kappa_) values.push_back(kappa);
        values.push_back(nu);
      }
    }
    return all;
  }

  std::vector<Vector> edges() const override {
    Vector held(size(), not_a_number);
    held[size() - 2] = 0;
    return has_kappa_ ? Starts(1, held) : Starts();
  }

 private:
  double kappa(const double* values) const { return has_kappa_ ? values[size() - 2] : 0; }
  Expr log_kappa(const Expr* p) const {
    return guard_less(0, p[size() - 2], log(p[size() - 2]), -endless * endless);
  }
  Expr log_s(const Exprs& u, const Expr* p) const {
    return has_kappa_ ? log_sum({log_kappa(p), log_sum(u)}) : log_sum(u);
  }

  // H = s^nu (1 - (kappa / s)^nu)
  Expr level(const Exprs& u, const Expr* p) const override {
    const Expr nu = p[size() - 1], whole = nu * log_s(u, p);
    return has_kappa_ ? whole + at_level(log(nu) + log_softplus(log_sum(u) - log_kappa(p))).lower.log_tail
                      : whole;
  }

  Expr log_derivative(std::size_t failures, const Exprs& u, const Expr* p) const override {
    const Expr nu = p[size() - 1], log_sf = -exp(level(u, p));
    if (failures == 0) return log_sf;
    Exprs a{nu}, powers;
    for (std::size_t r = 1; r < failures; ++r) {
      a.push_back(0);
      for (std::size_t k = r + 1; k > 0; --k)
        a[k - 1] = (double(r) - double(k) * nu) * a[k - 1] + (k > 1 ? nu * a[k - 2] : 0);
    }
    for (std::size_t k = 1; k <= failures; ++k)
      powers.push_back((double(k) * nu - double(failures)) * log_s(u, p));
    return log_sf + log_sum(powers, a);
  }

  double parallel_level(const Vector& u, const double* p) const override {
    if (p[size() - 1] < 1) return level_of_all(u.size(), Jumps(u, kappa(p), p[size() - 1]).shocks());
    std::vector<Shock> own;
    for (std::size_t i = 0; i < u.size(); ++i) own.push_back({std::size_t{1} << i, u[i]});
    return level_of_all(u.size(), own);
  }

  bool has_kappa_;
};

}  // namespace

// Given the earlier z, term k of the derivative makes the next s the lesser of two: one with the tail
// exp(-s^nu), which leads on to term k + 1, and a Pareto one with the index r - k nu.
void draw_frail(double kappa, double nu, Random& random, std::size_t count, double* log_z) {
  double log_s = std::log(kappa), k = 0;
  for (std::size_t r = 0; r < count; ++r) {
    const double gain = std::log(random.exponential());
    const double fresh = log_add(0, gain - nu * log_s) / nu,
                 pareto = random.exponential() / std::max(double(r) - k * nu, 0.0);
    const double growth = std::min(fresh, pareto);
    log_z[r] = log_s == -infinity ? gain / nu : log_s + growth + log1mexp(growth);
    log_s = log_add(log_s, log_z[r]);
    k += fresh <= pareto;
  }
}

JointPtr frailty_model(const std::string& name, const std::vector<std::size_t>& layout) {
  const bool crowder = name == "multivariate.Crowder";
  return crowder || name == "multivariate.Hougaard" ? std::make_shared<Frailty>(name, layout[0], crowder)
                                                    : nullptr;
}

}  // namespace pywb::core
