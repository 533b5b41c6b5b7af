#include "inference/comparison.hpp"

#include <set>

#include "models/families/weibull.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

bool reaches(const Family& outer, const Family& inner, bool members_only, std::set<std::string>& seen) {
  if (outer.signature() == inner.signature() || (&outer == weibull().get() && &inner == exponential().get()))
    return true;
  if (!seen.insert(outer.signature()).second) return false;
  for (const Contained& step : outer.contained()) {
    if ((!members_only || step.relation == Contained::member) &&
        reaches(*step.family, inner, members_only, seen))
      return true;
  }
  return false;
}

}  // namespace

Attempt attempt(const Fitter& fitter, const LifeData& data,
                const std::function<std::size_t(std::size_t)>& renumber) {
  try {
    return {fitter(data), {}};
  } catch (const NoMaximumError& error) {
    return {std::nullopt, error.what()};
  } catch (const DataError& error) {
    if (!renumber || error.row < 0) return {std::nullopt, error.what()};
    return {std::nullopt, DataError(renumber(static_cast<std::size_t>(error.row)), error.cause).what()};
  } catch (const ConvergenceError& error) {
    return {std::nullopt, error.what()};
  }
}

std::vector<Attempt> attempt_all(const std::vector<Fitter>& fitters, const LifeData& data, int workers) {
  std::vector<Attempt> all(fitters.size());
  parallel_for(fitters.size(), workers, 1, [&](std::size_t k) { all[k] = attempt(fitters[k], data); });
  return all;
}

std::optional<Contained::Relation> nesting(const Family& inner, const Family& outer) {
  for (bool members_only : {true, false}) {
    std::set<std::string> seen;
    if (reaches(outer, inner, members_only, seen)) return members_only ? Contained::member : Contained::limit;
  }
  return {};
}

}  // namespace pywb::core
