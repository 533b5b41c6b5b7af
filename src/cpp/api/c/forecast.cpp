#include "api/c/boundary.hpp"

using namespace pywb;
using namespace pywb::c;

namespace {

// The survivors of `plain`, which may be null, are the fleet if the caller gives none.
template <class GetLife>
pywb_status forecast_of(const GetLife& life, const Fit* plain, const pywb_fleet* theirs, const double* ahead,
                        std::size_t count, double level, std::int32_t side, pywb_count* counts) {
  constexpr double none = core::not_a_number;
  if (counts) std::fill_n(counts, count, pywb_count{none, none, none, none, 0, {}});
  return guarded([&] {
    keep_notes({});
    given(counts, "counts");
    const pywb_fleet own = widened(theirs, PYWB_SIZE_THROUGH(pywb_fleet, seed), "pywb_fleet");
    Fleet fleet{numbers_of(own.ages, own.cohort_count, "ages"),
                numbers_of(own.units, own.cohort_count, "units"),
                numbers_of(own.sale_times, own.sale_count, "sale_times"),
                numbers_of(own.sold, own.sale_count, "sold")};
    if (plain && own.cohort_count == 0 && own.sale_count == 0)
      fleet = survivors(Access::wrap(*Access::fitted(*plain).problem->data().rows));
    Forecast found = forecast(life(), numbers_of(ahead, count, "ahead"), fleet,
                              {level, chosen(side, Side::upper, "side"),
                               own.warranty == 0 ? core::infinity : own.warranty, own.seed});
    const std::int64_t notes = keep_notes(std::move(found.notes));
    for (std::size_t k = 0; k < count; ++k) {
      const double if_worn = found.upper_if_wear_out.empty() ? none : found.upper_if_wear_out[k];
      counts[k] = {found.expected[k], found.lower[k], found.upper[k], if_worn, notes, {}};
    }
  });
}

}  // namespace

pywb_status pywb_fit_forecast(const pywb_fit* fit, const pywb_fleet* fleet, const double* ahead, size_t count,
                              double level, int32_t side, pywb_count* counts) {
  return forecast_of([&] { return given(fit, "fit").one_life(); }, fit && fit->plain ? &*fit->plain : nullptr,
                     fleet, ahead, count, level, side, counts);
}

pywb_status pywb_distribution_forecast(const pywb_distribution* distribution, const pywb_fleet* fleet,
                                       const double* ahead, size_t count, double level, int32_t side,
                                       pywb_count* counts) {
  return forecast_of([&] { return Life(Access::wrap(behind(distribution))); }, nullptr, fleet, ahead, count,
                     level, side, counts);
}
