#include "fitting/problems/poly_weibull/fused.hpp"

#include "fitting/block_sums.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

using simd::Term;

std::size_t width(std::size_t modes) { return 1 + 4 * modes * (modes + 1); }

// Adds to `sums`, laid out as in FusedSums.
void add_list(Term term, const TermList& list, const simd::Modes& modes, int workers, double* sums) {
  if (list.size() == 0) return;
  const std::size_t size = 2 * modes.size;
  sum_in_blocks(
      list.size(), width(modes.size), workers, sums, [&](std::size_t first, std::size_t rows, double* out) {
        const auto part = [first](const Vector& column) {
          return column.empty() ? nullptr : column.data() + first;
        };
        Vector storage;
        double* const scratch = modes.size > simd::unrolled_modes
                                    ? simd::aligned(storage, size * (modes.size + 5) * simd::max_lanes)
                                    : nullptr;
        simd::kernels().poly_sums({term, part(list.x), part(list.gap), part(list.weight), rows}, modes,
                                  {out, out + 1, out + 1 + 2 * size, out + 1 + size}, scratch);
      });
}

}  // namespace

void FusedSums::evaluate(const LogTimes& times, const simd::Modes& modes, int workers) {
  size_ = 2 * modes.size;
  sums_.assign(width(modes.size), 0);
  for (Term term : LogTimes::terms) add_list(term, times[term], modes, workers, sums_.data());
}

// With b = e^p and scale = e^q, the local coordinates are e = e^dp - 1 and a = -b e^dp dq.
void FusedSums::in_logs(const double* shape, Vector& score, Matrix& result) const {
  const std::size_t modes = size_ / 2;
  const auto evaluation = [&](std::size_t i) { return i < modes ? 2 * i + 1 : 2 * (i - modes); };
  const auto slope = [&](std::size_t i) { return i < modes ? 1 : -shape[i - modes]; };
  score.resize(size_);
  result.reset(size_);
  for (std::size_t i = 0; i < size_; ++i) {
    score[i] = slope(i) * gradient(evaluation(i));
    for (std::size_t k = 0; k <= i; ++k)
      result(i, k) = result(k, i) = slope(i) * information(evaluation(i), evaluation(k)) * slope(k);
  }
  for (std::size_t j = 0; j < modes; ++j) {
    result(j, j) -= score[j];
    result(modes + j, j) = result(j, modes + j) -= score[modes + j];
  }
}

Derivatives fused_derivatives(const PolyModes& modes, const LogTimes& times, int workers) {
  Vector level(modes.size);
  for (std::size_t j = 0; j < modes.size; ++j)
    level[j] = modes.shape[j] * log_ratio(times.reference, modes.scale[j]);
  FusedSums sums;
  sums.evaluate(times, {modes.shape, level.data(), modes.size}, workers);
  Derivatives result{sums.value() + times.constant, {}, Matrix()};
  sums.in_logs(modes.shape, result.score, result.information);
  const auto value = [&](std::size_t i) {
    return i < modes.size ? modes.shape[i] : modes.scale[i - modes.size];
  };
  for (std::size_t i = 0; i < 2 * modes.size; ++i) {
    // A shape is linear in e, so its own information is taken directly, where nothing cancels.
    result.information(i, i) =
        i < modes.size ? sums.information(2 * i + 1, 2 * i + 1) : result.information(i, i) + result.score[i];
    result.score[i] /= value(i);
    for (std::size_t k = 0; k <= i; ++k) {
      result.information(k, i) = result.information(i, k) = result.information(i, k) / value(i) / value(k);
    }
  }
  return result;
}

double exposure(const LogTimes& times, double shape, int workers) {
  const double level = 0;
  double sums[9] = {};
  const simd::Modes mode{&shape, &level, 1};
  add_list(Term::survival, times[Term::failure], mode, workers, sums);
  add_list(Term::survival, times[Term::survival], mode, workers, sums);
  add_list(Term::span, times[Term::span], mode, workers, sums);
  // A unit that failed in a window was at risk for about half of it.
  const TermList& windows = times[Term::window];
  for (std::size_t i = 0; i < windows.size(); ++i) {
    if (windows.weight[i] < 0) continue;
    sums[0] += 0.5 * windows.weight[i] * std::exp(shape * std::min(0.0, windows.x[i])) *
               std::expm1(-shape * windows.gap[i]);
  }
  return -sums[0];
}

Vector exact_failures_by_mode(const LogTimes& times, const simd::Modes& modes, int workers) {
  Vector sums(width(modes.size)), failures(modes.size);
  for (Term term : {Term::failure, Term::hazard})
    add_list(Term::hazard, times[term], modes, workers, sums.data());
  for (std::size_t j = 0; j < modes.size; ++j) failures[j] = sums[1 + 2 * j];
  return failures;
}

}  // namespace pywb::core
