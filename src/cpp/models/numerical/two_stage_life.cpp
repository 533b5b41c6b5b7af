// With u the time in the first stage, the integral over u < t/2 is taken in log u, and the rest in log(t -
// u). A density that is infinite at the start of either stage then becomes a tail that decays exponentially.
// F, S and the density share their nodes and are summed in logarithms, so each is accurate in relative terms.
#include "models/numerical/two_stage_life.hpp"

#include <algorithm>

#include "numerics/quadrature.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The estimate of the error is that of a rule with half the nodes.
constexpr double tolerance = 1e-10;
// An estimated error above this, in probability, is refused.
constexpr double acceptable_error = 2e-8;
constexpr std::size_t max_panels = 600;
// A scan goes down until each integrand is this many factors of e below its peak.
constexpr double negligible = 32;
constexpr int first_doublings = 6, max_doublings = 16;
// Above the first level the integrand's peak is found before it is integrated. Above the second its width
// adds under 1e-8 to log H, and rounding would hide it.
constexpr double peaked_level = 6, sharp_level = 23;
constexpr int zoom_points = 16, zoom_rounds = 14;
constexpr double sharp_step = 1e-4;
// A panel's end nodes move in by this share of its width, to stay clear of a jump at a mark.
constexpr double inset = 1e-11;

enum Integrand : std::size_t { failed, alive, density, integrands };
using Logs = std::array<double, integrands>;

class Passage {
 public:
  Passage(const TwoStageLife& stages, double x, double from) : stages_(stages), x_(x), from_(from) {
    for (std::size_t route = 0; route < stages.routes.size(); ++route) {
      for (bool late : {false, true}) scan({route, late});
    }
  }

  // The least log H of the two stages together, over the ways to share the time between them.
  double least_level() {
    stages_.routes[0]({x_}, {-infinity}, first_, second_);
    double least = first_.level[0];
    for (Scan& scan : scans_) {
      Vector y = scan.y, levels = scan.levels;
      for (int round = 0;; ++round) {
        const auto best = std::size_t(std::min_element(levels.begin(), levels.end()) - levels.begin());
        least = std::min(least, levels[best]);
        scan.peak = y[best];
        if (round == zoom_rounds || !(least > peaked_level)) break;
        const double a = y[best ? best - 1 : 0], b = y[std::min(best + 1, y.size() - 1)];
        y.clear();
        for (int k = 0; k <= zoom_points; ++k) y.push_back(a + (b - a) * k / zoom_points);
        evaluate(scan.half, y);
        levels = joint_levels();
      }
    }
    return least;
  }

  // The logarithms of F, S and t f, the last two less `offset`.
  Logs integrate(double least_level, bool only_alive) {
    const bool peaked = least_level > peaked_level;
    offset = peaked ? -std::exp(least_level) : 0;
    for (Scan& scan : scans_) {
      if (peaked)
        scan.y.insert(std::upper_bound(scan.y.begin(), scan.y.end(), scan.peak, std::greater<>()), scan.peak);
      for (std::size_t k = 1; k < scan.y.size(); ++k) add({scan.half, scan.y[k], scan.y[k - 1]});
    }
    const Logs direct = without_integral();
    for (;;) {
      Logs total = direct;
      errors = {};
      for (std::size_t j = 0; j < integrands; ++j) {
        double top = direct[j], sum = 0;
        for (const Panel& panel : panels_) top = std::max(top, panel.scale[j]);
        if (top == -infinity) continue;
        for (Panel& panel : panels_) {
          const double factor = std::exp(panel.scale[j] - top);
          sum += factor * panel.part[j].value;
          errors[j] += panel.weighed[j] = factor * panel.part[j].error;
        }
        sum += std::exp(direct[j] - top);
        total[j] = top + std::log(sum);
        errors[j] /= sum;
      }
      const Integrand tail = !only_alive && total[failed] < total[alive] + offset ? failed : alive;
      const auto excess = [&](Integrand j) {
        const double size = std::abs(total[j]) + (j == failed ? 0 : -offset) + std::abs(x_);
        return errors[j] / std::min(tolerance + 256 * epsilon * size, 1e-3);
      };
      const Integrand worst = only_alive || excess(tail) > excess(density) ? tail : density;
      if (!(excess(worst) > 1) || panels_.size() > max_panels || !split(worst)) return total;
    }
  }

