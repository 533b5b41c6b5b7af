#include "fitting/problems/warranty/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/problems/life/likelihood.hpp"
#include "fitting/row_likelihood.hpp"

namespace pywb::core {

ClaimsLikelihood::ClaimsLikelihood(const Claims& claims, const Parameterization& parameterization)
    : claims_(claims),
      parameterization_(parameterization),
      family_(static_cast<const ClaimFamily&>(parameterization.family())) {
  coordinates = parameterization.coordinates();
  has_curved_ridges = true;
  for (std::size_t i = 0; i < claims.rows.size(); ++i) {
    if (claims.rows[i].count > 0) add_row(i);
  }
  for (Terms& terms : terms_) {
    std::sort(terms.of_rows.begin(), terms.of_rows.end());
    for (std::size_t k = 0; k < terms.of_rows.size(); ++k) {
      const auto& [arguments, row] = terms.of_rows[k];
      if (k == 0 || arguments != terms.of_rows[k - 1].first) {
        for (std::size_t a = 0; a < arguments.size(); ++a) terms.arguments[a].push_back(arguments[a]);
        terms.weights.push_back(0);
      }
      terms.weights.back() += claims.rows[row].count;
      terms.places.push_back(terms.weights.size() - 1);
    }
  }
}

void ClaimsLikelihood::add_term(std::size_t row, Form form, std::array<double, 3> arguments, Causes causes) {
  auto same = std::find_if(terms_.begin(), terms_.end(),
                           [&](const Terms& terms) { return terms.form == form && terms.causes == causes; });
  if (same == terms_.end()) same = terms_.insert(same, {form, causes});
  same->of_rows.emplace_back(arguments, row);
}

void ClaimsLikelihood::add_row(std::size_t i) {
  const Row row = claims_.rows[i];
  if (!row.failed()) return add_term(i, Form::unclaimed, {row.lower});
  const double age = age_at_failure(row), now = claims_.details.now[i], usage = claims_.details.usage[i],
               delay = claims_.details.delay[i];
  const Causes causes = claims_.rows.candidates(i);
  // A known delay gives a claim a factor that holds no parameter, unless it varies across an interval.
  const bool has_own_delay = family_.delay() && !std::isnan(delay);
  const bool needs_report = (family_.delay() || claims_.terms.delay) && std::isnan(delay) && !std::isnan(now);
  if (has_own_delay) add_term(i, delay > 0 ? Form::delay : Form::reported_by, {delay + 0.5});
  if (claims_.terms.has_usage && usage > 0) {
    add_term(i, Form::at_age, {usage}, causes);
    if (family_.has_rate()) add_term(i, Form::rate, {usage / age});
  } else if (row.exact() || causes) {
    add_term(i, claims_.terms.has_usage ? Form::at_unknown_usage : Form::at_age, {age}, causes);
  } else {
    const double from = std::max(row.lower, 0.0);
    const bool has_cells = needs_report && std::min(row.upper, now) - from >= claims_.step;
    return add_term(i, has_cells ? Form::in_cell : Form::in_interval, {from, row.upper, has_cells ? now : 0});
  }
  if (needs_report && family_.delay()) add_term(i, Form::reported_by, {std::max(now - age, 0.0) + 0.5});
}

Jets ClaimsLikelihood::logs_of(const Terms& terms, const Cover& cover) const {
  const auto& [first, second, third] = terms.arguments;
  switch (terms.form) {
    case Form::at_age:
      return cover.formula(ClaimFormula::log_density, first, {}, terms.causes);
    case Form::rate:
      return cover.formula(ClaimFormula::log_rate, {}, first);
    case Form::delay:
      return cover.formula(ClaimFormula::log_delay, {}, first);
    case Form::reported_by:
      return cover.formula(ClaimFormula::log_reported, {}, first);
    default:
      break;
  }
  Jets chances(0, 0);
  if (terms.form == Form::unclaimed) {
    chances = cover.claimed(first);
    chances.take_log_of_complement();
    return chances;
  }
  if (terms.form == Form::at_unknown_usage) {
    chances = cover.density(first, terms.causes);
  } else if (terms.form == Form::in_interval) {
    chances = cover.failed(second);
    const Jets before = cover.failed(first);
    for (std::size_t k = 0; k < first.size(); ++k) chances.add(k, -1, before, k);
  } else {
    std::vector<Cover::Span> spans;
    for (std::size_t k = 0; k < first.size(); ++k) spans.push_back({first[k], second[k], third[k]});
    chances = cover.reported(spans);
  }
  chances.take_log();
  return chances;
}

void ClaimsLikelihood::evaluate(const Vector& point, Evaluation& evaluation) {
  check_interrupt();
  Vector sums(derivative_count(point.size()));
  try {
    const Cover cover(parameterization_, point, claims_.terms, claims_.step);
    for (const Terms& terms : terms_) logs_of(terms, cover).add_sums(terms.weights, sums);
  } catch (const std::invalid_argument&) {  // A step has left the family of the delay or the rate.
    sums[0] = -infinity;
  }
  evaluation.value = std::isnan(sums[0]) ? -infinity : sums[0];
  unpack(sums, point.size(), evaluation.gradient, evaluation.information);
  measure(parameterization_, point, std::max(claims_.rows.failures(), 1.0), evaluation);
}

OutcomeScores ClaimsLikelihood::of_rows(const Vector& point, const std::vector<std::size_t>& wanted) const {
  const Vector zeros(claims_.rows.size());
  OutcomeScores found{zeros, std::vector<Vector>(wanted.size(), zeros)};
  const Cover cover(parameterization_, point, claims_.terms, claims_.step);
  for (const Terms& terms : terms_) {
    const Jets logs = logs_of(terms, cover);
    for (std::size_t k = 0; k < terms.places.size(); ++k) {
      const std::size_t row = terms.of_rows[k].second;
      found.loglik[row] += logs.value(terms.places[k]);
      for (std::size_t i = 0; i < wanted.size(); ++i)
        found.score[i][row] += logs.column(1 + wanted[i])[terms.places[k]];
    }
  }
  return found;
}

}  // namespace pywb::core
