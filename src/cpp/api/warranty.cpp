#include "fitting/warranty.hpp"

#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "numerics/text.hpp"

namespace pywb::warranty {
namespace {

core::ClaimDetails checked_details(const core::LifeData& rows, const Terms& terms, const Details& given) {
  const auto column = [&](const std::string& name, const core::Vector& values) {
    const core::Vector all = arguments::filled(name, values, rows.size(), core::not_a_number);
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (all[i] < 0 || all[i] == core::infinity)
        throw DataError(
            i, name + " is " + core::exact_text(all[i]) + ", but it must be finite and not negative.");
    }
    return all;
  };
  core::ClaimDetails details{column("now", given.now), column("delay", given.delay),
                             column("usage", given.usage), given.is_daily};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const core::Row row = rows[i];
    if (!row.failed()) {
      details.now[i] = row.lower;
      details.delay[i] = details.usage[i] = core::not_a_number;
    } else if (row.upper > terms.warranty || details.usage[i] > terms.usage_limit.value_or(core::infinity)) {
      throw DataError(i,
                      "this claim lies beyond the warranty or the limit on usage. Count its unit among those "
                      "with no claim.");
    } else if (row.lower + (details.delay[i] > 0 ? details.delay[i] : 0) > details.now[i]) {
      throw DataError(
          i, "this claim was reported after the date of the data, so its age, delay or now is wrong.");
    }
  }
  return details;
}

// A unit with no claim was watched only until its warranty ended.
std::shared_ptr<const core::LifeData> watched_rows(const core::LifeData& rows, double warranty) {
  core::Vector lower, upper, count, entry, cutoff;
  std::vector<core::Causes> causes;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const core::Row row = rows[i];
    lower.push_back(std::min(row.lower, warranty));
    upper.push_back(row.upper);
    count.push_back(row.count);
    entry.push_back(std::min(row.entry, warranty));
    cutoff.push_back(row.cutoff);
    causes.push_back(rows.candidates(i));
  }
  // A column that is left out keeps the short cuts for plain rows.
  const auto if_any = [](const core::Vector& ages) {
    return std::any_of(ages.begin(), ages.end(), [](double t) { return std::isfinite(t); }) ? ages.data()
                                                                                            : nullptr;
  };
  const core::LifeData own = core::LifeData::from_intervals(lower.data(), upper.data(), rows.size(),
                                                            {count.data(), if_any(entry), if_any(cutoff)});
  return std::make_shared<core::LifeData>(
      rows.causes() ? own.with_causes(causes, rows.causes(), rows.labels()) : own);
}

std::optional<core::Model> model_of(const std::optional<Distribution>& given) {
  return given ? std::optional(Access::model(*given)) : std::nullopt;
}

template <class Part>
std::optional<Distribution> part_of(const Estimates& fit, Part part) {
  const core::Fitted& fitted = Access::state(fit).fitted();
  if (!core::is_of_claims(*fitted.problem)) return {};
  const std::optional<core::Model> found = part(*fitted.problem, fitted.fit.model);
  return found ? std::optional(Access::wrap(*found)) : std::nullopt;
}

}  // namespace

WarrantyFit fit(const LifeData& data, const Terms& terms, const Details& details, const std::string& model,
                const FitOptions& options) {
  if (!(terms.warranty > 0 && terms.usage_limit.value_or(1) > 0))
    throw std::invalid_argument("the warranty and the limit on usage must be positive.");
  if (data.n_failures() == 0)
    throw NoMaximumError("there are no claims, so no life can be fitted. For a known shape, use Weibayes.");
  core::Fitter fitter = Access::fitter(core::named_model(model), data, options);
  core::ClaimDetails own = checked_details(Access::rows(data), terms, details);
  const bool has_usage = terms.usage_limit || terms.usage_rate;
  const bool has_delay =
      terms.delay || std::any_of(own.delay.begin(), own.delay.end(), [](double t) { return t > 0; });
  const core::WarrantyTerms cover{terms.warranty, terms.usage_limit.value_or(core::infinity), has_usage,
                                  model_of(terms.delay), model_of(terms.usage_rate)};
  const core::Fitted fitted = core::solve(
      has_usage || has_delay
          ? core::warranty_problem(std::move(fitter), Access::shared_rows(data), std::move(own), cover)
          : core::life_problem(std::move(fitter), watched_rows(Access::rows(data), terms.warranty)),
      options.workers);
  return {Access::wrap(
      Access::EstimatesState{{{fitted}}, core::texts_of(fitted.fit.notes), {}, {}, terms.warranty})};
}

Life WarrantyFit::life() const { return Access::life(Access::source<Estimates>(*this)); }
std::optional<Distribution> WarrantyFit::delay() const { return part_of(*this, core::delay_of); }
std::optional<Distribution> WarrantyFit::usage_rate() const { return part_of(*this, core::usage_rate_of); }

Forecast WarrantyFit::forecast(const std::vector<double>& ahead, const Fleet& fleet,
                               const ForecastOptions& options) const {
  if (options.warranty < core::infinity)
    throw std::invalid_argument("this fit forecasts under its own warranty, so the options can have none.");
  const Access::EstimatesState& state = Access::state(*this);
  ForecastOptions own = options;
  // The chance of a claim has the terms in it already.
  if (!core::is_of_claims(*state.fitted().problem)) own.warranty = state.warranty;
  return pywb::forecast(life(), ahead, fleet, own);
}

}  // namespace pywb::warranty
