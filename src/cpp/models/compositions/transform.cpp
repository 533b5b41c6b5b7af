#include "models/compositions/transform.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/roots.hpp"

namespace pywb::core {
namespace {

// A larger family is not also searched over each simpler base, since their number doubles with each level.
constexpr std::size_t max_lattice_size = 6;

}  // namespace

// Results: this family's level at the base's, and its derivative.
const Program& Transform::level_program() const {
  return forward_.get([&] {
    Recording recording;
    const Curves of_base = at_level(recording.column());
    const Side upper = apply(of_base, recording.settings(size() - first_own()).data()).upper;
    return Program({upper.log_cumulative, exp(upper.log_slope)}, Program::Output::each_point);
  });
}

void Transform::undo_levels(const double* own, const double* level, std::size_t n, double* out) const {
  const Program& closed = backward_.get([&] {
    Recording recording;
    const Expr column = recording.column();
    const std::optional<Expr> undone = undo(column, recording.settings(size() - first_own()).data());
    return Program(undone ? Exprs{*undone} : Exprs{}, Program::Output::each_point);
  });
  if (closed.size() > 0) return closed.map(own, {level}, n, {out});
  const Program& program = level_program();
  std::copy_n(level, n, out);
  solve_rising([&](const double* x, std::size_t count, double* value,
                   double* slope) { program.map(own, {x}, count, {value, slope}); },
               -infinity, infinity, level, n, out);
}

FamilyPtr Transform::base_levels(const double* values, const double* level, std::size_t n,
                                 double* out) const {
  undo_levels(values + first_own(), level, n, out);
  return parts()[0];
}

EmpiricalSummary Transform::base_sketch(const EmpiricalSummary& summary, const Vector& own) const {
  const std::size_t n = summary.points.size();
  Vector level, undone(n), slope(n);
  for (const EmpiricalSummary::Point& point : summary.points) level.push_back(point.level);
  undo_levels(own.data(), level.data(), n, undone.data());
  level_program().map(own.data(), {undone.data()}, n, {level.data(), slope.data()});
  EmpiricalSummary mapped = summary;
  mapped.points.clear();
  for (std::size_t i = 0; i < n; ++i) {
    const EmpiricalSummary::Point& point = summary.points[i];
    if (!std::isfinite(undone[i]) || !(slope[i] > 0 && slope[i] < infinity)) continue;
    mapped.points.push_back({point.t, undone[i], point.error / slope[i], point.failures});
  }
  return mapped.points.empty() ? summary : mapped;
}

Starts Transform::starts(const EmpiricalSummary& summary, const double* held) const {
  Starts distinct, all;
  for (Vector own : forms(summary)) {
    for (std::size_t k = 0; k < own.size(); ++k)
      own[k] = std::isnan(held[first_own() + k]) ? own[k] : held[first_own() + k];
    if (distinct.size() < summary.breadth &&
        std::find(distinct.begin(), distinct.end(), own) == distinct.end())
      distinct.push_back(own);
  }
  // A base that has parts needs every point to tell them apart.
  EmpiricalSummary shared = base().size() > 3 ? summary : summary.thinned();
  shared.breadth = summary.breadth / distinct.size();
  for (const Vector& own : distinct) {
    Starts inner = base().starts(base_sketch(shared, own), held);
    inner.resize(std::min(inner.size(), shared.breadth));
    for (Vector& start : inner) all.push_back(joined(std::move(start), own));
  }
  return all;
}

std::vector<Contained> Transform::simpler() const {
  std::vector<Contained> all;
  if (!neutral_.empty()) all.push_back(over_base(parts()[0], neutral_));
  if (!make_ || size() > max_lattice_size) return all;
  for (const Contained& inner : base().contained())
    all.push_back(inner.inside(make_(inner.family), size() - first_own()));
  return all;
}

Starts TwoPowers::forms(const EmpiricalSummary&) const {
  return {{0.3, 0.15}, {4, 0.15}, {0.05, 0.03}, {0.005, 0.04}, {1e3, 0.2}, {0.3, 0.003}, {0.1, 4}, {8, 8}};
}

std::vector<Contained> TwoPowers::simpler() const {
  std::vector<Contained> all = Transform::simpler();
  all.push_back(over_base(exponentiated(parts()[0]), {inherited, 1}));
  return all;
}

}  // namespace pywb::core