  // After `integrate`. It leaves out the panels that add nothing to either integral.
  void list_nodes(Integrand tail, const Logs& totals, Quadrature& out) const {
    const PanelRule& rule = PanelRule::get();
    for (const Panel& panel : panels_) {
      if (std::max(panel.scale[tail] - totals[tail], panel.scale[density] - totals[density]) < -negligible)
        continue;
      const double width = panel.to - panel.from;
      for (std::size_t k = 0; k < rule.nodes; ++k) {
        out.in_first.push_back(panel.from + width * rule.node[k]);
        out.log_weight.push_back(width * rule.fine[k]);
      }
      const std::size_t first = out.in_second.size();
      out.in_second.resize(out.in_first.size());
      double *const own = &out.in_first[first], *const other = &out.in_second[first],
                    *const weight = &out.log_weight[first];
      rest_of(own, rule.nodes, other);
      simd::kernels().log(weight, rule.nodes, weight);
      for (std::size_t k = 0; k < rule.nodes && panel.half.late; ++k) {
        std::swap(own[k], other[k]);
        weight[k] += other[k] - own[k];
      }
    }
  }

  double offset = 0;
  Logs errors{};  // Relative.

 private:
  struct Half {
    std::size_t route;
    bool late;  // The variable is the logarithm of the time in the second stage.
  };
  struct Scan {
    Half half;
    Vector y, levels{};  // Falling.
    double peak = 0;
  };
  struct Panel {
    Half half;
    double from, to;
    Logs scale{}, weighed{};
    std::array<Integral, integrands> part{};
  };

  double rest(double y) const { return x_ + log1mexp(x_ - y); }

  // The same for times that are at most half of the age.
  void rest_of(const double* y, std::size_t n, double* out) const {
    for (std::size_t i = 0; i < n; ++i) out[i] = y[i] - x_;
    simd::kernels().exp(out, n, out);
    for (std::size_t i = 0; i < n; ++i) out[i] = -out[i];
    simd::kernels().log1p(out, n, out);
    for (std::size_t i = 0; i < n; ++i) out[i] += x_;
  }

  // Fills `logs_`, with -infinity in the place of NaN: a stage that is impossible adds nothing.
  void evaluate(const Half& half, const Vector& y) {
    const simd::Kernels& vector = simd::kernels();
    const std::size_t n = y.size();
    for (Vector* column : {&other_, &spent_, &left_, &logs_[0], &logs_[1], &logs_[2]}) column->resize(n);
    rest_of(y.data(), n, other_.data());
    const Vector &u = half.late ? other_ : y, &r = half.late ? y : other_;
    stages_.routes[half.route](u, r, first_, second_);
    vector.exp(first_.level.data(), n, spent_.data());
    vector.exp(second_.level.data(), n, left_.data());
    Vector& dead = logs_[failed];
    for (std::size_t i = 0; i < n; ++i) dead[i] = -left_[i];
    vector.expm1(dead.data(), n, dead.data());
    for (double& share : dead) share = -share;
    vector.log(dead.data(), n, dead.data());
    for (std::size_t i = 0; i < n; ++i) {
      const double weight = first_.rate[i] + (half.late ? r[i] - u[i] : 0);
      dead[i] = weight - spent_[i] + (second_.level[i] < -40 ? second_.level[i] : dead[i]);
      logs_[alive][i] = (-spent_[i] - left_[i] - offset) + weight;
      logs_[density][i] = logs_[alive][i] + (second_.rate[i] + (x_ - r[i]));
      for (Vector& column : logs_) column[i] = column[i] < infinity ? column[i] : -infinity;
    }
  }

  Vector joint_levels() const {
    Vector levels;
    for (std::size_t i = 0; i < first_.level.size(); ++i) {
      const double level = log_add(first_.level[i], second_.level[i]);
      levels.push_back(level < infinity ? level : infinity);
    }
    return levels;
  }

