#include "fitting/problems/causes/likelihood.hpp"

#include <map>
#include <tuple>

#include "fitting/block_sums.hpp"
#include "fitting/problems/causes/window.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A window can take a millisecond with many modes, and a row much less.
constexpr std::size_t rows_between_checks = 64;
// Inspections repeat few intervals. Beyond this many, they are not worth remembering.
constexpr std::size_t max_remembered = 4096;
// With many modes, the kernel takes as long to set up as this many failures take one at a time.
constexpr std::size_t few_rows = 16;

PolyModes modes_for(const Model& model, std::size_t causes) {
  if (!is_poly_weibull(model.family()))
    throw std::invalid_argument("causes need a PolyWeibull, not a " + model.family().name() + ".");
  const PolyModes modes(model);
  if (causes != 0 && causes != modes.size) {
    throw std::invalid_argument("the data have " + std::to_string(causes) + " causes, but the model has " +
                                std::to_string(modes.size) + " modes.");
  }
  return modes;
}

Vector levels_at(const PolyModes& modes, double reference) {
  Vector level(modes.size);
  for (std::size_t j = 0; j < modes.size; ++j)
    level[j] = modes.shape[j] * log_ratio(reference, modes.scale[j]);
  return level;
}

void hazard_shares(const simd::Modes& modes, Causes candidates, double x, Vector& shares) {
  double top = -infinity, total = 0;
  for (std::size_t j = 0; j < modes.size; ++j) {
    shares[j] = candidates & only(j) ? modes.shape[j] * x + modes.level[j] : -infinity;
    top = std::max(top, shares[j]);
  }
  for (std::size_t j = 0; j < modes.size; ++j)
    total += shares[j] = candidates & only(j) ? modes.shape[j] * std::exp(shares[j] - top) : 0;
  for (double& share : shares) share /= total;
}

// Calls take(row, shares) for each failure.
template <class Take>
void for_each_failure(const PolyModes& model, const LifeData& data, const Take& take) {
  const Causes all = all_causes(model.size);
  const double reference = data.log_times().reference;
  const Vector level = levels_at(model, reference);
  const simd::Modes modes{model.shape, level.data(), model.size};
  WindowIntegral integral(modes);
  std::map<std::tuple<Causes, double, double>, Vector> remembered;
  Vector shares(modes.size);
  for (std::size_t i = 0, windows = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (!row.failed()) continue;
    const Causes candidates = candidates_of(data, i, all);
    const double from = std::max(row.lower, row.entry);
    if (is_single(candidates)) {
      for (std::size_t j = 0; j < modes.size; ++j) shares[j] = candidates == only(j);
    } else if (row.exact()) {
      hazard_shares(modes, candidates, log_ratio(row.upper, reference), shares);
    } else if (const auto seen = remembered.find({candidates, from, row.upper}); seen != remembered.end()) {
      shares = seen->second;
    } else {
      if (++windows % rows_between_checks == 0) check_interrupt();
      integral.shares(window_between(from, row.upper, reference, candidates, 1), shares.data());
      if (remembered.size() < max_remembered) remembered[{candidates, from, row.upper}] = shares;
    }
    take(i, shares);
  }
}

}  // namespace

// Adds log(t h(t)) of the chosen modes.
void CauseSums::add_hazard(double x, double weight, const simd::Modes& modes) {
  const auto u = [&](std::size_t j) { return modes.shape[j] * x + modes.level[j]; };
  double top = -infinity, total = 0;
  slope_.assign(size_, 0);
  for (std::size_t j : chosen_) top = std::max(top, u(j));
  for (std::size_t j : chosen_) total += slope_[2 * j] = modes.shape[j] * std::exp(u(j) - top);
  sums_[0] += weight * (top + std::log(total));
  for (std::size_t j : chosen_) {
    const std::size_t a = 2 * j;
    const double share = slope_[a] /= total;
    slope_[a + 1] = share * (1 + u(j));
    const double by_level = weight * share, by_shape = weight * slope_[a + 1];
    double *const level_row = &sums_[1 + (2 + a) * size_], *const shape_row = level_row + size_;
    sums_[1 + a] += by_level;
    sums_[2 + a] += by_shape;
    for (std::size_t b = 0; b <= a; ++b) {
      level_row[b] += by_level * slope_[b];
      shape_row[b] += by_shape * slope_[b];
    }
    level_row[a] -= by_level;
    shape_row[a] -= by_shape;
    shape_row[a + 1] += by_shape * slope_[a + 1] - by_level * u(j) * (2 + u(j));
  }
}

