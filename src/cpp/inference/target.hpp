// A quantity as a function of a parameterization's coordinates, on a scale where it has no bounds: log H for
// a reliability, and the logarithm for whatever is positive.
#pragma once

#include "fitting/local_likelihood.hpp"

namespace pywb::core {

struct Curvature {
  double value;
  Vector gradient;
  Matrix hessian;
};

// Runs a program whose variables are the coordinates and then an age.
void curvature_of(const Program& program, const Parameterization& parameterization, const Vector& point,
                  double age, Curvature& out);

class Target {
 public:
  Target() = default;
  Target(const Target&) = delete;
  virtual ~Target() = default;

  virtual void aim_at(double /*point*/) {}

  // The value is not finite where the quantity is at the end of its range, or does not exist.
  void evaluate(const Vector& point, Curvature& out, bool with_hessian = true) const;

  // The quantity itself, in the data's unit, for a value on that scale.
  virtual double natural(double value) const { return value; }

  // 1 if the quantity rises with that value, and -1 if it falls.
  virtual double direction() const { return 1; }

  // Whether the derivatives are only differences, which cannot settle a climb to full precision.
  virtual bool is_rough() const { return false; }

 protected:
  virtual void differentiate(const Vector& point, Curvature& out, bool with_hessian) const = 0;
};

// Any smooth function of the life, which is given to it in the unit of the coordinates. This and the rest
// keep a reference to the likelihood.
class DifferencedTarget : public Target {
 public:
  DifferencedTarget(const LocalLikelihood& local, std::function<double(const Model&)> of_life)
      : local_(local), of_life_(std::move(of_life)) {}

  bool is_rough() const override { return true; }

 protected:
  const LocalLikelihood& local_;

 private:
  void differentiate(const Vector& point, Curvature& out, bool with_hessian) const override;

  std::function<double(const Model&)> of_life_;
};

// A formula of the coordinates and of one age, which is differentiated exactly.
class RecordedTarget : public Target {
 public:
  explicit RecordedTarget(const LocalLikelihood& local) : local_(local) {}

  void aim_at(double point) override;

 protected:
  // `p` has the parameters. The age is its logarithm for a life.
  virtual Expr formula(const Exprs& coordinates, const Exprs& p, Expr age) const = 0;

  // At the point as an age.
  void differentiate(const Vector& point, Curvature& out, bool with_hessian) const override;

  // The gradient and the Hessian have a last place for the age.
  void run(const Vector& point, double age, Curvature& out) const;

  // The life's formula at an age, and the logarithm of the cumulative hazard from `given` until then.
  Side side_at(const Exprs& p, Expr age) const;
  Expr log_cumulative(const Exprs& p, Expr age, std::optional<double> given) const;

  const LocalLikelihood& local_;
  double point_ = 0;
  std::optional<Program> program_;
};

// The point is the parameter's place. Its value is a coordinate, and has no natural scale here.
class ParameterTarget : public RecordedTarget {
 public:
  using RecordedTarget::RecordedTarget;
  void aim_at(double point) override;

 private:
  Expr formula(const Exprs& coordinates, const Exprs& p, Expr age) const override;
};

// A contrast of the coordinates.
class ContrastTarget : public RecordedTarget {
 public:
  ContrastTarget(const LocalLikelihood& local, Contrast contrast)
      : RecordedTarget(local), contrast_(std::move(contrast)) {}

 private:
  Expr formula(const Exprs& coordinates, const Exprs& p, Expr age) const override;

  Contrast contrast_;
};

}  // namespace pywb::core
