// Units that stand for all those sold, evenly spread over their ages now and their rates of usage.
#pragma once

#include "fitting/problems/warranty/likelihood.hpp"
#include "numerics/even_points.hpp"

namespace pywb::core {

// The ages now of so many units, in rising order. Without `with_claims` they are those that have none.
inline Vector even_ages(const Claims& claims, std::size_t count, bool with_claims) {
  std::vector<std::pair<double, double>> ages;
  double total = 0;
  for (std::size_t i = 0; i < claims.rows.size(); ++i) {
    const Row row = claims.rows[i];
    if (row.failed() && !with_claims) continue;
    ages.emplace_back(row.failed() ? std::fmax(claims.details.now[i], row.upper) : row.lower, row.count);
    total += row.count;
  }
  std::sort(ages.begin(), ages.end());
  Vector found;
  double reached = 0;
  for (const auto& [age, units] : ages) {
    reached += units;
    while (found.size() < count && even_coordinate(found.size(), count, 0) * total < reached)
      found.push_back(age);
  }
  return found;
}

// Evenly spread quantiles along an axis, or `otherwise` if there is no such distribution.
inline Vector even_values(const std::optional<Model>& model, std::size_t count, std::size_t axis,
                          double otherwise) {
  Vector shares(count), values(count, otherwise);
  for (std::size_t k = 0; k < count; ++k) shares[k] = even_coordinate(k, count, axis);
  if (model) model->evaluate(Function::ppf, shares.data(), count, values.data(), 1);
  return values;
}

}  // namespace pywb::core
