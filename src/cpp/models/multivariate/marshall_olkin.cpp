// Marshall and Olkin (1967): each kind of shock fails a set of components, and comes when y_i^shape_i reaches
// an exponential variable. The layout is the number of components, that of shapes (one, or as many), and each
// set.
#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "models/multivariate/systems.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t max_shocks = 64;
enum Factor : std::size_t { exposure, failure };

Parameters parameters_for(std::size_t shapes, std::size_t shocks) {
  Parameters all;
  for (std::size_t i = 0; i < shapes; ++i)
    all.push_back(param::shape(shapes == 1 ? "shape" : indexed("shape", i)));
  for (std::size_t k = 0; k < shocks; ++k)
    all.push_back(
        {indexed("rates", k), param::non_negative, Role::scale, {0, 0, -int(all.size())}, 0, 1e200});
  return all;
}

class MarshallOlkin : public Joint {
 public:
  explicit MarshallOlkin(const std::vector<std::size_t>& layout)
      : Joint("multivariate.MarshallOlkin", layout[0], parameters_for(layout[1], layout.size() - 2), layout),
        shapes_(layout[1]),
        sets_(layout.begin() + 2, layout.end()) {
    if (sets_.size() > max_shocks)
      throw std::invalid_argument(name() + " can have " + std::to_string(max_shocks) + " kinds of shock.");
  }

  void check(const double* values) const override {
    std::size_t reached = 0;
    for (std::size_t k = 0; k < sets_.size(); ++k) reached |= values[shapes_ + k] > 0 ? sets_[k] : 0;
    for (std::size_t i = 0; i < dimension(); ++i) {
      if (!(reached >> i & 1))
        throw std::invalid_argument(name() + ": no shock with a rate above 0 fails component " +
                                    std::to_string(i) + ".");
    }
  }

  // Going back from the last time, a failure is due to a shock that holds all that fail then, and none that
  // last.
  void factors(const Unit& unit, const double* values, bool ties, const Emit& emit) const override {
    const std::size_t d = dimension();
    if (ties && shapes_ > 1) {
      throw std::invalid_argument(
          "with a shape for each component, the lives that one shock ends lie on a curve, and "
          "data cannot show them. The likelihood needs one common shape.");
    }
    std::array<std::size_t, max_components> order{};
    std::array<double, max_components> clock{};
    for (std::size_t i = 0; i < d; ++i) {
      clock[i] = shapes_ == 1 ? unit.time[i] : values[i] * std::log(unit.time[i]);
      order[i] = i;
    }
    std::sort(order.begin(), order.begin() + d, [&](std::size_t a, std::size_t b) {
      return std::tuple(-clock[a], unit.failed[a], a) < std::tuple(-clock[b], unit.failed[b], b);
    });
    for (std::size_t at = 0, lasting = 0; at < d;) {
      const std::size_t i = order[at];
      std::size_t group = std::size_t{1} << i, causes = 0;
      for (++at; at < d && ties && unit.failed[i] && clock[order[at]] == clock[i]; ++at)
        group |= std::size_t{1} << order[at];
      for (std::size_t k = 0; k < sets_.size(); ++k) {
        if ((sets_[k] & lasting) || !(sets_[k] & group)) continue;
        emit({exposure, k, shape_of(i)}, unit.time + i, 1);
        if ((sets_[k] & group) == group) causes |= std::size_t{1} << k;
      }
      if (unit.failed[i] && causes == 0 && !values)
        throw DataError(unit.row, "none of the model's shocks can fail " + listed(group) +
                                      " at once and spare those that last longer. Add that shock.");
      if (unit.failed[i]) emit({failure, causes, shape_of(i)}, unit.time + i, 1);
      lasting |= group;
    }
  }

  Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const override {
    const Expr shape = p[key[2]];
    if (key[0] == exposure)
      return guard_less(p[shapes_ + key[1]], smallest_normal,
                        -p[shapes_ + key[1]] * exp(min(shape * x[0], 700)),
                        -exp(log(p[shapes_ + key[1]]) + shape * x[0]));
    Expr rate = 0;
    for (std::size_t k = 0; k < sets_.size(); ++k) rate = key[1] >> k & 1 ? rate + p[shapes_ + k] : rate;
    return log(rate) + log(shape) + (shape - 1) * x[0];
  }