  // Breaks that double in distance from t/2, and the marks, down to where nothing is left.
  void scan(const Half& half) {
    const double middle = x_ - ln2, top = half.late && from_ > middle ? rest(from_) : middle;
    const double bottom = half.late ? -infinity : from_;
    if (!(top > bottom)) return;
    Vector marks;
    for (double mark : half.late ? stages_.second_marks : stages_.first_marks) marks.push_back(mark);
    for (double mark : half.late ? stages_.first_marks : stages_.second_marks) marks.push_back(rest(mark));
    marks.erase(
        std::remove_if(marks.begin(), marks.end(), [&](double y) { return !(y > bottom && y < top); }),
        marks.end());
    const double lowest = marks.empty() ? top : *std::min_element(marks.begin(), marks.end());
    for (int doublings = first_doublings;; doublings += 2) {
      Scan found{half, marks};
      for (int k = 1; k <= doublings; ++k) {
        found.y.push_back(std::max(top + 2 - std::ldexp(1, k), bottom));
        if (top - lowest > 30 && k > 2) found.y.push_back(std::max(lowest + 4 - std::ldexp(1, k), bottom));
      }
      std::sort(found.y.begin(), found.y.end(), std::greater<>());
      found.y.erase(std::unique(found.y.begin(), found.y.end()), found.y.end());
      evaluate(half, found.y);
      std::size_t last = 0;
      for (const Vector& column : logs_) {
        const double peak = *std::max_element(column.begin(), column.end());
        for (std::size_t k = last; k < column.size(); ++k) {
          if (peak == -infinity ? found.y[k] >= lowest : column[k] >= peak - negligible) last = k;
        }
      }
      if (last + 1 == found.y.size() && found.y.back() > bottom && doublings < max_doublings) continue;
      found.levels = joint_levels();
      found.y.resize(std::min(last + 2, found.y.size()));
      found.levels.resize(found.y.size());
      return scans_.push_back(std::move(found));
    }
  }

  void add(Panel panel) {
    const PanelRule& rule = PanelRule::get();
    const double width = panel.to - panel.from;
    if (!(width > 0)) return;
    nodes_.clear();
    for (double node : rule.node) nodes_.push_back(panel.from + width * std::clamp(node, inset, 1 - inset));
    evaluate(panel.half, nodes_);
    for (std::size_t j = 0; j < integrands; ++j) {
      Vector& column = logs_[j];
      panel.scale[j] = *std::max_element(column.begin(), column.end());
      for (double& value : column) value -= std::max(panel.scale[j], -largest);
      simd::kernels().exp(column.data(), column.size(), column.data());
      panel.part[j] = rule.apply(column.data(), width);
    }
    panels_.push_back(panel);
  }

  // Halves the panels that have the most error. False if none can be.
  bool split(Integrand j) {
    const auto divisible = [](const Panel& p) { return p.to - p.from > 16 * epsilon * (1 + std::abs(p.to)); };
    double most = 0, stuck = 0;
    for (const Panel& panel : panels_) {
      double& kind = divisible(panel) ? most : stuck;
      kind = std::max(kind, panel.weighed[j]);
    }
    if (!(most > stuck / 100)) return false;
    std::vector<Panel> all = std::move(panels_);
    panels_.clear();
    for (const Panel& panel : all) {
      if (panel.weighed[j] < most / 16 || !divisible(panel)) {
        panels_.push_back(panel);
        continue;
      }
      const double middle = (panel.from + panel.to) / 2;
      add({panel.half, panel.from, middle});
      add({panel.half, middle, panel.to});
    }
    return true;
  }

  // The first stage outlasts t, or one of the two takes no time.
  Logs without_integral() {
    Logs sum{-infinity, -infinity, -infinity};
    const auto add_to = [&](Integrand j, double term) {
      sum[j] = term < infinity ? log_add(sum[j], term) : sum[j];
    };
    for (const Route& route : stages_.routes) {
      route({x_, -infinity}, {-infinity, x_}, first_, second_);
      const double outlasts = -std::exp(first_.level[0]) - offset;
      add_to(density, outlasts + first_.rate[0] + log_cdf_at(second_.level[0]));
      if (&route != &stages_.routes[0]) continue;
      add_to(alive, outlasts);
      const double at_once = log_cdf_at(first_.level[1]),
                   lasts = (-std::exp(second_.level[1]) - offset) + at_once;
      add_to(failed, at_once + log_cdf_at(second_.level[1]));
      add_to(alive, lasts);

      add_to(density, lasts + second_.rate[1]);
    }
    return sum;
  }

