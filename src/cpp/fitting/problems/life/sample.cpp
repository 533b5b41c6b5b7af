#include "fitting/problems/life/sample.hpp"

#include <algorithm>
#include <cmath>

#include "data/condensation.hpp"
#include "fitting/row_likelihood.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

SampleRows by_sign(Observations rows) {
  SampleRows split;
  for (Kind kind : Observations::kinds) {
    Observations::List& list = rows[kind];
    if (std::all_of(list.weight.begin(), list.weight.end(), [](double weight) { return weight > 0; })) {
      split.seen[kind] = std::move(list);
      continue;
    }
    for (std::size_t i = 0; i < list.size(); ++i) {
      (list.weight[i] > 0 ? split.seen : split.windows)
          .add(kind, list.t[i], list.weight[i], list.from.empty() ? 0 : list.from[i]);
    }
  }
  return split;
}

void rescale(SampleRows& rows, double reference, bool with_logs) {
  const auto column = [&](Vector& ages, Vector& logs) {
    if (with_logs) {
      logs.resize(ages.size());
      simd::kernels().log_ratio(ages.data(), reference, ages.size(), logs.data());
    }
    for (double& age : ages) age /= reference;
  };
  for (Observations* part : {&rows.seen, &rows.windows}) {
    for (Observations::List& list : part->lists) {
      column(list.t, list.log_t);
      column(list.from, list.log_from);
    }
  }
}

// The product-limit estimate, with each interval's failures put at its middle and cutoffs ignored.
EmpiricalSummary sketch_of(const SampleRows& rows, bool life) {
  struct Event {
    double t, failed, leaving;
  };
  std::vector<Event> events;
  EmpiricalSummary summary;
  summary.first_dead = infinity;
  summary.last_alive = life ? 0 : -infinity;
  double at_risk = 0;
  for (const Observations* part : {&rows.seen, &rows.windows}) {
    for (Kind kind : Observations::kinds) {
      const Observations::List& list = (*part)[kind];
      for (std::size_t i = 0; i < list.size(); ++i) {
        const double t = list.t[i], w = list.weight_at(i), from = kind == Kind::between ? list.from[i] : t;
        if (kind != Kind::after) summary.first_dead = std::min(summary.first_dead, t);
        if (kind != Kind::before) summary.last_alive = std::max(summary.last_alive, from);
        if (w < 0 && kind == Kind::before) continue;
        const double middle = kind == Kind::before ? (life ? t / 2 : t - 0.05) : from / 2 + t / 2;
        events.push_back({w < 0 ? from : middle, w < 0 || kind == Kind::after ? 0 : w, w});
        at_risk += w;
      }
    }
  }
  sort_rows(events, [](const Event& a, const Event& b) { return a.t < b.t; });
  double cumulative = 0, variance = 0;
  for (std::size_t i = 0; i < events.size();) {
    Event now{events[i].t, 0, 0};
    for (; i < events.size() && events[i].t == now.t; ++i) {
      now.failed += events[i].failed;
      now.leaving += events[i].leaving;
    }
    const double exposed = std::max(at_risk, now.failed) + 0.5, share = now.failed / exposed;
    const double middle = cumulative - std::log1p(-share / 2);
    cumulative -= std::log1p(-share);
    variance += share / (exposed - now.failed / 2);
    at_risk -= now.leaving;
    if (life && now.t == 0) {
      summary.dead_at_zero = share;
    } else if (now.failed > 0 || (i == events.size() && middle > 0)) {
      summary.points.push_back({now.t, std::log(middle), std::sqrt(variance) / middle, now.failed});
    }
  }
  if (summary.points.empty()) summary.points.push_back({1, 0, 1, 1});
  if (summary.first_dead == infinity) summary.first_dead = summary.points.front().t;
  if (summary.last_alive == -infinity) summary.last_alive = summary.points.front().t;
  return summary;
}

}  // namespace

Sample::Sample(const Family& family, const LifeData& data, double reference, const Vector& atoms)
    : life_(family.is_life()), failures_(data.failures()) {
  Observations rows = observations(family, data, atoms);
  constant_ = rows.constant;
  const Observations::List& exact = rows[Kind::exact];
  double densities = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) densities += exact.weight_at(i);
  constant_ -= densities * std::log(reference);
  all_ = by_sign(std::move(rows));
  Condensed seen(all_.seen, life_), windows(all_.windows, life_);
  coarse_ = {std::move(seen.coarse), std::move(windows.coarse)};
  fine_ = {std::move(seen.fine), std::move(windows.fine)};
  for (SampleRows* copy : {&all_, &coarse_, &fine_}) rescale(*copy, reference, uses_logs(family));
  summary_ = sketch_of(coarse_, life_);
  // Intervals are sorted by their ends, so the one that starts last may have been merged with others.
  for (const Observations* part : {&all_.seen, &all_.windows}) {
    for (double from : (*part)[Kind::between].from) summary_.last_alive = std::max(summary_.last_alive, from);
  }
  const Vector& failures = coarse_.seen[Kind::exact].t;
  summary_.ends_in_failure = !failures.empty() && failures.back() == summary_.last_alive;
}

EmpiricalSummary Sample::fine_summary() const {
  if (!is_thinned()) return summary_;
  EmpiricalSummary summary = sketch_of(fine_, life_);
  summary.last_alive = summary_.last_alive;
  summary.ends_in_failure = summary_.ends_in_failure;
  return summary;
}

double reference_age(const Family& family, const LifeData& data) {
  if (!family.traits().has_scale) return 1;
  double least = infinity, greatest = -infinity, reached = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    const Row row = data[i];
    if (row.count == 0) continue;
    reached = std::max({reached, row.lower, row.entry});
    for (double age : {row.lower, row.upper}) {
      if (std::isfinite(age)) {
        least = std::min(least, age);
        greatest = std::max(greatest, age);
      }
    }
  }
  for (double size : {family.is_life() ? reached : greatest - least, std::abs(greatest)}) {
    if (size > 0 && size < infinity) return size;
  }
  return 1;
}

}  // namespace pywb::core
