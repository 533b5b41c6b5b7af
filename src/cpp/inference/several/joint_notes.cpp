#include "inference/several/joint_notes.hpp"

#include <algorithm>
#include <string>

#include "inference/calibrated/mode_average.hpp"
#include "inference/limit_notes.hpp"
#include "inference/several/joint_limits.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_named = 6;

// Those of the leaves that pass a test, in words. Empty if there are none.
template <class Test>
std::string names_of(const std::vector<Part>& parts, const Test& test) {
  std::vector<std::string> names;
  for (const Part* leaf : leaves_of(parts)) {
    if (leaf->source && test(*leaf->source)) names.push_back(in_quotes(leaf->name));
  }
  if (names.size() > most_named) {
    names[most_named - 1] = grouped_digits(names.size() - most_named + 1) + " others";
    names.resize(most_named);
  }
  return names.empty() ? "" : listed(names);
}

}  // namespace

Remarks remarks_on_parts(const std::vector<Part>& parts) {
  Remarks all;
  const std::string unfailed =
      names_of(parts, [](const Source& own) { return own.without_failures.has_value(); });
  if (!unfailed.empty())
    all.push_back(
        Remark::caution("pessimistic_estimate", "there were no failures of " + unfailed +
                                                    ", so the estimates are pessimistic, as if one failure "
                                                    "had been due by now. The limits rest on the "
                                                    "shape that was assumed."));
  const std::string chosen =
      names_of(parts, [](const Source& own) { return own.fitted && has_chosen_modes(*own.fitted); });
  if (!chosen.empty())
    all.push_back(Remark::aside("modes_as_known", "the number of failure modes of " + chosen +
                                                      " was chosen from the data, and is taken as known."));
  return all;
}

void add_joint_remarks(Intervals& found, const std::vector<Limits>& limits, const std::vector<Part>& parts,
                       LimitMethod method) {
  extend(found.remarks, remarks_on_parts(parts));
  if (has_posterior(parts)) {
    if (sources_of(parts).size() > 2)
      found.remarks.push_back(Remark::caution(
          "credible_limits",
          "these are credible limits, since a posterior is among the lives. What each prior adds is added up "
          "over the parts, so with few failures they need not hold as confidence limits."));
    return;
  }
  unsigned used = 0;
  for (const Limits& one : limits) used |= one.techniques;
  if (used & corrected_profile) found.technique = "corrected profile of the joint likelihood";
  if (used & plain_profile)
    found.technique += (found.technique.empty() ? "" : "; ") + std::string("profile likelihood");
  extend(found.remarks, remarks_on_correction(used));
  const std::string few = names_of(parts, [&](const Source& own) {
    return method == LimitMethod::wald && (!own.fitted || !wald_remarks(*own.fitted).empty());
  });
  if (method == LimitMethod::wald && parts.size() == 1 && !parts[0].diagram && parts[0].source &&
      parts[0].source->fitted) {
    extend(found.remarks, wald_remarks(*parts[0].source->fitted));
  } else if (!few.empty())
    found.remarks.push_back(Remark::caution(
        "wald_limits",
        "there were few failures of " + few +
            ", so Wald limits can be much too optimistic. The parts' biases add up in a system."));
}

Remarks remarks_on_age(const Part& system, double age) {
  const std::string young = names_of(system.inside, [&](const Source& own) {
    const Problem* const problem = own.fitted && own.fitted->has_rows ? own.fitted->problem.get() : nullptr;
    return problem && !problem->regressors() && problem->has_posterior() &&
           is_far_beyond(age, oldest_life_seen(*problem, own.fitted->fit.model));
  });
  if (young.empty()) return {};
  return {Remark::caution("extrapolation", "the age " + rounded_text(age, 4) +
                                               " lies far beyond the oldest unit of " + young +
                                               ". That is an extrapolation, which holds only if the "
                                               "model has the right form.")};
}

}  // namespace pywb::core