  const TwoStageLife& stages_;
  double x_, from_;
  std::vector<Scan> scans_;
  std::vector<Panel> panels_;
  LifeStage first_, second_;
  Vector nodes_, other_, spent_, left_;
  std::array<Vector, integrands> logs_;
};

void require_accuracy(double error, double log_tail) {
  if (!(error * std::exp(log_tail) > acceptable_error)) return;
  throw ConvergenceError("a convolution did not converge: its relative error is about " +
                         rounded_text(error, 2) +
                         ". A part may have an infinite density away from the start of its life.");
}

}  // namespace

void read_stage(const Curve& curve, const Vector& x, LifeStage& stage) {
  stage.level.resize(x.size());
  stage.rate.resize(x.size());
  curve.at(x.data(), x.size(), stage.level.data(), stage.rate.data());
  for (std::size_t i = 0; i < x.size(); ++i) stage.rate[i] += stage.level[i];
}

Reading TwoStageLife::at(double x) const {
  Passage passage(*this, x, -infinity);
  const double least = passage.least_level();
  if (least == infinity) return {infinity, 0};
  if (least > sharp_level) {
    const auto near = [&](double step) { return Passage(*this, x + step, -infinity).least_level(); };
    const double slope = (near(sharp_step) - near(-sharp_step)) / (2 * sharp_step);
    return {least, std::log(slope), 0, (1e-7 + 4 * epsilon * least / sharp_step) / std::min(slope, 1.0)};
  }
  const Logs found = passage.integrate(least, false);
  const double log_cdf = found[failed], log_sf = found[alive] + passage.offset;
  const bool early = log_cdf < log_sf;
  const double level = early ? level_at(log_cdf) : std::log(-log_sf);
  if (std::isinf(level)) return {level, 0};
  const double error = passage.errors[early ? failed : alive],
               log_rate = found[density] - (early ? -std::exp(level) : found[alive]);
  require_accuracy(error, std::min(log_cdf, log_sf));
  require_accuracy(passage.errors[density], std::min({log_cdf, log_sf, log_rate}));
  // What is within the tolerance is far smaller than its estimate.
  const auto unmet = [](double estimate) { return estimate > tolerance ? estimate : 0; };
  return {
      level, log_rate - level, unmet(error) / (early ? 1 : -log_sf),
      passage.errors[density] > 1e-3 ? std::abs(log_rate) : unmet(error) + unmet(passage.errors[density])};
}

std::optional<Quadrature> TwoStageLife::quadrature(double x) const {
  // Beyond this, the second derivatives of the integrals cancel too much.
  constexpr double greatest_level = 9;
  Passage passage(*this, x, -infinity);
  const double least = passage.least_level();
  if (!(least < greatest_level)) return {};
  const Logs found = passage.integrate(least, false);
  const bool early = found[failed] < found[alive] + passage.offset;
  const Integrand tail = early ? failed : alive;
  Quadrature rule{
      {}, {}, {}, early, found[tail] + (early ? 0 : passage.offset), found[density] + passage.offset};
  if (!(std::max(passage.errors[tail], passage.errors[density]) < acceptable_error) ||
      !std::isfinite(rule.log_tail + rule.log_density))
    return {};
  passage.list_nodes(tail, found, rule);
  rule.in_first.push_back(x);
  rule.in_second.push_back(-infinity);
  rule.log_weight.push_back(0);
  return rule;
}

double TwoStageLife::log_survival(double x, double from) const {
  Passage passage(*this, x, from);
  const double least = passage.least_level();
  if (least > sharp_level) return -std::exp(least);
  const double log_sf = passage.integrate(least, true)[alive] + passage.offset;
  require_accuracy(passage.errors[alive], log_sf);
  return std::min(log_sf, 0.0);
}

}  // namespace pywb::core
