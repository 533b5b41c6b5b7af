// One life as numbers, for the families that have no formula to record.
#pragma once

#include <atomic>
#include <map>

#include "models/model.hpp"

namespace pywb::core {

// x is the logarithm of the time since the start of the support, and may be infinite.
struct Outline {
  double typical = 0;  // The x of an ordinary life.
  Vector marks{};      // The x of each peak, kink and end that is known.
  double grain = 0;    // Times that differ by less may round to the same age.
};

struct SmoothRange {
  double from, to;

  double middle() const { return (from + to) / 2; }
  double half() const { return (to - from) / 2; }
};

class Curve : public Outline {
 public:
  virtual ~Curve() = default;

  // Writes log H and, unless `slope` is null, the logarithm of its derivative in x.
  virtual void at(const double* x, std::size_t n, double* level, double* slope) const = 0;

  // The same to within its accuracy, for a curve that is not likely to be read at other points.
  virtual void glance(const double* x, std::size_t n, double* level, double* slope) const {
    at(x, n, level, slope);
  }

  // A range around x on which a polynomial of degree 16 follows the curve, if one is known.
  virtual std::optional<SmoothRange> smooth_range(double /*x*/) const { return {}; }
};

using CurvePtr = std::shared_ptr<const Curve>;
using LevelFunction = std::function<void(const double* x, std::size_t n, double* level)>;

// The support must have a start.
CurvePtr curve_of(const Model& model);

// A curve from its level alone, with the slope by differences.
CurvePtr curve_of(LevelFunction level, double typical);

// The derivative of the level in x, by differences that draw in when they meet a kink. It is 0 where the
// level is not finite, and NaN where its neighbours are not.
void differentiate(const LevelFunction& f, const double* x, const double* level, std::size_t n,
                   double* derivative);

// The curves that a family has made lately, since their tables are costly to fill again.
class CurveCache {
 public:
  // The name must tell apart whatever the values do not.
  CurvePtr get(const std::string& name, const double* values, std::size_t count,
               const std::function<CurvePtr()>& make) const;

 private:
  template <class Work>
  void if_free(const Work& work) const;

  mutable std::atomic<bool> busy_{false};
  mutable std::map<std::string, CurvePtr> young_, old_;
};

}  // namespace pywb::core
