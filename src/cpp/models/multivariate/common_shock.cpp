// Each life is the lesser of its own and the time of one shock that fails them all. Lu (1989) has Weibull
// lives and a Weibull shock. Patra and Dey (1999) have mixtures of Weibulls, with the number in each as the
// rest of the layout, and an exponential shock.
#include <algorithm>
#include <numeric>

#include "models/compositions/compositions.hpp"
#include "models/families/weibull.hpp"
#include "models/multivariate/joint.hpp"
#include "models/properties/properties.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

enum Factor : std::size_t { own_survival, own_failure, either_failure, shock_survival, shock_failure };

class Shocked : public Joint {
 public:
  void check(const double* values) const override {
    for (std::size_t i = 0; i < dimension(); ++i) own_[i]->check(gathered(i, values).data());
  }

  // Only the last failures can be the shock's, and it is the only cause of several at once.
  void factors(const Unit& unit, const double*, bool ties, const Emit& emit) const override {
    const double* const last = std::max_element(unit.time, unit.time + dimension());
    std::size_t failed_last = 0;
    bool outlasted = false;
    for (std::size_t i = 0; i < dimension(); ++i) {
      if (unit.time[i] == *last && unit.failed[i]) ++failed_last;
      if (unit.time[i] == *last && !unit.failed[i]) outlasted = true;
    }
    const bool together = ties && failed_last > 1 && !outlasted;
    for (std::size_t i = 0; i < dimension(); ++i) {
      const bool suspect = !outlasted && (together ? unit.time[i] == *last : unit.time + i == last);
      const Factor factor = !unit.failed[i] || (suspect && together) ? own_survival
                            : suspect                                ? either_failure
                                                                     : own_failure;
      if (unit.time[i] > 0) emit({factor, i, 0}, unit.time + i, 1);
    }
    if (*last > 0) emit({together ? shock_failure : shock_survival, 0, 0}, last, 1);
  }

  Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const override {
    const Time t = Time::from(1, x[0]);
    const auto [size, unit] = shock(t, p);
    if (key[0] >= shock_survival)
      return size * unit.log_tail + (key[0] == shock_failure ? log(size) + unit.log_rate : 0);
    const Curves own = own_[key[1]]->curves(t, gathered(key[1], p).data());
    if (key[0] != either_failure) return key[0] == own_failure ? own.log_pdf : own.upper.log_tail;
    return own.upper.log_tail + log_sum({own.upper.log_rate, unit.log_rate}, {1, size});
  }

  // The shock comes while two or more still work.
  double singular_mass(const double* values) const override {
    const std::optional<Model> time = shock_time(values);
    Vector all;
    for (std::size_t i = 0; i < dimension(); ++i) all = joined(std::move(all), gathered(i, values));
    return time ? stress_strength(*time, Model(k_out_of_n(2, own_), all)) : 0;
  }

 protected:
  using Joint::Joint;

  // The shock's H is `size`, which may be 0, times that of the side.
  virtual std::pair<Expr, Side> shock(const Time& t, const Expr* p) const = 0;
  virtual std::optional<Model> shock_time(const double* values) const = 0;

  template <class T>
  std::vector<T> gathered(std::size_t component, const T* p) const {
    std::vector<T> own;
    for (std::size_t place : places_[component]) own.push_back(p[place]);
    return own;
  }

  // For each unit, its last time, and whether failures tied there.
  LifeData shocks_seen(const Lives& lives) const {
    Vector time;
    std::vector<std::uint8_t> came;
    for (std::size_t row = 0; row < lives.size(); ++row) {
      const Unit unit = lives[row];
      time.push_back(*std::max_element(unit.time, unit.time + dimension()));
      std::size_t tied = 0;
      for (std::size_t i = 0; i < dimension(); ++i) tied += unit.failed[i] && unit.time[i] == time.back();
      came.push_back(tied > 1);
    }
    return LifeData::from_times(time.data(), came.data(), time.size());
  }

  Families own_;
  std::vector<std::vector<std::size_t>> places_;  // Of each own life's parameters.
};

double weibull_life(double shape, double scale, Random& random) {
  return times_exp(scale, std::log(random.exponential()) / shape);
}

struct CommonShock : Shocked {
  explicit CommonShock(std::size_t d)
      : Shocked("multivariate.CommonShock", d,
                shapes_and_scales(d, {param::shape("shock_shape"), param::scale("shock_scale")}), {d}) {
    for (std::size_t i = 0; i < d; ++i) {
      own_.push_back(weibull());
      places_.push_back({i, d + i});
    }
  }

  std::pair<Expr, Side> shock(const Time& t, const Expr* p) const override {
    return {1, weibull_side(t, p[size() - 2], p[size() - 1])};
  }
  std::optional<Model> shock_time(const double* p) const override {
    return Model(weibull(), {p[size() - 2], p[size() - 1]});
  }

  void draw(const double* p, Random& random, double* lives) const override {
    const double shock = weibull_life(p[size() - 2], p[size() - 1], random);
    for (std::size_t i = 0; i < dimension(); ++i)
      lives[i] = std::min(shock, weibull_life(p[i], p[dimension() + i], random));
  }

