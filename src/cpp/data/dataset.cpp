#include "data/dataset.hpp"

#include <tuple>

namespace pywb::core {
namespace {

// A row's weight is the sum of an exponential one for each of its units, and the total is kept.
template <class Count>
Vector random_weights(std::size_t rows, double units, const Count& count, Random& random) {
  Vector weights(rows);
  double total = 0;
  for (std::size_t i = 0; i < rows; ++i) {
    weights[i] = count(i) > 0 ? random.gamma(count(i)) : 0;
    total += weights[i];
  }
  for (double& weight : weights) weight *= units / total;
  return weights;
}

auto fields(const Row& row) { return std::tuple(row.lower, row.upper, row.count, row.entry, row.cutoff); }

}  // namespace

Dataset reweighted(const Dataset& data, Random& random) {
  if (const Lives* lives = data.lives.get()) {
    const auto one = [](std::size_t) { return 1.0; };
    Vector weights = random_weights(lives->size(), double(lives->size()), one, random);
    return {nullptr, std::make_shared<Lives>(lives->with_weights(std::move(weights)))};
  }
  const LifeData& rows = *data.rows;
  const auto count = [&](std::size_t i) { return rows[i].count; };
  return {
      std::make_shared<LifeData>(rows.with_counts(random_weights(rows.size(), rows.units(), count, random)))};
}

bool have_same_lives(const Dataset& first, const Dataset& second) {
  if (first.lives || second.lives) return first.lives && second.lives && *first.lives == *second.lives;
  if (first.rows->size() != second.rows->size()) return false;
  for (std::size_t i = 0; i < first.rows->size(); ++i) {
    if (fields((*first.rows)[i]) != fields((*second.rows)[i])) return false;
  }
  return true;
}

}  // namespace pywb::core
