// The functions of a joint model, from the factors of its likelihood.
#pragma once

#include <map>

#include "models/multivariate/joint.hpp"

namespace pywb::core {

// Factors gathered by formula, so that each runs on vectors.
struct FactorLists {
  struct List {
    std::vector<Vector> columns;  // Logarithms of times in the unit `reference`.
    std::vector<std::size_t> rows;
    Vector weights;  // Empty if they are all 1.

    std::vector<const double*> from(std::size_t first) const;
  };

  void add(const Joint& joint, const Unit& unit, const double* values, bool ties, double reference = 1);

  std::map<Joint::Key, List> lists;
};

// These take a model whose family is a Joint. Points are stored by rows, and NaN in one gives NaN.
const Joint& joint_of(const Model& model);
void joint_logsf(const Model& model, const double* points, std::size_t n, double* out);

// Of the part that has a density.
void joint_logpdf(const Model& model, const double* points, std::size_t n, double* out);

// Failures at one time are a shock's, where the model has shocks, with the density of that time.
double joint_loglik(const Model& model, const Lives& lives);

void joint_sample(const Model& model, std::uint64_t seed, std::size_t n, double* points);

}  // namespace pywb::core
