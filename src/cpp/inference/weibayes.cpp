#include "inference/weibayes.hpp"

#include <algorithm>
#include <cmath>

#include "data/ties.hpp"
#include "inference/limit_notes.hpp"
#include "models/families/families.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

Weibayes::Weibayes(const LifeData& data, double shape) : shape_(shape), failures_(data.failures()) {
  if (!(shape > 0 && shape < infinity))
    throw std::invalid_argument("shape is " + exact_text(shape) + ", but it must be positive and finite.");
  data.require_lives(0);
  const std::string way_out = " Fit the model \"weibull\" with its shape fixed instead.";
  double last_failure = 0, first_suspension = infinity;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    if (row.failed() && !row.exact())
      throw DataError(i, "Weibayes needs the exact age of each failure." + way_out);
    if (row.cutoff < infinity) throw DataError(i, "Weibayes cannot allow for right truncation." + way_out);
    greatest_age_ = std::max(greatest_age_, row.lower);
    if (row.failed()) last_failure = std::max(last_failure, row.lower);
    if (!row.failed()) first_suspension = std::min(first_suspension, row.lower);
  }
  has_suspensions_ = first_suspension < infinity;
  stopped_at_failure_ = failures_ > 0 && first_suspension >= last_failure && greatest_age_ == last_failure &&
                        !(has_suspensions_ && oldest_tie(data, 0));
  CompensatedSum sum;
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    const Row row = data[i];
    if (row.count == 0 || !(row.lower > 0)) continue;
    // A unit that entered late was not watched for all of its age.
    const double watched = row.entry > 0 ? -std::expm1(shape * log_ratio(row.entry, row.lower)) : 1;
    sum.add(row.count * watched * std::exp(shape * log_ratio(row.lower, greatest_age_)));
  }
  exposure_ = sum.value();
  if (!(exposure_ > 0))
    throw DataError("no unit was observed for any time, so the data set no limit on life.");
}

bool Weibayes::takes(const LifeData& data) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count > 0 && ((row.failed() && !row.exact()) || row.cutoff < infinity)) return false;
  }
  return true;
}

// Half of chi-squared with 2k degrees of freedom is a gamma variable with the shape k.
double Weibayes::most_failures(double level) const {
  if (failures_ == 0) return -std::log1p(-level);
  return Model(gamma_family(), {failures_ + (stopped_at_failure_ ? 0 : 1), 1})(Function::ppf, level);
}

double Weibayes::fewest_failures(double level) const {
  return failures_ > 0 ? Model(gamma_family(), {failures_, 1})(Function::isf, level) : 0;
}

Vector Weibayes::values_expecting(double failures, Quantity quantity, const Vector& points) const {
  const double level = log_ratio(failures, exposure_);  // log H at the greatest age.
  Vector values;
  for (double point : points) {
    if (quantity == Quantity::quantile) {
      values.push_back(times_exp(greatest_age_, (std::log(-std::log1p(-point)) - level) / shape_));
    } else {
      values.push_back(point <= 0 ? 1
                                  : std::exp(-std::exp(level + shape_ * log_ratio(point, greatest_age_))));
    }
  }
  return values;
}

Intervals Weibayes::lower_limits(Quantity quantity, const Vector& points, double level) const {
  require_level(level);
  require_points(quantity, points);
  const Vector unknown(points.size(), not_a_number);
  Intervals found{failures_ > 0 ? values_expecting(failures_, quantity, points) : unknown,
                  values_expecting(most_failures(level), quantity, points),
                  Vector(points.size(), quantity == Quantity::quantile ? infinity : 1),
                  unknown,
                  {},
                  notes()};
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (const auto note = note_if_outside("this life", found.value[k], found.lower[k], found.upper[k])) {
      found.remarks.push_back(*note);
      break;
    }
  }
  return found;
}

Model Weibayes::lower_life(double level) const {
  require_level(level);
  const double scale = times_exp(greatest_age_, log_ratio(exposure_, most_failures(level)) / shape_);
  return Model(weibull(), {shape_, std::clamp(scale, smallest_normal, largest)});
}

double Weibayes::confidence_in(double age, double cumulative) const {
  const double failures = times_exp(cumulative * exposure_, shape_ * log_ratio(greatest_age_, age));
  return Model(gamma_family(), {failures_ + (stopped_at_failure_ ? 0 : 1), 1})(Function::cdf, failures);
}

Remarks Weibayes::notes() const {
  Remarks all{
      Remark::caution("assumed_shape", "these limits take the shape " + rounded_text(shape_, 6) +
                                           " as known. Try the other shapes that are plausible too.")};
  if (failures_ == 0)
    all.push_back(Remark::aside(
        "no_failures",
        "no unit failed, so the data give a lower limit on life, but no estimate and no upper limit."));
  if (stopped_at_failure_ && has_suspensions_) {
    all.push_back(Remark::caution(
        "stopped_at_failure",
        "the test is taken to have been stopped by its last failure. If it was stopped at a set age, these "
        "limits are too high: give the suspensions a slightly later age."));
  }
  return all;
}

}  // namespace pywb::core
