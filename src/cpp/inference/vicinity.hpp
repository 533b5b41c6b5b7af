// The likelihood around an estimate, rebuilt from what a fit keeps.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/general/search.hpp"

namespace pywb::core {

class Vicinity {
 public:
  // It refers to the data, and is for one thread at a time. With `by_causes` their causes count.
  Vicinity(const Fit& fit, const LifeData& data, double max_shape, bool by_causes);

  // Around the fit on any surface that has the chart's coordinates.
  Vicinity(const Fit& fit, const Chart& chart, std::unique_ptr<Surface> surface);

  // From now on, quantities are those of another family with the same parameters.
  void look_through(FamilyPtr family) { view_.emplace(std::move(family), chart_->frame(), chart_->held()); }

  const Fit& fit() const { return fit_; }
  const Chart& chart() const { return view_ ? *view_ : *chart_; }
  Surface& surface() { return *surface_; }
  const Vector& point() const { return point_; }
  const Local& peak() const { return peak_; }

  // The chart's unit of time, in that of the data.
  double reference() const { return reference_; }

  // The covariance of the coordinates times a vector. Those that are held, or on an edge, count as known.
  // NaN if the information is singular.
  Vector covariance_times(const Vector& gradient) const;

 private:
  void settle(const Vector& values);

  const Fit& fit_;
  FitOptions options_;
  std::optional<Search> search_;
  std::optional<Chart> chart_, view_;
  std::unique_ptr<Surface> surface_;
  double reference_;
  Vector point_;
  Local peak_;
  std::vector<std::size_t> inside_;
  std::optional<Factors> factors_;
};

}  // namespace pywb::core
