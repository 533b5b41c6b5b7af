// Units that come in batches, and the basis values of strengths. `batch` has the label of each row's batch.
#pragma once

#include "pywb/estimates.hpp"

namespace pywb {

// How far a batch shifts the logarithm of the scale, or the location of a distribution on the whole line.
struct BatchEffect {
  std::string batch;
  double shift, se;
};

// Its parameters are the model's, and "batch_sd".
struct BatchFit : Estimates {
  // Of a unit from a new batch, so it includes how batches differ.
  Life life() const;
  // In the order in which the batches first appear.
  std::vector<BatchEffect> effects() const;
  // Of whether the batches differ at all.
  Significance test() const;
};

// Throws NoMaximumError if the data cannot tell batches from units.
BatchFit fit_batches(const LifeData& data, const std::vector<std::string>& batch,
                     const std::string& model = "weibull", const FitOptions& options = {});

// With 95% confidence, 99% of the population exceeds the A-basis, and 90% the B-basis.
struct Allowables {
  double a_basis, b_basis;
  double handbook_a, handbook_b;  // By the procedure of CMH-17.
  std::string model, handbook_method;
  std::vector<std::size_t> outliers;  // Places among the strengths. They are kept in the analysis.
  std::vector<std::string> notes;
};

// For one condition of test. Without `batch` there is one batch. `model` is "normal", "weibull" or
// "lognormal", or is empty to be chosen.
Allowables allowables(const std::vector<double>& strengths, const std::vector<std::string>& batch = {},
                      const std::string& model = "");

}  // namespace pywb
