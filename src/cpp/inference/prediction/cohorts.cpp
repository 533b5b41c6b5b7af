#include "inference/prediction/cohorts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"

namespace pywb::core {

void require_not_negative(const Vector& values, const std::string& name, const std::string& what) {
  for (double value : values) {
    if (!(value >= 0 && value < infinity))
      throw std::invalid_argument(name + " has " + exact_text(value) + ", but " + what +
                                  " must be finite and not negative.");
  }
}

// Bins are even in the root of the age, since a hazard changes fastest when young. A bin of one age keeps it.
Cohorts grouped(const Cohorts& cohorts, double bins) {
  Cohorts groups;
  double oldest = smallest_normal;
  for (const Cohort& cohort : cohorts) oldest = std::max(oldest, cohort.age);
  const bool is_short = double(cohorts.size()) <= bins;
  std::vector<std::size_t> places(std::size_t(bins) + 1, cohorts.size());
  for (const Cohort& cohort : cohorts) {
    if (cohort.is_new || is_short) {
      groups.push_back(cohort);
      continue;
    }
    std::size_t& place = places[std::size_t(bins * std::sqrt(cohort.age / oldest))];
    if (place == cohorts.size()) {
      place = groups.size();
      groups.push_back(cohort);
    } else {
      Cohort& group = groups[place];
      group.units += cohort.units;
      group.age += (cohort.age - group.age) * cohort.units / group.units;
    }
  }
  return groups;
}

Schedule::Schedule(const UncertainLife& life, Cohorts cohorts, const Vector& ahead, double warranty,
                   bool merge)
    : life_(life), cohorts_(std::move(cohorts)), periods_(ahead.size()) {
  ages_.reserve((periods_ + 1) * cohorts_.size());
  for (std::size_t k = 0; k <= periods_; ++k) {
    for (const Cohort& cohort : cohorts_) {
      const double age = k == 0 ? cohort.age : std::min(cohort.age + ahead[k - 1], warranty);
      ages_.push_back(cohort.is_new && (k == 0 || age < 0) ? -infinity : age);
    }
  }
  places_.resize(ages_.size());
  std::iota(places_.begin(), places_.end(), 0);
  if (!merge) return;
  const Vector all = ages_;
  std::sort(ages_.begin(), ages_.end());
  ages_.erase(std::unique(ages_.begin(), ages_.end()), ages_.end());
  for (std::size_t i = 0; i < all.size(); ++i)
    places_[i] = std::size_t(std::lower_bound(ages_.begin(), ages_.end(), all[i]) - ages_.begin());
}

Vector Schedule::chances(const Model& model) const {
  const std::size_t size = cohorts_.size();
  const Vector cumulative = life_.cumulative_hazard(model, ages_);
  Vector found(periods_ * size);
  for (std::size_t k = 0; k < periods_; ++k) {
    for (std::size_t i = 0; i < size; ++i) {
      // A unit that has outlived what the model allows fails at once.
      const double now = cumulative[place(0, i)];
      found[k * size + i] = now < infinity ? std::min(now - cumulative[place(k + 1, i)], 0.0) : -infinity;
    }
  }
  simd::kernels().expm1(found.data(), found.size(), found.data());
  for (double& chance : found) chance = 0 - chance;
  return found;
}

void Schedule::add_cumulants(const Model& model, Cumulants* of_periods) const {
  const Vector all = chances(model);
  for (std::size_t k = 0; k < periods_; ++k) {
    Cumulants sum = of_periods[k];
    for (std::size_t i = 0; i < cohorts_.size(); ++i)
      sum.add_binomial(cohorts_[i].units, all[k * cohorts_.size() + i]);
    of_periods[k] = sum;
  }
}

}  // namespace pywb::core
