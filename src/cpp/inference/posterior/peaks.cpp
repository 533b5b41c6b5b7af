#include "inference/posterior/peaks.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/optimize/trust_region.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// Differences are taken over this share of a coordinate's width.
constexpr double difference = 2e-3;
// A peak only seeds the sampler, so it need not be found closely.
constexpr double tolerance = 2e-3;
constexpr int max_steps = 60;
// A climb ends once it is within this squared distance of a known peak, in that peak's standard deviations.
constexpr double same_peak = 0.5;
// No direction is taken to be wider than this, which also mends a Hessian that is not negative definite.
constexpr double widest = 4;

struct Found {
  Peak peak;
  Matrix information;
};

// The derivatives are differences, from one batch of points.
class LogPosterior : public Objective {
 public:
  LogPosterior(const ParameterSpace& space, const std::vector<Found>& known)
      : space_(space), known_(known), widths_(space.widths()) {
    coordinates.assign(widths_.size(), {-infinity, infinity, 1});
  }

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    const std::size_t n = point.size();
    const Vector values = space_.log_posterior(stencil(point));
    const bool finite = std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
    evaluation.value = finite ? values[0] : -infinity;
    evaluation.gradient.assign(n, 0);
    evaluation.information.reset(n);
    evaluation.metric.assign(n, 1);
    for (std::size_t i = 0, pair = 1 + 2 * n; i < n && finite; ++i) {
      const double ahead = values[1 + 2 * i] - values[0], behind = values[2 + 2 * i] - values[0];
      evaluation.gradient[i] = (ahead - behind) / (2 * step(i));
      evaluation.information(i, i) = -(ahead + behind) / (step(i) * step(i));
      for (std::size_t k = 0; k < i; ++k, ++pair) {
        evaluation.information(i, k) = evaluation.information(k, i) =
            -(values[pair] - values[1 + 2 * k] - ahead) / (step(i) * step(k));
      }
    }
  }

  bool should_abandon(const Vector& point, const Evaluation&, int) const override { return is_known(point); }

  bool is_known(const Vector& point) const {
    return std::any_of(known_.begin(), known_.end(), [&](const Found& found) {
      double square = 0;
      for (std::size_t i = 0; i < point.size(); ++i) {
        for (std::size_t k = 0; k < point.size(); ++k)
          square +=
              (point[i] - found.peak.point[i]) * found.information(i, k) * (point[k] - found.peak.point[k]);
      }
      return square < same_peak;
    });
  }

 private:
  double step(std::size_t i) const { return difference * widths_[i]; }

  // The point, a step each way in each coordinate, and a step ahead in each pair of them.
  Points stencil(const Vector& point) const {
    const std::size_t n = point.size();
    Points all(n, 1 + n * (n + 3) / 2);
    for (std::size_t i = 0; i < n; ++i) std::fill_n(all.column(i), all.size(), point[i]);
    for (std::size_t i = 0, pair = 1 + 2 * n; i < n; ++i) {
      all.column(i)[1 + 2 * i] += step(i);
      all.column(i)[2 + 2 * i] -= step(i);
      for (std::size_t k = 0; k < i; ++k, ++pair) {
        all.column(i)[pair] += step(i);
        all.column(k)[pair] += step(k);
      }
    }
    return all;
  }

  const ParameterSpace& space_;
  const std::vector<Found>& known_;
  Vector widths_;
};

Found peak_at(Vector point, const Evaluation& evaluation) {
  const std::size_t n = point.size();
  Ldlt factors;
  double shift = 0;
  constexpr double least_pivot = 1 / (widest * widest);
  while (!factors.factor(evaluation.information, shift, least_pivot)) shift = 2 * shift + least_pivot;
  Matrix information = evaluation.information;
  for (std::size_t i = 0; i < n; ++i) information(i, i) += shift;
  Vector unused(n);
  const double log_volume =
      (double(n) * std::log(2 * pi) - solve_with_log_determinant(information, unused)) / 2;
  return {{std::move(point), factors.inverse(), evaluation.value + log_volume}, std::move(information)};
}

}  // namespace

std::vector<Peak> find_peaks(const ParameterSpace& space, const std::vector<Vector>& starts) {
  std::vector<Found> known;
  LogPosterior objective(space, known);
  TrustRegionNewton optimizer;
  Evaluation evaluation;
  for (Vector point : starts) {
    check_interrupt();
    const Vector start = point;
    if (optimizer.climb(objective, point, tolerance, max_steps) == End::abandoned) continue;
    objective.evaluate(point, evaluation);
    // The last step of a climb is not checked, and may have crossed a bound of a prior. Then it goes back.
    for (double share = 1e-3; !std::isfinite(evaluation.value) && share < 2; share *= 4) {
      for (std::size_t i = 0; i < point.size(); ++i) point[i] += std::min(share, 1.0) * (start[i] - point[i]);
      objective.evaluate(point, evaluation);
    }
    if (!std::isfinite(evaluation.value) || objective.is_known(point)) continue;
    known.push_back(peak_at(std::move(point), evaluation));
  }
  std::vector<Peak> peaks;
  for (Found& found : known) peaks.push_back(std::move(found.peak));
  std::stable_sort(peaks.begin(), peaks.end(),
                   [](const Peak& a, const Peak& b) { return a.log_mass > b.log_mass; });
  return peaks;
}

}  // namespace pywb::core
