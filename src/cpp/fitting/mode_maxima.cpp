#include "fitting/mode_maxima.hpp"

#include "fitting/problems/poly_weibull/estimate.hpp"
#include "models/families/weibull.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

ModeMaxima mode_maxima(const LifeData& data, std::size_t most_modes) {
  const std::vector<ModeSlot> slots(most_modes);
  const FitOptions options;
  PolySearch search(data.log_times(), slots, options);
  search.add_mode();
  const std::optional<PolyMaximum> first = search.next_maximum();
  if (!first) throw NoMaximumError("the Weibull has no maximum.");
  const PolyEstimate one(*first, slots, data.log_times(), infinity);
  ModeMaxima all{{first->value}, Model(weibull(), {one.shape[0], one.scale[0]})};
  while (all.values.size() < most_modes) {
    search.add_mode();
    const std::optional<PolyMaximum> highest = search.next_maximum();
    all.values.push_back(highest ? highest->value : not_a_number);
  }
  return all;
}

}  // namespace pywb::core
