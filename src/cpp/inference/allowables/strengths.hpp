// The strengths of specimens by batch, and the sums that the methods for basis values share.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

struct SampleMoments {
  double count = 0, mean = 0, squares = 0;  // The squares are about the mean.

  explicit SampleMoments(const Vector& values);
  double deviation() const;
};

// Each batch has at least one value.
using Batches = std::vector<Vector>;

Vector pooled_values(const Batches& batches);
Batches logs_of(Batches batches);

// The sums of squares of a one-way analysis of variance.
struct Anova {
  explicit Anova(const Batches& batches);

  double count = 0, mean = 0, between = 0, within = 0;
  double batches;
  Vector sizes, means;
};

// A basis value is exceeded by some share of the population, with this confidence.
constexpr double basis_confidence = 0.95;

// The k for which the mean less k standard deviations, of so many normal values, is a basis value.
double tolerance_factor(double count, double share);

// The generalised pivot for normal batches with normal effects (Krishnamoorthy and Mathew 2004). It takes the
// batches' means as equally precise, which serves for unequal sizes too. One batch gives the exact limit.
double pivotal_basis(const Batches& batches, double share);

// The chance that a beta variable is below x, and the value that it exceeds with some chance.
double beta_cdf(double x, double a, double b);
double beta_above(double chance, double a, double b);

}  // namespace pywb::core
