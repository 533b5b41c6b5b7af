#include "fitting/problems/life/fixed_parameters.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>

#include "fitting/problems/life/likelihood.hpp"
#include "fitting/row_likelihood.hpp"
#include "numerics/dot.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// A parameter is redundant if those before it mimic its effect to this relative error.
constexpr double mimicry = 1e-9;

// Takes the projections on the others out of a column. True if next to nothing is left.
bool is_dependent(Vector& column, const std::vector<Vector>& others) {
  const double before = std::sqrt(dot(column, column));
  for (int pass = 0; pass < 2; ++pass) {
    for (const Vector& other : others) {
      const double share = dot(column, other);
      for (std::size_t k = 0; k < column.size(); ++k) column[k] -= share * other[k];
    }
  }
  const double after = std::sqrt(dot(column, column));
  for (double& value : column) value /= after;
  return after <= mimicry * before;
}

// Compositions can repeat a parameter, as a Weibull's scale is repeated by `Scaled`. That shows in the
// derivatives of log S at ordinary values, whatever the data.
std::vector<std::size_t> find_redundant(const FamilyPtr& family, const Vector& held) {
  const std::size_t n = family->size();
  Vector values = family->typical(0), imposed(n, not_a_number);
  for (std::size_t i = 0; i < n; ++i) {
    const Parameter& parameter = family->parameters()[i];
    if (std::isnan(held[i])) continue;
    const bool matters =
        parameter.role == Role::shape || (parameter.role == Role::form && parameter.dimension.is_none());
    imposed[i] = values[i] = matters ? held[i] : values[i];
  }
  Vector level(4 * n + 8), age(level.size());
  for (std::size_t k = 0; k < level.size(); ++k)
    level[k] = probing_level((double(k) + 0.5) / double(level.size()));
  const Model model(family, values);
  model.ages(level.data(), level.size(), age.data());
  Frame frame;
  frame.first_dead = model.support().lower + 0.1;
  frame.last_alive = model.support().upper - 0.1;
  const Parameterization parameterization(family, frame, imposed);
  const Vector settings = parameterization.settings(parameterization.point(values));
  std::vector<Vector> columns(n), basis;
  for (double t : age) {
    Vector sums(derivative_count(n));
    const double log_t = std::log(t);
    search_program(*family, Kind::after)
        .sum(settings.data(), {&t, &t, &log_t, &log_t}, nullptr, 1, sums.data());
    if (!std::isfinite(t) || !(sums[0] < 0 && sums[0] > -infinity)) continue;
    for (std::size_t i = 0; i < n; ++i) columns[i].push_back(sums[1 + i] / sums[0]);
  }
  std::vector<std::size_t> redundant;
  for (std::size_t i = 0; i < n && columns[i].size() > n; ++i) {
    if (parameterization.coordinates()[i].held ||
        !(dot(columns[i], columns[i]) > 0 && dot(columns[i], columns[i]) < infinity))
      continue;
    if (is_dependent(columns[i], basis)) {
      redundant.push_back(i);
    } else {
      basis.push_back(columns[i]);
    }
  }
  return redundant;
}

}  // namespace

void check_weights(const Family& family, const Vector& held) {
  double total = 0;
  bool open = false;
  for (std::size_t i = 0; i < held.size(); ++i) {
    const Parameter& parameter = family.parameters()[i];
    if (parameter.role != Role::weight) continue;
    if (std::isnan(held[i])) {
      open = true;
    } else {
      total += held[i];
    }
    const std::string stem = parameter.name.substr(0, parameter.name.rfind('['));
    if (i + 1 < held.size() && family.parameters()[i + 1].name.compare(0, stem.size(), stem) == 0) continue;
    if (open && total >= 1)
      throw std::invalid_argument("the fixed " + stem + " sum to " + exact_text(total) +
                                  ", which leaves nothing for the free ones.");
    if (!open && std::abs(total - 1) > 1e-6)
      throw std::invalid_argument("the fixed " + stem + " sum to " + exact_text(total) +
                                  ", but they must sum to 1.");
    total = 0;
    open = false;
  }
}

FixedParameters held_values(const FamilyPtr& family, const FitOptions& options) {
  FixedParameters fixed_parameters{fixed_values(*family, options), {}};
  check_weights(*family, fixed_parameters.values);
  const Vector given = options.start.empty() ? family->typical(0) : options.start;
  for (std::size_t i = 0; i < family->size(); ++i) {
    const Role role = family->parameters()[i].role;
    if (!std::isnan(fixed_parameters.values[i]) || (role != Role::known && role != Role::redundant)) continue;
    fixed_parameters.values[i] = role == Role::known ? given[i] : 1;
    if (role == Role::redundant) fixed_parameters.redundant.push_back(i);
  }
  if (family->structure().parts.empty()) return fixed_parameters;
  for (std::size_t i : find_redundant(family, fixed_parameters.values)) {
    fixed_parameters.values[i] = given[i];
    fixed_parameters.redundant.push_back(i);
  }
  return fixed_parameters;
}

}  // namespace pywb::core