  void draw(const double* values, Random& random, double* lives) const override {
    std::fill_n(lives, dimension(), infinity);
    for (std::size_t k = 0; k < sets_.size(); ++k) {
      const double comes = log_ratio(random.exponential(), values[shapes_ + k]);
      for (std::size_t i = 0; i < dimension(); ++i)
        lives[i] = sets_[k] >> i & 1 ? std::min(lives[i], comes) : lives[i];
    }
    for (std::size_t i = 0; i < dimension(); ++i) lives[i] = std::exp(lives[i] / values[shape_of(i)]);
  }

  // At one age, a shock that comes early fails all its set, and one that comes later only those whose clocks
  // are ahead.
  CurvePtr life(const Vector& values, Which which) const override {
    if (which.kind != Which::parallel) return Joint::life(values, which);
    const auto level = [this, values](double x) {
      std::vector<Shock> shocks;
      for (std::size_t k = 0; k < sets_.size(); ++k) {
        double passed = -infinity;
        for (std::size_t set = sets_[k]; set != 0;) {
          const auto clock = [&](std::size_t i) { return set >> i & 1 ? values[shape_of(i)] * x : infinity; };
          double next = infinity;
          for (std::size_t i = 0; i < dimension(); ++i) next = std::min(next, clock(i));
          shocks.push_back({set, std::log(values[shapes_ + k]) + next + log1mexp(next - passed)});
          for (std::size_t i = 0; i < dimension(); ++i) set &= ~(std::size_t{clock(i) == next} << i);
          passed = next;
        }
      }
      return level_of_all(dimension(), shocks);
    };
    const double total = std::accumulate(&values[shapes_], values.data() + size(), 0.0);
    return parallel_curve(*this, level, -std::log(total) / values[0], dimension() > 4);
  }

  // By the set of components that still work.
  double singular_mass(const double* values) const override {
    Vector chance(std::size_t{1} << dimension());
    for (std::size_t alive = 1; alive < chance.size(); ++alive) {
      double rate = 0, tied = 0;
      for (std::size_t k = 0; k < sets_.size(); ++k) {
        const std::size_t hit = sets_[k] & alive;
        if (hit) {
          rate += values[shapes_ + k];

          tied += values[shapes_ + k] * (hit & (hit - 1) ? 1 : chance[alive ^ hit]);
        }
      }
      chance[alive] = tied / rate;
    }
    return chance.back();
  }

  // The shocks that reach a component share the rate of its own Weibull.
  Starts starts_from(const std::vector<Vector>& fitted, const Lives&) const override {
    double shape = 0;
    for (const Vector& margin : fitted) shape += margin[0] / double(dimension());
    Vector values{shape};
    for (std::size_t set : sets_) {
      double rate = infinity;
      for (std::size_t i = 0; i < dimension(); ++i) {
        const auto kinds =
            std::count_if(sets_.begin(), sets_.end(), [i](std::size_t other) { return other >> i & 1; });
        if (set >> i & 1) rate = std::min(rate, std::pow(fitted[i][1], -shape) / double(kinds));
      }
      values.push_back(rate);
    }
    return {values};
  }

 private:
  std::size_t shape_of(std::size_t component) const { return shapes_ == 1 ? 0 : component; }

  std::string listed(std::size_t set) const {
    std::string text;
    for (std::size_t i = 0; i < dimension(); ++i)
      text += set >> i & 1 ? (text.empty() ? "" : ", ") + std::to_string(i) : "";
    return (set & (set - 1) ? "components " : "component ") + text;
  }

  std::size_t shapes_;
  std::vector<std::size_t> sets_;
};

}  // namespace

JointPtr fatal_shock_model(const std::string& name, const std::vector<std::size_t>& layout) {
  if (name != "multivariate.MarshallOlkin" || layout.size() < 3 || (layout[1] != 1 && layout[1] != layout[0]))
    return nullptr;
  const auto fits = [&](std::size_t set) {
    return layout[0] > max_components || (set > 0 && set >> layout[0] == 0);
  };
  return std::all_of(layout.begin() + 2, layout.end(), fits) ? std::make_shared<MarshallOlkin>(layout)
                                                             : nullptr;
}

}  // namespace pywb::core
