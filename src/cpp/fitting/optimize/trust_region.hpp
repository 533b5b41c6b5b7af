// A local maximum by Newton's method in a trust region, with bounds. One run of it is called a climb.
//
//   struct Parabola : Objective {  // -(x - 3)^2
//     Parabola() { coordinates = {{-10, 10, 1}}; }
//     void evaluate(const Vector& x, Evaluation& at) override {
//       at.value = -(x[0] - 3) * (x[0] - 3);
//       at.gradient = {-2 * (x[0] - 3)};
//       at.information = Matrix(1, 2);
//       at.metric = {1};
//     }
//   } parabola;
//   Vector x{0};
//   End end = TrustRegionNewton().climb(parabola, x, 1e-8, 100);  // End::regular, and x[0] is 3.
#pragma once

#include "numerics/matrix.hpp"

namespace pywb::core {

// The log-likelihood near a point, to second order in the step.
struct Evaluation {
  double value = 0;
  Vector gradient;
  Matrix information;
  Vector
      metric;    // The size that each coordinate's information would have if the data said anything about it.
  Vector reach;  // If not empty, it takes the place of each coordinate's `max_step`.
  Vector notes;  // For the objective's own use.
};

class Objective {
 public:
  virtual ~Objective() = default;

  virtual void evaluate(const Vector& point, Evaluation& evaluation) = 0;

  // A step may also move coordinates that have no bounds.
  virtual void move(const Vector& point, const Evaluation& evaluation, const Vector& step,
                    Vector& moved) const;

  // True once going on is pointless.
  virtual bool should_abandon(const Vector& /*point*/, const Evaluation&, int /*steps*/) const {
    return false;
  }

  struct Coordinate {
    double lower, upper;
    double max_step;
    bool held = false;
  };
  std::vector<Coordinate> coordinates;

  // Whether the objective may have narrow ridges that curve, so that a straight step falls off them.
  bool has_curved_ridges = false;
};

enum class End {
  regular,    // Zero score and positive-definite information.
  bound,      // The same, in the coordinates that are not held at a bound.
  stalled,    // On a ridge or an asymptote, or out of steps.
  abandoned,  // Given up by should_abandon, or not finite at the start.
};

// Keeps its memory from one climb to the next.
class TrustRegionNewton {
 public:
  // Climbs until Newton's step is below `tolerance` times the greatest step, and takes that step too. The
  // test is on the step because on an asymptote the gain and the gradient vanish while the step does not.
  End climb(Objective& objective, Vector& point, double tolerance, int max_steps);

  // As of the last evaluation at the point.
  const Evaluation& evaluation() const { return here_; }

  // The value at which the last climb began.
  double start_value() const { return start_value_; }

  // Whether the last climb was still gaining when its steps ran out.
  bool was_cut_short() const { return cut_short_; }

 private:
  bool select_free(const Objective& objective, const Vector& point, std::size_t except = ~std::size_t{0});
  double reach(const Objective& objective, std::size_t i) const {
    return here_.reach.empty() ? objective.coordinates[i].max_step : here_.reach[i];
  }
  void regain_ridge(Objective& objective, double radius, double predicted);
  double solve(const Objective& objective, double shift);
  double damped_step(const Objective& objective, double radius);
  double clip(const Objective& objective, const Vector& point, double factor);
  void take(const Objective& objective, const Vector& point);

  Evaluation here_, there_, spare_;
  std::vector<std::size_t> free_;
  Vector unit_, scaled_step_, step_, moved_, fallen_;
  Matrix scaled_;
  Ldlt factors_;
  double shift_ = 0, start_value_ = 0;
  bool cut_short_ = false;
};

}  // namespace pywb::core
