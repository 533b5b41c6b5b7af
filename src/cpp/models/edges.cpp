#include "models/edges.hpp"

#include <cmath>

#include "models/properties/tails.hpp"

namespace pywb::core {

Probe Edges::limits(double t) const {
  const Support support = model_.support();
  // The limits of these cost far more than the rest.
  const bool density = function_ == Function::pdf || function_ == Function::logpdf;
  const bool hazard = function_ == Function::hazard;
  if (t < support.lower || t == -infinity) return {-infinity, -infinity, 0, -infinity, -infinity};
  if (t < support.upper) {
    Probe start = at_start(model_);
    if (density || hazard) start.log_hazard = log_hazard_at_start(model_);
    start.log_pdf = start.log_hazard + start.log_sf;
    return start;
  }
  Probe end = at_end(model_);
  if (density && t == support.upper) end.log_pdf = log_pdf_at_end(model_);
  if (hazard) end.log_hazard = log_hazard_at_end(model_);
  return end;
}

double Edges::at(double t) {
  if (std::isnan(t)) return t;
  if (t == last_t_) return last_value_;
  const Probe p = limits(t);
  const double values[] = {std::exp(p.log_pdf), p.log_pdf, std::exp(p.log_cdf),    p.log_cdf,
                           std::exp(p.log_sf),  p.log_sf,  std::exp(p.log_hazard), 0 - p.log_sf};
  last_t_ = t;
  return last_value_ = values[static_cast<int>(function_)];
}

}  // namespace pywb::core
