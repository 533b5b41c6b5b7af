#include "nonparametric/hazards.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numerics/constants.hpp"
#include "numerics/scalar.hpp"
#include "numerics/sorting.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core::nonparametric {
namespace {

// The two sides of each cell's score must balance to this fraction.
constexpr double kkt_tolerance = 1e-10;
// Tens of rounds are usual, whatever the size.
constexpr int max_rounds = 1000;
// Newton's step is solved more fully as the rounds go by: far from the top, accuracy is wasted.
constexpr int gradient_steps_per_round = 5;
constexpr int max_gradient_steps = 200;
constexpr int max_halvings = 40;
// Armijo's rule: a step must deliver this share of the gain that its slope promises.
constexpr double sufficient_gain = 1e-4;
// The most that one self-consistency step multiplies or divides a cell's odds by.
constexpr double max_factor = 1e3;
// One step may leave no less than this share of a span's probability. An emptied span would leave 0 but for
// rounding.
constexpr double least_remainder = 1e-6;
// Newton's step is costly and wasted until a minorant step keeps this share of the cells with mass.
constexpr double settled_support = 0.9;

// A sum with its rounding error, so that the difference of two long sums keeps its digits.
struct Wide {
  double high = 0, low = 0;

  void add(double term) {
    const double sum = high + term, part = sum - high;
    low += (high - (sum - part)) + (term - part);
    high = sum;
  }
};

void merge_equal(std::vector<Span>& spans) {
  const auto ends = [](const Span& span) { return std::tie(span.from, span.to); };
  sort_rows(spans, [&](const Span& a, const Span& b) { return ends(a) < ends(b); });
  std::size_t kept = 0;
  for (const Span span : spans) {
    if (kept > 0 && ends(spans[kept - 1]) == ends(span)) {
      if ((spans[kept - 1].weight += span.weight) == 0) --kept;
    } else {
      spans[kept++] = span;
    }
  }
  spans.resize(kept);
}

class HazardSolver {
 public:
  // By default, starts with each failure shared equally by its cells. For exact times that is Kaplan-Meier.
  HazardSolver(HazardProblem problem, const Vector& start)
      : survivors_(std::move(problem.survivors)), spans_(std::move(problem.spans)) {
    hazards_ = onto(spans_, cells(),
                    [&](std::size_t i) { return spans_[i].weight / double(spans_[i].to - spans_[i].from); });
    for (std::size_t j = 0; j < cells(); ++j) {
      hazards_[j] = std::log1p(hazards_[j] / std::max(survivors_[j], 1.0));
    }
    if (!start.empty()) hazards_ = start;
    merge_equal(spans_);
    evaluate();
  }

  const Vector& hazards() const { return hazards_; }

  // The largest breach of the conditions: a score of 0 where there is mass, and at most 0 elsewhere.
  double violation() const {
    double worst = 0;
    for (std::size_t j = 0; j < cells(); ++j) {
      if (!std::isfinite(score_[j])) return infinity;
      // Both sides vanish as a hazard runs to infinity, so a gain counts against one unit at least.
      if (score_[j] > 0) worst = std::max(worst, score_[j] / std::max(loss_[j], 1.0));
      if (score_[j] < 0 && hazards_[j] > 0) worst = std::max(worst, -score_[j] / loss_[j]);
    }
    return worst;
  }

  // False if no step gained.
  bool round(int gradient_steps) {
    bool moved = climb(consistency_step());
    const double before = support();
    moved |= climb(minorant_step(hazards_, score_, curvatures()));
    if (support() >= settled_support * before)
      moved |= climb(newton_step(hazards_, score_, curvatures(), gradient_steps));
    return moved;
  }

 private:
  std::size_t cells() const { return survivors_.size(); }
  double support() const {
    return double(cells()) - double(std::count(hazards_.begin(), hazards_.end(), 0.0));
  }

  void evaluate() {
    odds_ = across(spans_, hazards_);
    for (double& x : odds_) x = 1 / std::expm1(x);
    gain_ = onto(spans_, cells(), [&](std::size_t i) { return spans_[i].weight * odds_[i]; });
    loss_ = onto(spans_, cells(), [&](std::size_t i) { return -spans_[i].weight * odds_[i]; });
    score_.resize(cells());
    for (std::size_t j = 0; j < cells(); ++j) {
      loss_[j] += survivors_[j];
      score_[j] = gain_[j] - loss_[j];
    }
  }

