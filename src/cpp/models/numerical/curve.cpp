#include "models/numerical/curve.hpp"

#include <algorithm>
#include <numeric>
#include <thread>

#include "models/properties/decomposition.hpp"
#include "models/properties/tails.hpp"
#include "numerics/recycled.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// Within this share of the start's own size, an age keeps under half the digits of the time since the start.
constexpr double least_gap = 1e-8;
// Differences begin with the first step, and divide it by the ratio until the stencil is smooth.
constexpr double first_step = 0x1p-12, step_ratio = 16, last_step = 0x1p-28;
// A kink that leaves the third and fourth differences below this share of the first is no worse in the
// result.
constexpr double smooth_share = 1e-6;
// The cache keeps between one and two times this many curves, which covers the differences for 8 parameters.
constexpr std::size_t generation = 256;
constexpr int max_attempts = 1000;

class ModelCurve : public Curve {
 public:
  explicit ModelCurve(const Standard& form)
      : model_(form.model),
        log_factor_(std::log(form.factor)),
        start_(model_.support().lower),
        offsets_(takes_offsets(model_.family())),
        lowest_(offsets_ ? -infinity : std::log(std::max(least_gap * std::abs(start_), 1e-300))),
        highest_(std::log(model_.support().upper - start_)),
        first_level_(at_start(model_).level),
        last_level_(at_end(model_).level) {
    settings_.push_back(start_);
    grain = epsilon * std::abs(start_) * form.factor;
    const auto place = [&](double age) { return std::log(age - start_) + log_factor_; };
    for (double age : landmarks(model_, {-infinity, -0.5, infinity})) {
      if (age > start_) marks.push_back(place(age));
    }
    for (double p : {1e-9, 1 - 1e-9, 1e-3, 0.9, 0.5}) {
      if (const double x = place(model_(Function::ppf, p)); std::isfinite(x)) typical = x;
    }
  }

  // Below `lowest_`, H goes on as a power.
  void at(const double* x, std::size_t n, double* level, double* slope) const override {
    const Recycled<Scratch> scratch;
    auto& [own, spare] = *scratch;
    own.resize(n);
    spare.resize(n);
    for (std::size_t i = 0; i < n; ++i)
      own[i] = std::clamp(x[i] - log_factor_, lowest_, offsets_ ? infinity : 709);
    if (!slope) slope = spare.data();
    program().map(settings_.data(), {own.data()}, n, {level, slope});
    for (std::size_t i = 0; i < n; ++i) {
      const double y = x[i] - log_factor_;
      if (y < lowest_) level[i] = std::max(level[i] + std::exp(slope[i]) * (y - lowest_), first_level_);
      if (y == -infinity || y >= highest_) {
        level[i] = y == -infinity ? first_level_ : last_level_;
        slope[i] = -infinity;
      }
    }
  }

 private:
  struct Scratch {
    Vector own, spare;
  };

  const Program& program() const {
    const Family& family = model_.family();
    return family.program(Slot::curve, [&] {
      Recording recording;
      const Expr x = recording.column();
      const Exprs p = recording.settings(family.size() + 1);
      const Side upper =
          family.curves(offsets_ ? Time::from(1, x) : Time::at(p.back() + exp(x)), p.data()).upper;
      return Program({upper.log_cumulative, upper.log_slope + x}, Program::Output::each_point);
    });
  }

  Model model_;
  Vector settings_ = model_.values();
  double log_factor_, start_;
  bool offsets_;
  double lowest_, highest_, first_level_, last_level_;
};

struct LevelCurve : Curve {
  void at(const double* x, std::size_t n, double* level, double* slope) const override {
    f(x, n, level);
    if (!slope) return;
    differentiate(f, x, level, n, slope);
    for (std::size_t i = 0; i < n; ++i) slope[i] = slope[i] > 0 ? std::log(slope[i]) : -infinity;
  }
  LevelFunction f;
};

}  // namespace

CurvePtr curve_of(const Model& model) { return std::make_shared<ModelCurve>(standard_form(model)); }

CurvePtr curve_of(LevelFunction level, double typical) {
  const auto curve = std::make_shared<LevelCurve>();
  curve->f = std::move(level);
  curve->typical = typical;
  return curve;
}

void differentiate(const LevelFunction& f, const double* x, const double* level, std::size_t n,
                   double* derivative) {
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < n; ++i) {
    const bool finite = std::isfinite(level[i]) && std::isfinite(x[i]);
    derivative[i] = finite ? not_a_number : 0;
    if (finite) open.push_back(i);
  }
  Vector near, found, least_doubt(n, infinity);
  for (double step = first_step; step >= last_step && !open.empty(); step /= step_ratio) {
    // Far out, a step must still move x.
    const auto step_at = [&](std::size_t i) {
      return std::abs(x[i]) < 0x1p16 ? step : step * std::abs(x[i]);
    };
    near.clear();
    for (std::size_t i : open) {
      for (double k : {-2, -1, 1, 2}) near.push_back(x[i] + k * step_at(i));
    }
    found.resize(near.size());
    f(near.data(), near.size(), found.data());
    std::size_t kept = 0;
    for (std::size_t k = 0; k < open.size(); ++k) {
      const std::size_t i = open[k];
      const double *g = &found[4 * k], inner = g[2] - g[1], outer = g[3] - g[0], h = step_at(i);
      const double slope = (8 * inner - outer) / (12 * h), w = level[i];
      const double rough =
          std::abs(outer - 2 * inner) + std::abs((g[0] - w) + (g[3] - w) - 4 * ((g[1] - w) + (g[2] - w)));
      const double rounding = 64 * epsilon * (1 + std::abs(w) + std::abs(slope));
      const bool smooth = rough <= smooth_share * h * std::abs(slope) + rounding;
      // Across a kink the plain difference is no worse, and it cannot have the wrong sign.
      if (rough / h < least_doubt[i]) {
        least_doubt[i] = rough / h;
        derivative[i] = std::abs(outer) <= rounding ? 0 : smooth ? slope : inner / (2 * h);
      }
      if (!smooth) open[kept++] = i;
    }
    open.resize(kept);
  }
}

// It never waits for long, since a fork may have left the flag set.
template <class Work>
void CurveCache::if_free(const Work& work) const {
  for (int attempt = 0; busy_.exchange(true, std::memory_order_acquire); ++attempt) {
    if (attempt == max_attempts) return;
    std::this_thread::yield();
  }
  struct Release {
    std::atomic<bool>& busy;
    ~Release() { busy.store(false, std::memory_order_release); }
  } release{busy_};
  work();
}

CurvePtr CurveCache::get(const std::string& name, const double* values, std::size_t count,
                         const std::function<CurvePtr()>& make) const {
  std::string key = name;
  if (count > 0) key.append(reinterpret_cast<const char*>(values), count * sizeof(double));
  CurvePtr curve;
  if_free([&] {
    for (const auto* kept : {&old_, &young_}) {
      if (const auto found = kept->find(key); found != kept->end()) curve = found->second;
    }
  });
  if (!curve) curve = make();
  std::map<std::string, CurvePtr> dropped;
  if_free([&] {
    if (young_.size() >= generation) {
      dropped.swap(old_);
      old_.swap(young_);
    }
    curve = young_.emplace(std::move(key), curve).first->second;
  });
  return curve;
}

}  // namespace pywb::core
