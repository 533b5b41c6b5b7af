// The likelihood around an estimate, from which Wald and profile limits are found.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/optimize/parameterization.hpp"

namespace pywb::core {

// A profile may follow its ridge this many times further in the shapes than a search goes.
constexpr double profile_reach = 40;

// A constant plus a weighted sum of parameters or coordinates, times the parameter `factor` if there is one.
struct Contrast {
  Vector weights{};
  double constant = 0;
  std::optional<std::size_t> factor{};
};

// A parameter that is a contrast of the coordinates, over a divisor.
struct LinearParameter {
  Contrast contrast;
  double divisor = 1;
};

// An objective at its maximum, which is all that a profile needs. It is for one thread at a time.
class Maximum {
 public:
  virtual ~Maximum() = default;

  Objective& objective() { return *objective_; }
  const Vector& point() const { return point_; }
  const Evaluation& peak() const { return peak_; }
  virtual Parameterization::Place place(std::size_t i, double x) const = 0;

  // The covariance of the coordinates times a vector. Those that are held, or on an edge, count as known.
  // NaN if the information is singular.
  Vector covariance_times(const Vector& gradient) const;
  // The coordinates that are neither held nor on an edge at the estimate, and the cells that belong to them.
  const std::vector<std::size_t>& inside() const { return inside_; }
  Vector inner_part(const Vector& whole) const;
  Matrix inner_part(const Matrix& whole) const;

 protected:
  Maximum() = default;
  Maximum(const Maximum&) = default;
  Maximum(Maximum&&) = default;
  Maximum& operator=(const Maximum&) = default;
  Maximum& operator=(Maximum&&) = default;
  // Evaluates the objective at its maximum. A subclass must call this.
  void settle(std::shared_ptr<Objective> objective, Vector point, std::vector<std::size_t> inside);

 private:
  std::shared_ptr<Objective> objective_;
  Vector point_;
  Evaluation peak_;
  std::vector<std::size_t> inside_;
  std::optional<Ldlt> factors_;
};

class LocalLikelihood final : public Maximum {
 public:
  // `values` are the estimate in the parameterization's family, and `objective` has its coordinates.
  // `reference` is its unit of time, in that of the data.
  LocalLikelihood(Model life, Parameterization parameterization, const Vector& values,
                  std::shared_ptr<Objective> objective, double reference);

  // The model whose quantiles and other functions are wanted.
  const Model& life() const { return life_; }
  const Parameterization& parameterization() const { return parameterization_; }
  double reference() const { return reference_; }
  Parameterization::Place place(std::size_t i, double x) const override {
    return parameterization_.place(i, x);
  }

  // The fit's model with the parameters that a point stands for. Throws std::invalid_argument if they are out
  // of range.
  Model model_at(const Vector& point, const Model& fitted) const;

  // Empty, or for each parameter of the fit: its form, unless it is the parameterization's own.
  std::vector<std::optional<LinearParameter>> linear_parameters;

 private:
  Model life_;
  Parameterization parameterization_;
  double reference_;
};

}  // namespace pywb::core
