#include "fitting/problems/batches/weibull_batch.hpp"

#include <cmath>

#include "fitting/plain_likelihood.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

class WeibullBatch : public Objective {
 public:
  WeibullBatch(PlainLikelihood rows, double unit)
      : rows_(std::move(rows)), log_oldest_(log_ratio(rows_.oldest(), unit)) {}

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    if (point[0] != log_shape_) {
      log_shape_ = point[0];
      shape_ = std::exp(log_shape_);
      exposure_ = rows_.at(shape_);
    }
    const double b = shape_, r = rows_.failures(), level = b * (log_oldest_ - point[1]);
    // The sum of log H over the failures, and the sum of H over the units with the moments of log H under it.
    const double of_failures = r * level + b * rows_.sum_of_failures(),
                 expected = std::exp(level + exposure_.log_sum);
    const double mean = level + b * exposure_.mean, squares = mean * mean + b * b * exposure_.variance;
    evaluation.value = r * log_shape_ + of_failures - expected;
    evaluation.gradient.resize(2);
    evaluation.gradient[0] = r + of_failures - expected * mean;
    evaluation.gradient[1] = b * (expected - r);
    if (evaluation.information.size() != 2) evaluation.information = Matrix(2);
    evaluation.information(0, 0) = expected * (mean + squares) - of_failures;
    evaluation.information(0, 1) = evaluation.information(1, 0) = b * (r - expected * (1 + mean));
    evaluation.information(1, 1) = b * b * expected;
  }

 private:
  PlainLikelihood rows_;
  double log_oldest_, log_shape_ = not_a_number, shape_ = 0;
  PlainLikelihood::Exposure exposure_{};
};

}  // namespace

std::shared_ptr<Objective> weibull_batch(const LifeData& data, const std::vector<std::size_t>& rows,
                                         double unit) {
  std::optional<PlainLikelihood> own = PlainLikelihood::of(data.subset(rows.data(), rows.size()));
  return own ? std::make_shared<WeibullBatch>(std::move(*own), unit) : nullptr;
}

}  // namespace pywb::core
