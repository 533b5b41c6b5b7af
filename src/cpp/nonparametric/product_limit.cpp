#include "nonparametric/product_limit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "data/column_memory.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core::nonparametric {
namespace {

constexpr double no_limit = std::numeric_limits<double>::quiet_NaN();

// -log of the Kaplan-Meier estimate. A compensated sum does not drift as a long product does.
Vector minus_log_survival(const RiskSets& sets) {
  Vector sums = column_for(sets.time.size());
  CompensatedSum sum;
  for (std::size_t first = 0; first < sets.time.size(); first += chunk_rows) {
    check_interrupt_at(first + chunk_rows - 1);
    const std::size_t count = std::min(chunk_rows, sets.time.size() - first);
    double steps[chunk_rows];
    for (std::size_t j = 0; j < count; ++j)
      steps[j] = sets.failures[first + j] / (sets.at_risk[first + j] - sets.failures[first + j]);
    simd::kernels().log1p(steps, count, steps);
    for (std::size_t j = 0; j < count; ++j) {
      sum.add(steps[j]);
      steps[j] = sum.value();
    }
    sums.insert(sums.end(), steps, steps + count);
  }
  return sums;
}

// Limits of the probability exp(-x), symmetric in log x.
void add_limits(double x, double margin, Vector& lower, Vector& upper) {
  const double factor = x > 0 && x < infinity ? std::exp(margin / x) : no_limit;
  lower.push_back(std::exp(-x * factor));
  upper.push_back(std::exp(-x / factor));
}

void note_early_end(RiskSets& sets) {
  for (std::size_t j = 0; j < sets.time.size(); ++j) {
    if (sets.failures[j] < sets.at_risk[j] || sets.time[j] == sets.last_time) continue;
    sets.notes.push_back("Every unit at risk failed at " + exact_text(sets.time[j]) +
                         ", so survival is 0 from there, and units that entered later have no effect. To "
                         "use them, keep the units that outlived that age and raise their entry to it.");
    return;
  }
}

void note_open_end(RiskSets& sets) {
  if (sets.last_time == -infinity) {
    sets.notes.push_back("No unit was ever at risk, so the data say nothing of survival.");
    return;
  }
  sets.notes.push_back("The data end at " + exact_text(sets.last_time) +
                       ". Beyond that the estimate keeps its last value, which is only a bound.");
}

}  // namespace

KaplanMeier kaplan_meier(const LifeData& data, double z) {
  KaplanMeier curve{risk_sets(data, "Kaplan-Meier"), {}, {}, {}, {}};
  // It holds minus the logarithm of the survival, until each chunk is replaced.
  curve.survival = minus_log_survival(curve);
  const std::size_t size = curve.survival.size();
  const bool is_open = size == 0 || curve.survival.back() < infinity;
  for (Vector* column : {&curve.failed, &curve.lower, &curve.upper}) *column = column_for(size);
  const simd::Kernels& kernels = simd::kernels();
  double greenwood = 0;
  for (std::size_t first = 0; first < size; first += chunk_rows) {
    check_interrupt_at(first + chunk_rows - 1);
    const std::size_t count = std::min(chunk_rows, size - first);
    double *const logs = &curve.survival[first], factors[chunk_rows], inverses[chunk_rows], work[chunk_rows];
    for (std::size_t j = 0; j < count; ++j) {
      const double failures = curve.failures[first + j], at_risk = curve.at_risk[first + j];
      greenwood += failures / (at_risk * (at_risk - failures));
      factors[j] = logs[j] < infinity ? z * std::sqrt(greenwood) / logs[j] : no_limit;
      inverses[j] = -factors[j];
      logs[j] = -logs[j];
    }
    for (const auto& [own, column] : {std::pair(factors, &curve.lower), std::pair(inverses, &curve.upper)}) {
      kernels.exp(own, count, work);
      kernels.multiply(work, logs, count, work);
      kernels.exp(work, count, work);
      column->insert(column->end(), work, work + count);
    }
    kernels.expm1(logs, count, work);
    for (std::size_t j = 0; j < count; ++j) work[j] = -work[j];
    curve.failed.insert(curve.failed.end(), work, work + count);
    kernels.exp(logs, count, logs);
  }
  note_early_end(curve);
  if (is_open) {
    note_open_end(curve);
  } else {
    curve.notes.push_back("Greenwood's limits do not exist where survival is 0, and are NaN there.");
  }
  return curve;
}

NelsonAalen nelson_aalen(const LifeData& data, double z) {
  NelsonAalen curve{risk_sets(data, "Nelson-Aalen"), {}, {}, {}};
  for (Vector* column : {&curve.cumulative, &curve.lower, &curve.upper}) column->reserve(curve.time.size());
  CompensatedSum sum;
  double variance = 0;
  for (std::size_t j = 0; j < curve.time.size(); ++j) {
    check_interrupt_at(j);
    const double hazard = curve.failures[j] / curve.at_risk[j];
    sum.add(hazard);
    variance += hazard / curve.at_risk[j];
    const double factor = std::exp(z * std::sqrt(variance) / sum.value());
    curve.cumulative.push_back(sum.value());
    curve.lower.push_back(sum.value() / factor);
    curve.upper.push_back(sum.value() * factor);
  }
  note_open_end(curve);
  return curve;
}

