#include "models/compositions/assembly.hpp"

#include <algorithm>
#include <cmath>

namespace pywb::core {
namespace {

// With more parts than this only the last is dropped, since every subset would be too many.
constexpr std::size_t max_parts_all_dropped = 4;
// A log tail below this counts as overflowed, which leaves room to add a thousand of them.
constexpr double least_tail = -1e304;

}  // namespace

void Assembly::sort(double* values) const {
  Composition::sort(values);
  for (std::size_t a = 0; a < parts().size(); ++a) {
    for (std::size_t b = a + 1; b < parts().size(); ++b) {
      if (parts()[a]->signature() != parts()[b]->signature() || !(values[first(b)] < values[first(a)]))
        continue;
      std::swap_ranges(values + first(a), values + first(a + 1), values + first(b));
      if (size() > first_own()) std::swap(values[first_own() + a], values[first_own() + b]);
    }
  }
}

std::vector<Contained> Assembly::without_each(CompositionPtr (*make)(Families)) const {
  const std::size_t count = parts().size();
  std::vector<Contained> all;
  for (std::size_t i = count > max_parts_all_dropped ? count - 1 : 0; i < count && count > 1; ++i) {
    if (i + 1 < count && parts()[i]->signature() == parts()[i + 1]->signature()) continue;
    Families rest = parts();
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
    std::vector<int> from;
    for (std::size_t k = 0, next = 0; k < size(); ++k) {
      const bool dropped = (k >= first(i) && k < first(i + 1)) || k == first_own() + i;
      from.push_back(dropped ? Contained::derived : static_cast<int>(next++));
    }
    all.push_back({make(std::move(rest)), Contained::fewer_parts, std::move(from), {}});
  }
  return all;
}

std::size_t Assembly::missing(const Contained& inner) const {
  std::size_t part = 0;
  while (inner.from[first(part)] >= 0) ++part;
  return part;
}

Vector Assembly::with_part(Vector values, std::size_t part, EmpiricalSummary summary,
                           const double* held) const {
  summary.breadth = 1;
  const Vector start = parts()[part]->starts(summary, held + first(part)).front();
  std::copy(start.begin(), start.end(), values.begin() + static_cast<std::ptrdiff_t>(first(part)));
  return values;
}

std::vector<std::vector<EmpiricalSummary>> successive_hazards(const EmpiricalSummary& summary,
                                                              std::size_t count) {
  std::vector<std::vector<EmpiricalSummary>> all;
  std::size_t last_cut = summary.points.size() + 1;
  for (double early : {0.6, 0.25, 0.8, 0.93}) {  // The share of failures before the last hazard begins.
    if (all.size() >= summary.breadth || (count == 1 && !all.empty()) || summary.cut(early) == last_cut)
      continue;
    last_cut = summary.cut(early);
    std::vector<EmpiricalSummary>& pieces = all.emplace_back();
    for (std::size_t j = 0, first = 0; j < count; ++j) {
      const std::size_t end =
          j + 1 == count ? summary.points.size() : summary.cut(early * double(j + 1) / double(count - 1));
      pieces.push_back(summary.hazard_part(first, end));
      first = end;
    }
  }
  return all;
}

std::vector<EmpiricalSummary> further_hazards(const EmpiricalSummary& summary) {
  const double top = summary.points.back().level, bottom = summary.points.front().level;
  std::vector<EmpiricalSummary> all{
      summary.with_levels([=](double level) { return bottom + 0.25 * (level - bottom); }),
      summary.with_levels([=](double level) { return top - 1 + 2 * (level - top); })};
  for (double early : {0.5, 0.8, 0.93, 1.0}) {
    all.push_back(
        summary.hazard_part(summary.cut(early), summary.points.size()).with_levels([](double level) {
          return level - 0.7;
        }));
  }
  return all;
}

// The largest tail is taken out first, since the rates would be lost in rounding beside it.
Share blend(const std::vector<Share>& shares, const Exprs& weights) {
  Exprs tails, relative, rates;
  Expr highest = -largest;
  for (const Share& share : shares) highest = max(highest, share.log_tail);
  highest = frozen(highest);
  for (const Share& share : shares) {
    tails.push_back(share.log_tail);
    relative.push_back(max(share.log_tail, -largest) - highest);
    rates.push_back(relative.back() + share.log_rate);
  }
  return {log_sum(tails, weights), log_sum(rates, weights) - log_sum(relative, weights)};
}

Share finite_share(const Side& side) {
  const Expr stand_in = least_tail * (2 - std::log(-least_tail) / frozen(side.log_cumulative));
  return {guard_less(side.log_tail, least_tail, stand_in, side.log_tail), side.log_rate};
}

Share overflowed(const Share& share) {
  return {guard_less(share.log_tail, least_tail, -infinity, share.log_tail), share.log_rate};
}

}  // namespace pywb::core