  std::vector<Span> curvatures() const {
    std::vector<Span> spans = spans_;
    for (std::size_t i = 0; i < spans.size(); ++i) spans[i].weight *= odds_[i] * (1 + odds_[i]);
    return spans;
  }

  // The self-consistency (EM) step, on each cell's odds of failure.
  Vector consistency_step() const {
    Vector step(cells());
    for (std::size_t j = 0; j < cells(); ++j) {
      if (score_[j] == 0) continue;
      const double factor = std::clamp(gain_[j] / loss_[j], 1 / max_factor, max_factor);
      step[j] = std::log1p((factor - 1) * -std::expm1(-hazards_[j]));
    }
    return step;
  }

  // The gain is summed from each term's own change: near the top it is far below the rounding of the total.
  bool climb(const Vector& step) {
    CompensatedSum slope, cost;
    for (std::size_t j = 0; j < cells(); ++j) {
      slope.add(score_[j] * step[j]);
      cost.add(survivors_[j] * step[j]);
    }
    if (!(slope.value() > 0)) return false;
    const Vector changes = across(spans_, step);
    double length = 1;
    for (int halving = 0; halving < max_halvings; ++halving, length /= 2) {
      check_interrupt();
      CompensatedSum gain;
      gain.add(-length * cost.value());
      for (std::size_t i = 0; i < spans_.size(); ++i) {
        const double change = -std::expm1(-length * changes[i]) * odds_[i];
        gain.add(1 + change > least_remainder ? spans_[i].weight * std::log1p(change) : -infinity);
      }
      if (!(gain.value() >= sufficient_gain * length * slope.value())) continue;
      for (std::size_t j = 0; j < cells(); ++j) hazards_[j] = std::max(hazards_[j] + length * step[j], 0.0);
      evaluate();
      return true;
    }
    return false;
  }

  Vector survivors_;
  std::vector<Span> spans_;
  Vector hazards_;
  Vector odds_;                 // Of outliving each span.
  Vector gain_, loss_, score_;  // By cell. The score is the gain less the loss.
};

}  // namespace

Vector across(const std::vector<Span>& spans, const Vector& values) {
  std::vector<Wide> sums(values.size() + 1);
  for (std::size_t j = 0; j < values.size(); ++j) (sums[j + 1] = sums[j]).add(values[j]);
  Vector totals(spans.size());
  for (std::size_t i = 0; i < spans.size(); ++i) {
    check_interrupt_at(i);
    const Wide &a = sums[spans[i].from], &b = sums[spans[i].to];
    totals[i] = (b.high - a.high) + (b.low - a.low);
  }
  return totals;
}

Vector onto(const std::vector<Span>& spans, std::size_t cells,
            const std::function<double(std::size_t)>& value) {
  std::vector<Wide> changes(cells + 1);
  for (std::size_t i = 0; i < spans.size(); ++i) {
    check_interrupt_at(i);
    const double term = value(i);
    if (!(term > 0)) continue;
    changes[spans[i].from].add(term);
    changes[spans[i].to].add(-term);
  }
  Vector totals(cells);
  Wide sum;
  for (std::size_t j = 0; j < cells; ++j) {
    sum.add(changes[j].high);
    sum.add(changes[j].low);
    totals[j] = std::max(sum.high + sum.low, 0.0);
  }
  return totals;
}

Vector best_hazards(HazardProblem problem, const Vector& start) {
  HazardSolver solver(std::move(problem), start);
  for (int round = 0; solver.violation() > kkt_tolerance; ++round) {
    const int gradient_steps = std::min(gradient_steps_per_round * (round + 1), max_gradient_steps);
    if (round < max_rounds && solver.round(gradient_steps)) continue;
    throw ConvergenceError("Turnbull's estimate did not converge: after " + counted(round, "round") +
                           " the conditions for a maximum are out by " + rounded_text(solver.violation()) +
                           ". Under truncation on both sides there may be no maximum. Fit a model instead.");
  }
  return solver.hazards();
}

}  // namespace pywb::core::nonparametric