Incidence cumulative_incidence(const LifeData& data, const std::int64_t* cause, std::size_t causes,
                               double z) {
  Incidence curves{risk_sets(data, "cumulative incidence"), {}, {}, {}};
  const Vector& time = curves.time;
  // Each cell holds its failures until the incidence replaces them.
  Vector& cells = curves.incidence;
  cells.resize(time.size() * causes);
  for (Vector* column : {&curves.lower, &curves.upper}) column->reserve(cells.size());
  RowView(data).each([&](std::size_t i, const Row& row) {
    if (!row.failed()) return;
    if (std::size_t(cause[i]) >= causes) throw DataError(i, "the failure's cause is not among the causes.");
    const auto j = std::size_t(std::lower_bound(time.begin(), time.end(), row.lower) - time.begin());
    cells[j * causes + std::size_t(cause[i])] += row.count;
  });

  // The delta method, carried forward: each step is F += S h_k and S *= 1 - h, with multinomial hazards.
  struct Cause {
    double incidence = 0, others = 0, variance = 0, covariance = 0;
  };
  std::vector<Cause> states(causes);
  const Vector x = minus_log_survival(curves);
  double before = 1, variance = 0;
  bool certain = false;
  for (std::size_t j = 0; j < time.size(); ++j) {
    check_interrupt_at(j);
    const double n = curves.at_risk[j], failures = curves.failures[j], after = std::exp(-x[j]);
    const double spared = (n - failures) / n, noise = before * before / n;
    for (std::size_t k = 0; k < causes; ++k) {
      Cause& c = states[k];
      double& cell = cells[j * causes + k];
      const double h = cell / n;
      c.variance += h * (h * variance + 2 * c.covariance + noise * (n - cell) / n);
      c.covariance = spared * (c.covariance + h * (variance - noise));
      c.incidence += before * h;
      c.others += before * (failures - cell) / n;
      // Near 1, the complement is known better than the sum.
      const double rest = c.others + after;
      cell = rest < c.incidence ? 1 - rest : c.incidence;
      certain |= rest == 0;
      if (cell == 0) {
        curves.lower.push_back(0);
        curves.upper.push_back(0);
      } else {
        add_limits(rest < cell ? -std::log1p(-rest) : -std::log(cell),
                   z * std::sqrt(std::max(c.variance, 0.0)) / cell, curves.lower, curves.upper);
      }
    }
    variance = spared * (spared * variance + noise * failures / n);
    before = after;
  }
  note_early_end(curves);
  if (before > 0) note_open_end(curves);
  if (certain) curves.notes.push_back("Limits do not exist where an incidence is 1, and are NaN there.");
  return curves;
}

TotalTime total_time_on_test(const LifeData& data) {
  RiskSets sets = risk_sets(data, "the total time on test");
  RowView(data).each([](std::size_t i, const Row& row) {
    if (row.lower >= 0 || row.lower == -infinity) return;
    throw DataError(i, "time is " + exact_text(row.lower) +
                           ", but time on test is counted from 0. Use nonparametric.kaplan_meier for values "
                           "that are not lives.");
  });
  if (sets.time.empty()) throw NoMaximumError("the total time on test needs a failure, and there is none.");
  const Vector x = minus_log_survival(sets);
  TotalTime curve{{0}, {0}, {}};
  for (Vector* column : {&curve.p, &curve.value}) column->reserve(x.size() + 1);
  CompensatedSum area;
  double survival = 1, previous = 0;
  for (std::size_t j = 0; j < x.size() && survival > 0; ++j) {
    check_interrupt_at(j);
    area.add(survival * (sets.time[j] - previous));
    curve.p.push_back(-std::expm1(-x[j]));
    curve.value.push_back(area.value());
    survival = std::exp(-x[j]);
    previous = sets.time[j];
  }
  area.add(survival * (sets.last_time - previous));
  if (area.value() == 0) throw NoMaximumError("the units spent no time on test: every time is 0.");
  for (double& value : curve.value) value /= area.value();
  note_early_end(sets);
  curve.notes = std::move(sets.notes);
  if (survival > 0) {
    curve.notes.push_back("Units were still running at " + exact_text(sets.last_time) +
                          ", so the curve stops at p = " + rounded_text(curve.p.back()) +
                          ". It is scaled by the mean life up to that age, which is less than the mean: "
                          "read its curvature, not its height above the diagonal.");
  }
  return curve;
}

}  // namespace pywb::core::nonparametric
