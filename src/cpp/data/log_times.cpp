#include "data/log_times.hpp"

#include <algorithm>

#include "numerics/errors.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb {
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

}  // namespace

LogTimes::LogTimes(const LifeData& data, double origin) : failures(data.failures()) {
  data.require_lives(origin);
  std::array<std::size_t, terms.size()> sizes{};
  double oldest = origin, last_window = origin;
  for_each_term(data, origin, [&](Term term, double time, double, double) {
    ++sizes[static_cast<std::size_t>(term)];
    double& latest = term == Term::window ? last_window : oldest;
    latest = std::max(latest, time);
  });
  if (oldest > origin || last_window > origin) reference = (oldest > origin ? oldest : last_window) - origin;

  for (Term term : terms) {
    const std::size_t size = sizes[static_cast<std::size_t>(term)];
    (*this)[term].x.reserve(size);
    if (has_gap(term)) (*this)[term].gap.reserve(size);
    if (data.has_counts() || term == Term::window) (*this)[term].weight.reserve(size);
  }
  for_each_term(data, origin, [&](Term term, double time, double from, double weight) {
    TermList& list = (*this)[term];
    list.x.push_back(time - origin);
    if (has_gap(term)) list.gap.push_back(log_gap(from, time, origin));
    if (data.has_counts() || term == Term::window) list.weight.push_back(weight);
  });
  for (TermList& list : lists)
    simd::kernels().log_ratio(list.x.data(), reference, list.size(), list.x.data());

  CompensatedSum log_sum;
  const double log_reference = std::log(reference);
  for (Term term : {Term::failure, Term::hazard}) {
    const TermList& list = (*this)[term];
    constexpr std::size_t run = 64;  // Short enough for a plain sum.
    for (std::size_t from = 0; from < list.size(); from += run) {
      double part = 0;
      for (std::size_t i = from; i < std::min(list.size(), from + run); ++i) {
        part += list.weight_at(i) * (list.x[i] + log_reference);
      }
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

}  // namespace pywb