// Adds the terms of `times`, summed over the chosen modes.
void CauseSums::add(const LogTimes& times, const simd::Modes& modes, int workers) {
  const TermList& hazards = times[simd::Term::hazard];
  const bool only_hazards = hazards.size() == times.size();
  if (only_hazards && hazards.size() <= few_rows && chosen_.size() > simd::unrolled_modes) {
    for (std::size_t i = 0; i < hazards.size(); ++i) add_hazard(hazards.x[i], hazards.weight_at(i), modes);
    return;
  }
  shape_.clear();
  level_.clear();
  for (std::size_t j : chosen_) {
    shape_.push_back(modes.shape[j]);
    level_.push_back(modes.level[j]);
  }
  fused_.evaluate(times, {shape_.data(), level_.data(), chosen_.size()}, workers);
  sums_[0] += fused_.value();
  const auto place = [&](std::size_t i) { return 2 * chosen_[i / 2] + i % 2; };
  for (std::size_t i = 0; i < 2 * chosen_.size(); ++i) {
    sums_[1 + place(i)] += fused_.gradient(i);
    if (!only_hazards) sums_[1 + size_ + place(i)] += fused_.mass(i);
    for (std::size_t k = 0; k <= i; ++k)
      sums_[1 + (2 + place(i)) * size_ + place(k)] += fused_.information(i, k);
  }
}

void CauseSums::evaluate(const CauseTerms& terms, Causes part, const simd::Modes& modes, int workers) {
  size_ = 2 * modes.size;
  sums_.assign(1 + (2 + size_) * size_, 0);
  for (std::size_t j = 0; j < modes.size; ++j) {
    chosen_.assign(1, j);
    add(terms.exposure, modes, workers);
  }
  const std::vector<std::size_t> causes = members(part);
  for (const CauseTerms::Group& group : terms.groups) {
    if (!(group.candidates & part) || group.times.size() == 0) continue;
    chosen_.clear();
    for (std::size_t j = 0; j < modes.size; ++j) {
      if (group.candidates & only(causes[j])) chosen_.push_back(j);
    }
    add(group.times, modes, workers);
  }
  sum_in_blocks(terms.windows.size(), sums_.size(), workers, sums_.data(),
                [&](std::size_t first, std::size_t count, double* sums) {
                  WindowIntegral integral(modes);
                  for (std::size_t i = first; i < first + count; ++i) {
                    if ((i + 1) % rows_between_checks == 0) check_interrupt();
                    integral.add(terms.windows[i], {sums, sums + 1, sums + 1 + 2 * size_, sums + 1 + size_});
                  }
                });
}

// Relative changes p in the shape and q in the scale are e = p and a = -shape (1 + p) log(1 + q).
Derivatives relative_cause_derivatives(const PolyModes& modes, const CauseTerms& terms, int workers) {
  const std::size_t count = modes.size, size = 2 * count;
  const Vector level = levels_at(modes, terms.exposure.reference);
  CauseSums sums;
  sums.evaluate(terms, terms.all, {modes.shape, level.data(), count}, workers);
  if (!std::isfinite(sums.value()))
    return {-infinity, Vector(size, not_a_number), Matrix(size, not_a_number)};

  Derivatives result{sums.value() + terms.exposure.constant, Vector(size), Matrix(size)};
  const auto evaluation = [&](std::size_t i) { return i < count ? 2 * i + 1 : 2 * (i - count); };
  const auto rate = [&](std::size_t i) { return i < count ? 1 : -modes.shape[i - count]; };
  for (std::size_t i = 0; i < size; ++i) {
    result.score[i] = rate(i) * sums.gradient(evaluation(i));
    for (std::size_t k = 0; k < size; ++k)
      result.information(i, k) = rate(i) * rate(k) * sums.information(evaluation(i), evaluation(k));
  }
  for (std::size_t j = 0, k = count; j < count; ++j, ++k) {
    result.information(k, j) = result.information(j, k) -= result.score[k];
    result.information(k, k) += result.score[k];
  }
  return result;
}

Derivatives cause_derivatives(const Model& poly_weibull, const CauseTerms& terms, int workers) {
  Derivatives result =
      relative_cause_derivatives(modes_for(poly_weibull, terms.evidence.size()), terms, workers);
  const Vector& values = poly_weibull.values();
  for (std::size_t i = 0; i < values.size(); ++i) {
    result.score[i] /= values[i];
    for (std::size_t k = 0; k <= i; ++k)
      result.information(k, i) = result.information(i, k) = result.information(i, k) / values[i] / values[k];
  }
  return result;
}

Derivatives cause_derivatives(const Model& poly_weibull, const LifeData& labelled, int workers) {
  return cause_derivatives(poly_weibull,
                           CauseTerms(labelled, modes_for(poly_weibull, labelled.causes()).size), workers);
}

Vector cause_probability(const Model& poly_weibull, const LifeData& data) {
  const PolyModes modes = modes_for(poly_weibull, data.causes());
  Vector all(data.size() * modes.size, not_a_number);
  for_each_failure(modes, data, [&](std::size_t row, const Vector& shares) {
    std::copy(shares.begin(), shares.end(), &all[row * modes.size]);
  });
  return all;
}

Vector failures_by_cause(const Model& poly_weibull, const LifeData& data) {
  const PolyModes modes = modes_for(poly_weibull, data.causes());
  Vector failures(modes.size);
  for_each_failure(modes, data, [&](std::size_t row, const Vector& shares) {
    const double count = data[row].count;
    for (std::size_t j = 0; j < modes.size && count > 0; ++j) failures[j] += count * shares[j];
  });
  return failures;
}

}  // namespace pywb::core
