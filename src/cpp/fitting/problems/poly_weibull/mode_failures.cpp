// An exact failure is shared in proportion to the modes' hazards. One in a window is shared in proportion to
// the integrals of S dH_j over the window. Where H rises little, S is nearly constant, and a mode's share is
// its share of that rise; a longer window is cut into such pieces.
#include "fitting/problems/poly_weibull/mode_failures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fitting/block_sums.hpp"
#include "fitting/problems/poly_weibull/fused.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// In H: the length of a piece, and the length beyond which a window holds no failures to speak of.
constexpr double piece = 0.02, longest = 12;
// The windows that start below this H share one table. Only late entry puts any above it.
constexpr double shared_below = 30;
// Above this H a piece is lost in rounding, and all of a window's failures come at its very start.
constexpr double greatest_start = 5e8;

// The integrals of S dH_j onwards from evenly spaced values of H.
class Incidence {
 public:
  Incidence(const simd::Modes& modes, double start, double length)
      : modes_(modes.size),
        pieces_(1 + static_cast<std::size_t>(length / piece)),
        start_(start),
        survival_(pieces_ + 1),
        cumulative_((pieces_ + 1) * modes_),
        onwards_(cumulative_.size()) {
    // The first node is never read, because a window's own start takes its place.
    Vector x(pieces_);
    for (std::size_t k = 0; k < pieces_; ++k) x[k] = std::log(start + piece * double(k + 1));
    simd::kernels().poly_roots(modes, x.data(), pieces_, x.data());
    for (std::size_t k = 1; k <= pieces_; ++k) {
      survival_[k] = std::exp(-piece * double(k));
      for (std::size_t j = 0; j < modes_; ++j)
        cumulative_[k * modes_ + j] = std::exp(modes.shape[j] * x[k - 1] + modes.level[j]);
    }
    for (std::size_t k = pieces_ - 1; k > 0; --k) {
      for (std::size_t i = k * modes_; i < (k + 1) * modes_; ++i) {
        const double rise = cumulative_[i + modes_] - cumulative_[i];
        onwards_[i] = onwards_[i + modes_] + rise * survival_[k] * (1 - piece / 2);
      }
    }
  }

  // Replaces each mode's rise in H over a window of a piece or more by its integral. `from` has each mode's H
  // at the window's start.
  void integrate(const double* from, double* rise) const {
    const double begin = std::accumulate(from, from + modes_, 0.0) - start_;
    const double end = begin + std::accumulate(rise, rise + modes_, 0.0);
    const bool runs_out = end >= piece * double(pieces_);
    const std::size_t first = std::min(1 + static_cast<std::size_t>(std::max(begin, 0.0) / piece), pieces_);
    const std::size_t last = runs_out ? pieces_ : std::max(static_cast<std::size_t>(end / piece), first);
    const double head_survival = survival_[first] * (1 + (piece * double(first) - begin) / 2);
    const double tail_survival = survival_[last] * (1 - (end - piece * double(last)) / 2);
    for (std::size_t j = 0; j < modes_; ++j) {
      const std::size_t a = first * modes_ + j, b = last * modes_ + j;
      const double head = (cumulative_[a] - from[j]) * head_survival;
      const double tail = runs_out ? 0 : (from[j] + rise[j] - cumulative_[b]) * tail_survival;
      rise[j] = std::max(head + (onwards_[a] - onwards_[b]) + tail, 0.0);
    }
  }

 private:
  std::size_t modes_, pieces_;
  double start_;
  Vector survival_, cumulative_, onwards_;  // By node, and the last two then by mode.
};

// Each mode's H at the start and the end of some windows, by window and then by mode.
struct WindowEnds {
  static constexpr std::size_t most = 128;

  void evaluate(const TermList& windows, std::size_t first, std::size_t count, const simd::Modes& modes) {
    const std::size_t size = count * modes.size;
    for (Vector* column : {&from, &relative, &lost}) column->resize(size);
    unit.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      double* const level = &relative[i * modes.size];
      for (std::size_t j = 0; j < modes.size; ++j) {
        level[j] = modes.shape[j] * windows.x[first + i] + modes.level[j];
        lost[i * modes.size + j] = -modes.shape[j] * windows.gap[first + i];
        from[i * modes.size + j] = level[j] + lost[i * modes.size + j];
      }
      unit[i] = *std::max_element(level, level + modes.size);
      for (std::size_t j = 0; j < modes.size; ++j) level[j] -= unit[i];
      unit[i] = std::min(unit[i], greatest_level);
    }
    simd::kernels().exp(from.data(), size, from.data());
    simd::kernels().exp(relative.data(), size, relative.data());
    simd::kernels().exp(unit.data(), count, unit.data());
    simd::kernels().expm1(lost.data(), size, lost.data());
  }

  static constexpr double greatest_level = 700;  // Keeps H finite at an end that no unit could reach.

  Vector from;
  Vector relative, unit;  // H at the end is their product. Kept apart, the shares survive its underflow.
  Vector lost;            // H at the start as a share of H at the end, less 1.
};

void share_windows(const TermList& windows, const simd::Modes& modes, int workers, Vector& failures) {
  const double last = *std::max_element(windows.x.begin(), windows.x.end());
  double greatest = 0;
  for (std::size_t j = 0; j < modes.size; ++j) greatest += std::exp(modes.shape[j] * last + modes.level[j]);
  const Incidence shared(modes, 0, std::min(shared_below + longest, greatest));

  const auto add_block = [&](std::size_t first, std::size_t count, double* sums) {
    WindowEnds ends;
    Vector rise(modes.size);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t k = i % WindowEnds::most;
      if (k == 0) ends.evaluate(windows, first + i, std::min(WindowEnds::most, count - i), modes);
      const double weight = windows.weight[first + i], *const from = &ends.from[k * modes.size];
      if (weight < 0) continue;
      for (std::size_t j = 0; j < modes.size; ++j)
        rise[j] = -ends.lost[k * modes.size + j] * ends.relative[k * modes.size + j];
      const double start = std::accumulate(from, from + modes.size, 0.0);
      const double length = ends.unit[k] * std::accumulate(rise.begin(), rise.end(), 0.0);
      if (length >= piece && start < greatest_start) {
        for (double& part : rise) part *= ends.unit[k];
        if (start < shared_below) {
          shared.integrate(from, rise.data());
        } else {
          check_interrupt();
          Incidence(modes, start, std::min(longest, length)).integrate(from, rise.data());
        }
      }
      const double factor = weight / std::accumulate(rise.begin(), rise.end(), 0.0);
      for (std::size_t j = 0; j < modes.size; ++j) sums[j] += factor * rise[j];
    }
  };
  sum_in_blocks(windows.size(), modes.size, workers, failures.data(), add_block);
}

}  // namespace

Vector mode_failures(const LogTimes& times, const simd::Modes& modes, int workers) {
  if (modes.size == 1) return {times.failures};
  Vector failures = exact_failures_by_mode(times, modes, workers);
  if (const TermList& windows = times[simd::Term::window]; windows.size() > 0)
    share_windows(windows, modes, workers, failures);
  // A survivor with a cutoff is a window too, but not yet a failure.
  const double total = std::accumulate(failures.begin(), failures.end(), 0.0);
  for (double& share : failures) share *= times.failures / total;
  return failures;
}

}  // namespace pywb::core