  Starts starts_from(const std::vector<Vector>& fitted, const Lives& lives) const override {
    const double share = (shocks_seen(lives).failures() + 1) / double(lives.size() + 2);
    Starts all;
    for (double steepness : {1.0, 0.4, 2.5}) {
      Vector& values = all.emplace_back();
      double shape = 0, scale = 0;
      for (const Vector& margin : fitted) {
        values.push_back(margin[0]);
        shape += steepness * margin[0] / double(dimension());
      }
      for (const Vector& margin : fitted) {
        values.push_back(margin[1] * std::pow(1 - share, -1 / margin[0]));
        scale = std::max(scale, margin[1]);
      }
      values.insert(values.end(), {shape, scale * std::pow(share, -1 / shape)});
    }
    return all;
  }
};

Parameters mixture_parameters(const std::vector<std::size_t>& layout) {
  Parameters all;
  for (const Parameter& kind : {param::shape("shape"), param::scale("scale"),
                                Parameter{"weights", {0, 1, false, true}, Role::weight, {}, 1e-12, 1e12}}) {
    for (std::size_t i = 1; i < layout.size(); ++i) {
      for (std::size_t k = 0; k < layout[i]; ++k)
        all.emplace_back(kind).name = indexed(indexed(kind.name, i - 1), k);
    }
  }
  all.push_back({"rate", param::non_negative, Role::scale, {-1}, 0, 1e200});
  return all;
}

struct PatraDey : Shocked {
  explicit PatraDey(const std::vector<std::size_t>& layout)
      : Shocked("multivariate.PatraDey", layout[0], mixture_parameters(layout), layout) {
    const std::size_t terms = size() / 3;
    for (std::size_t i = 1, first = 0; i < layout.size(); first += layout[i++]) {
      own_.push_back(mixture(Families(layout[i], weibull())));
      std::vector<std::size_t>& places = places_.emplace_back();
      for (std::size_t k = first; k < first + layout[i]; ++k) places.insert(places.end(), {k, terms + k});
      for (std::size_t k = first; k < first + layout[i]; ++k) places.push_back(2 * terms + k);
    }
  }

  std::pair<Expr, Side> shock(const Time& t, const Expr* p) const override {
    return {p[size() - 1], weibull_side(t, 1, 1)};
  }
  std::optional<Model> shock_time(const double* p) const override {
    return 1 / p[size() - 1] < infinity ? std::optional(Model(exponential(), {1 / p[size() - 1]}))
                                        : std::nullopt;
  }

  void draw(const double* p, Random& random, double* lives) const override {
    const double shock = random.exponential() / p[size() - 1];
    for (std::size_t i = 0; i < dimension(); ++i) {
      const std::vector<std::size_t>& at = places_[i];
      const std::size_t count = at.size() / 3;
      std::size_t k = 0;
      for (double u = random.uniform(); k + 1 < count && (u -= p[at[2 * count + k]]) > 0;) ++k;
      lives[i] = std::min(shock, weibull_life(p[at[2 * k]], p[at[2 * k + 1]], random));
    }
  }

  // Failures that tie are the shock's, so an own life outlasted them.
  std::vector<Margin> margins(const Lives& lives) const override {
    std::vector<Margin> all = Joint::margins(lives);
    const LifeData shocks = shocks_seen(lives);
    for (std::size_t i = 0; i < dimension(); ++i) {
      Vector time;
      std::vector<std::uint8_t> failed;
      for (std::size_t row = 0; row < lives.size(); ++row) {
        time.push_back(lives[row].time[i]);

        failed.push_back(lives[row].failed[i] && time.back() != shocks[row].upper);
      }
      all[i] = {all[i].name, own_[i], LifeData::from_times(time.data(), failed.data(), time.size())};
    }
    return all;
  }

  // A mixture that came back with fewer parts has some of them split.
  Starts starts_from(const std::vector<Vector>& fitted, const Lives& lives) const override {
    const LifeData shocks = shocks_seen(lives);
    double awaited = 0;
    for (std::size_t row = 0; row < shocks.size(); ++row) awaited += shocks[row].lower / lives.greatest();
    Starts all;
    for (double spread : {0.0, 0.4, -0.4}) {
      Vector& values = all.emplace_back(size());
      for (std::size_t i = 0; i < dimension(); ++i) {
        const std::size_t count = places_[i].size() / 3, found = fitted[i].size() / 3;
        for (std::size_t k = 0; k < count; ++k) {
          const std::size_t j = k % found;
          const double lean =
              spread * (2 * double(k) + 1 - double(count)) / double(count) + (k < found ? 0 : 0.3);
          values[places_[i][2 * k]] = fitted[i][2 * j] * std::exp(std::abs(lean));
          values[places_[i][2 * k + 1]] = fitted[i][2 * j + 1] * std::exp(lean);
          values[places_[i][2 * count + k]] = fitted[i][2 * found + j];
        }
      }
      values.back() = 1.5 * (shocks.failures() + 0.5) / awaited;
    }
    return all;
  }

  void sort(double* values) const override {
    for (std::size_t i = 0; i < dimension(); ++i) {
      Vector own = gathered(i, values);
      own_[i]->sort(own.data());
      for (std::size_t k = 0; k < own.size(); ++k) values[places_[i][k]] = own[k];
    }
  }
};

}  // namespace

JointPtr common_shock_model(const std::string& name, const std::vector<std::size_t>& layout) {
  if (name == "multivariate.CommonShock") return std::make_shared<CommonShock>(layout[0]);
  const auto fits = [](std::size_t count) { return count > 0 && count <= 64; };
  const bool whole = layout.size() == layout[0] + 1 && std::all_of(layout.begin() + 1, layout.end(), fits);
  return name == "multivariate.PatraDey" && whole ? std::make_shared<PatraDey>(layout) : nullptr;
}

}  // namespace pywb::core
