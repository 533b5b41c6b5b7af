// A distribution: a family with values. Immutable, cheap to copy, and safe to share between threads.
//
//   Model life(weibull(), {2, 1000});
//   double b10 = life(Function::ppf, 0.1);  // 324.6
#pragma once

#include "models/family.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {

// Logarithms of a distribution's functions at one age.
struct Probe {
  double log_pdf, log_hazard, log_sf, log_cdf;
  double level;  // log H
};

class Model {
 public:
  // Throws std::invalid_argument for values outside their ranges.
  Model(FamilyPtr family, Vector values);

  const Family& family() const { return *family_; }
  const FamilyPtr& shared_family() const { return family_; }
  const Vector& values() const { return values_; }
  Support support() const { return support_; }

  // NaN in gives NaN out, as does a probability outside [0, 1]. `out` must not overlap `in`.
  void evaluate(Function function, const double* in, std::size_t n, double* out,
                int workers = all_workers) const;
  double operator()(Function function, double in) const;

  // Turns standard exponential draws into lives, in place.
  void sample(double* draws, std::size_t n, int workers = all_workers) const;

  // The ages at which log H reaches each level; and unless `offset` is null, log(|age| / reference), which
  // stays accurate where the age under- or overflows.
  void ages(const double* level, std::size_t n, double* age, double reference = 1,
            double* offset = nullptr) const;

  // The formula itself at t = reference * e^offset, with no regard for the ends of the support.
  Probe probe(double reference, double offset = 0) const;
  void probe(const double* reference, const double* offset, std::size_t n, Probe* out) const;

  // The model B of an affine family.
  Model base_of(const Affine& affine) const;

 private:
  void curve(Function function, const double* t, std::size_t n, double* out) const;
  void quantiles(Function function, const double* p, std::size_t n, double* out) const;
  void solve_ages(const double* level, std::size_t n, double* age, double reference, double* offset) const;

  FamilyPtr family_;
  Vector values_;
  Support support_;
};

}  // namespace pywb::core
