#include "fitting/problems/causes/cause_terms.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "data/compression.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/sorting.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using simd::Term;

// A window that needs quadrature costs about as much as this many plain rows.
constexpr std::size_t window_cost = 100;
// So their copies start this many bits coarser. Inspections leave few distinct windows, which stay exact.
constexpr int bits_spared = 2;
constexpr std::size_t few_windows = 150;

auto key(const CauseWindow& window) { return std::tie(window.candidates, window.x, window.gap); }

// Inspections put many units in few intervals.
void merge_equal(std::vector<CauseWindow>& windows) {
  stable_sort_rows(windows, [](const auto& a, const auto& b) { return key(a) < key(b); });
  std::size_t kept = 0;
  for (const CauseWindow& window : windows) {
    if (kept > 0 && key(windows[kept - 1]) == key(window)) {
      windows[kept - 1].weight += window.weight;
    } else {
      windows[kept++] = window;
    }
  }
  windows.resize(kept);
}

// Each run of windows with the same candidates is compressed by itself.
std::vector<CauseWindow> compressed_by_cause(const std::vector<CauseWindow>& windows, double steepest,
                                             int bits) {
  std::vector<CauseWindow> kept;
  for (std::size_t first = 0, end = 0; first < windows.size(); first = end) {
    const Causes candidates = windows[first].candidates;
    TermList run;
    for (; end < windows.size() && windows[end].candidates == candidates; ++end) {
      run.x.push_back(windows[end].x);
      run.gap.push_back(windows[end].gap);
      run.weight.push_back(windows[end].weight);
    }
    if (run.size() > few_windows) {
      TermList shorter = compressed_windows(run, steepest, bits);
      if (shorter.size() < run.size()) run = std::move(shorter);
    }
    for (std::size_t i = 0; i < run.size(); ++i)
      kept.push_back({candidates, run.x[i], run.gap[i], run.weight[i]});
  }
  return kept;
}

}  // namespace

CauseWindow window_between(double from, double to, double reference, Causes candidates, double weight) {
  const double rise = from > 0 ? (to - from) / from : infinity;
  const double gap = from <= 0 ? infinity : rise < 1 ? std::log1p(rise) : log_ratio(to, from);
  return {candidates, log_ratio(to, reference), gap, weight};
}

CauseTerms::CauseTerms(const LifeData& data, std::size_t modes) : all(all_causes(modes)), evidence(modes) {
  const LogTimes& times = data.log_times();
  const double reference = exposure.reference = times.reference;
  exposure.constant = times.constant;
  exposure[Term::span] = times[Term::span];
  TermList& survivals = exposure[Term::survival];
  for (Term term : {Term::failure, Term::survival}) {
    survivals.x.insert(survivals.x.end(), times[term].x.begin(), times[term].x.end());
    survivals.weight.insert(survivals.weight.end(), times[term].weight.begin(), times[term].weight.end());
  }

  std::unordered_map<Causes, std::size_t> places;
  const auto group = [&](Causes candidates) -> LogTimes& {
    const auto [place, is_new] = places.try_emplace(candidates, groups.size());
    if (is_new) groups.push_back({candidates, {}});
    return groups[place->second].times;
  };
  const auto add_open = [&](const CauseWindow& window) {
    TermList& list = group(all)[Term::window];
    list.x.push_back(window.x);
    list.gap.push_back(window.gap);
    list.weight.push_back(window.weight);
  };
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    const double from = std::max(row.lower, row.entry);
    if (row.failed()) {
      const Causes candidates = candidates_of(data, i, all);
      LogTimes& own = group(candidates);
      own.failures += row.count;
      if (row.exact()) {
        own[Term::hazard].x.push_back(row.upper);
        if (data.has_counts()) own[Term::hazard].weight.push_back(row.count);
      } else {
        windows.push_back(window_between(from, row.upper, reference, candidates, row.count));
      }
    }
    if (row.cutoff == infinity) continue;
    has_cutoffs = true;
    if (!row.failed()) add_open(window_between(from, row.cutoff, reference, all, row.count));
    add_open(window_between(row.entry, row.cutoff, reference, all, -row.count));
  }

  merge_equal(windows);
  for (const CauseWindow& window : windows) {
    if (!is_single(window.candidates)) continue;
    evidence[members(window.candidates)[0]].depth += window.weight * std::max(-window.x, 0.0);
  }
  // These sort last, and have a closed form.
  for (; !windows.empty() && windows.back().candidates == all; windows.pop_back()) add_open(windows.back());

  for (Group& each : groups) {
    TermList& list = each.times[Term::hazard];
    simd::kernels().log_ratio(list.x.data(), reference, list.size(), list.x.data());
    each.times.reference = reference;
    if (each.times.failures > 0) sets.push_back(each.candidates);
    for (std::size_t j : members(each.candidates)) {
      (is_single(each.candidates) ? evidence[j].own : evidence[j].shared) += each.times.failures;
      if (!is_single(each.candidates)) continue;
      for (std::size_t i = 0; i < list.size(); ++i) evidence[j].depth -= list.weight_at(i) * list.x[i];
    }
  }
}

std::size_t CauseTerms::size() const {
  std::size_t rows = exposure.size() + window_cost * windows.size();
  for (const Group& group : groups) rows += group.times.size();
  return rows;
}

CauseTerms compressed(const CauseTerms& terms, double steepest, int bits) {
  CauseTerms copy;
  copy.all = terms.all;
  copy.exposure = compressed(terms.exposure, steepest, bits);
  for (const CauseTerms::Group& group : terms.groups)
    copy.groups.push_back({group.candidates, compressed(group.times, steepest, bits)});
  copy.windows = compressed_by_cause(terms.windows, steepest, bits - bits_spared);
  return copy;
}

std::vector<Causes> CauseTerms::parts() const {
  if (!windows.empty()) return {all};
  std::vector<Causes> found;
  for (Causes left = all; left != 0; left &= ~found.back()) {
    Causes part = left & ~(left - 1);
    for (Causes before = 0; before != part;) {
      before = part;
      for (const Group& group : groups) part |= group.candidates & part ? group.candidates : 0;
    }
    found.push_back(part);
  }
  return found;
}

}  // namespace pywb::core
