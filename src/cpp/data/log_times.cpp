#include "data/log_times.hpp"

#include <algorithm>

#include "data/column_memory.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using simd::Term;

// log(to / from), exact for a narrow interval.
double log_gap(double from, double to, double origin) {
  if (from <= origin) return infinity;
  const double rise = (to - from) / (from - origin);
  return rise < 1 ? std::log1p(rise) : log_ratio(to - origin, from - origin);
}

// Calls add(term, time, start of the span or window, weight) for each term of each row.
template <class Add>
void for_each_term(const LifeData& data, double origin, const Add& add) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    const double entry = std::max(row.entry, origin), lower = std::max(row.lower, entry);
    const double upper = std::min(row.upper, row.cutoff);
    if (upper <= origin)
      throw DataError(i, "the cutoff is not after the start of life, so no unit could be seen.");
    if (lower > entry) {
      const Term plain = row.exact() ? Term::failure : Term::survival;
      add(entry > origin ? Term::span : plain, lower, entry, row.count);
    }
    if (entry > origin && row.exact()) add(Term::hazard, lower, entry, row.count);
    if (lower < upper && upper < infinity) add(Term::window, upper, lower, row.count);
    if (row.cutoff < infinity) add(Term::window, row.cutoff, entry, -row.count);
  }
}

bool has_gap(Term term) { return term == Term::span || term == Term::window; }

// Lists the ages and sets the reference, for the usual data: exact failures and survivors, all after the
// origin, with no counts or truncation. False for any other.
bool list_plain_ages(const LifeData& data, double origin, LogTimes& times) {
  if (data.has_counts()) return false;
  const auto failures = static_cast<std::size_t>(data.failures());
  Vector dead = column_for(failures), alive = column_for(data.size() - failures);
  double oldest = origin;
  for (std::size_t first = 0; first < data.size(); first += chunk_rows) {
    const std::size_t rows = std::min(chunk_rows, data.size() - first);
    double failed[chunk_rows], running[chunk_rows];
    std::size_t count = 0, inexact = 0;
    for (std::size_t i = 0; i < rows; ++i) {
      const Row row = data[first + i];
      if (!(row.lower > origin) || row.entry > -infinity || row.cutoff < infinity) return false;
      // Written to both lists and kept in one, because a branch on random events is often mispredicted.
      failed[count] = running[i - count] = row.lower - origin;
      count += row.failed();
      inexact += row.upper > row.lower;
      oldest = std::max(oldest, row.lower);
    }
    if (count + inexact != rows) return false;
    dead.insert(dead.end(), failed, failed + count);
    alive.insert(alive.end(), running, running + (rows - count));
  }
  times[Term::failure].x = std::move(dead);
  times[Term::survival].x = std::move(alive);
  times.reference = oldest - origin;
  return true;
}

// The same for any data.
void list_ages(const LifeData& data, double origin, LogTimes& times) {
  data.require_lives(origin);
  std::array<std::size_t, LogTimes::terms.size()> sizes{};
  double oldest = origin, last_window = origin;
  for_each_term(data, origin, [&](Term term, double time, double, double) {
    ++sizes[static_cast<std::size_t>(term)];
    double& latest = term == Term::window ? last_window : oldest;
    latest = std::max(latest, time);
  });
  if (oldest > origin || last_window > origin)
    times.reference = (oldest > origin ? oldest : last_window) - origin;

  for (Term term : LogTimes::terms) {
    const std::size_t size = sizes[static_cast<std::size_t>(term)];
    times[term].x = column_for(size);
    if (has_gap(term)) times[term].gap = column_for(size);
    if (data.has_counts() || term == Term::window) times[term].weight = column_for(size);
  }
  for_each_term(data, origin, [&](Term term, double time, double from, double weight) {
    TermList& list = times[term];
    list.x.push_back(time - origin);
    if (has_gap(term)) list.gap.push_back(log_gap(from, time, origin));
    if (data.has_counts() || term == Term::window) list.weight.push_back(weight);
  });
}

}  // namespace

LogTimes::LogTimes(const LifeData& data, double origin) : failures(data.failures()) {
  if (!list_plain_ages(data, origin, *this)) list_ages(data, origin, *this);

  CompensatedSum log_sum;
  const double log_reference = std::log(reference);
  const auto take_logs = simd::kernels().log_ratio;
  for (Term term : terms) {
    TermList& list = (*this)[term];
    constexpr std::size_t run = 64;  // Short enough for a plain sum.
    for (std::size_t from = 0; from < list.size(); from += run) {
      const std::size_t to = std::min(list.size(), from + run);
      take_logs(&list.x[from], reference, to - from, &list.x[from]);
      if (term != Term::failure && term != Term::hazard) continue;
      double part = 0;
      for (std::size_t i = from; i < to; ++i) part += list.weight_at(i) * (list.x[i] + log_reference);
      log_sum.add(part);
    }
  }
  constant = -log_sum.value();
}

std::size_t LogTimes::size() const {
  std::size_t total = 0;
  for (const TermList& list : lists) total += list.size();
  return total;
}

}  // namespace pywb::core
