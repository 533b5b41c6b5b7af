#include <map>

#include "api/access.hpp"
#include "nonparametric/product_limit.hpp"
#include "nonparametric/ranks.hpp"
#include "nonparametric/turnbull.hpp"
#include "numerics/text.hpp"

namespace pywb::nonparametric {
namespace {

namespace estimators = core::nonparametric;

double half_width(double level) { return std::abs(core::deviates_for(level, core::LimitSide::both).above); }

RiskSets sets_of(estimators::RiskSets& sets) {
  return {std::move(sets.time), std::move(sets.at_risk), std::move(sets.failures), std::move(sets.notes)};
}

std::string label_of(core::Causes causes, const std::vector<std::string>& names) {
  std::string label;
  for (std::size_t cause : core::members(causes)) label += (label.empty() ? "" : "+") + names[cause];
  return label.empty() ? "(unknown)" : label;
}

}  // namespace

KaplanMeier kaplan_meier(const LifeData& data, double level) {
  auto found = estimators::kaplan_meier(Access::rows(data), half_width(level));
  return {sets_of(found), std::move(found.survival), std::move(found.lower), std::move(found.upper)};
}

NelsonAalen nelson_aalen(const LifeData& data, double level) {
  auto found = estimators::nelson_aalen(Access::rows(data), half_width(level));
  return {sets_of(found), std::move(found.cumulative), std::move(found.lower), std::move(found.upper)};
}

CumulativeIncidence cumulative_incidence(const LifeData& data, double level) {
  core::require_fittable(Access::labels(data));
  const core::LifeData& rows = Access::rows(data);
  std::map<core::Causes, std::int64_t> codes;
  std::vector<std::int64_t> cause(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].failed() && rows[i].count > 0)
      cause[i] = codes.try_emplace(rows.candidates(i), codes.size()).first->second;
  }
  auto found = estimators::cumulative_incidence(rows, cause.data(), codes.size(), half_width(level));
  CumulativeIncidence result{sets_of(found), {}};
  for (const auto& [causes, code] : codes) {
    Incidence& one = result.causes.emplace_back(Incidence{label_of(causes, data.labels()), {}, {}, {}});
    for (auto i = std::size_t(code); i < found.incidence.size(); i += codes.size()) {
      one.incidence.push_back(found.incidence[i]);
      one.lower.push_back(found.lower[i]);
      one.upper.push_back(found.upper[i]);
    }
  }
  return result;
}

Turnbull turnbull(const LifeData& data) {
  auto found = estimators::turnbull(Access::rows(data));
  return {std::move(found.start), std::move(found.end), std::move(found.mass), std::move(found.survival),
          std::move(found.notes)};
}

Ranks ranks(const LifeData& data) {
  auto found = estimators::adjusted_ranks(Access::rows(data));
  return {std::move(found.time), std::move(found.rank), std::move(found.position), std::move(found.count)};
}

RankRegression rank_regression(const LifeData& data, Regress regress, std::optional<double> known_shape) {
  if (known_shape && !(*known_shape > 0 && *known_shape < core::infinity))
    throw std::invalid_argument("known_shape is " + core::exact_text(*known_shape) +
                                ", but it must be positive and finite.");
  const auto line = estimators::rank_regression(Access::rows(data), regress == Regress::time, known_shape);
  return {line.shape, line.scale, line.r_squared};
}

TotalTimeOnTest ttt(const LifeData& data) {
  auto found = estimators::total_time_on_test(Access::rows(data));
  return {std::move(found.p), std::move(found.value), std::move(found.notes)};
}

}  // namespace pywb::nonparametric
