// The units of a fleet by their ages, now and at some times ahead.
#pragma once

#include "inference/prediction/counts.hpp"
#include "inference/prediction/uncertain_life.hpp"

namespace pywb::core {

// Units of one age. Those that are yet to be sold have minus the time until then.
struct Cohort {
  double age, units;
  bool is_new = false;  // A new unit has not even survived to age 0.
};
using Cohorts = std::vector<Cohort>;

// Throws std::invalid_argument, saying that `name` has a bad value of `what`.
void require_not_negative(const Vector& values, const std::string& name, const std::string& what);

// In about so many groups of like age.
Cohorts grouped(const Cohorts& cohorts, double bins);

// It keeps a reference to the life. With `merge`, equal ages, as in a monthly chart, are evaluated once.
class Schedule {
 public:
  Schedule(const UncertainLife& life, Cohorts cohorts, const Vector& ahead, double warranty, bool merge);

  const Cohorts& cohorts() const { return cohorts_; }
  std::size_t periods() const { return periods_; }

  // Step 0 is now.
  std::size_t place(std::size_t step, std::size_t cohort) const {
    return places_[step * cohorts_.size() + cohort];
  }
  double age(std::size_t step, std::size_t cohort) const { return ages_[place(step, cohort)]; }
  const Vector& ages() const { return ages_; }

  // For each period in turn, each cohort's chance of having failed by its end, under one of the life's
  // models.
  Vector chances(const Model& model) const;
  void add_cumulants(const Model& model, Cumulants* of_periods) const;

 private:
  const UncertainLife& life_;
  Cohorts cohorts_;
  std::size_t periods_;
  Vector ages_;
  std::vector<std::size_t> places_;
};

}  // namespace pywb::core
