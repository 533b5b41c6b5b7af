#include "fitting/competing_risks/likelihood.hpp"

#include <map>
#include <tuple>

#include "fitting/block_sums.hpp"
#include "fitting/competing_risks/window.hpp"
#include "numerics/errors.hpp"

namespace pywb {
namespace {

// A window can take a millisecond with many modes, and a row much less.
constexpr std::size_t rows_between_checks = 64;
// Inspections repeat few intervals. Beyond this many, they are not worth remembering.
constexpr std::size_t max_remembered = 4096;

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

// Adds the terms of `times`, summed over the chosen modes.
void CauseSums::add(const LogTimes& times, const simd::Modes& modes, int workers) {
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
    sums_[1 + size_ + place(i)] += fused_.mass(i);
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
  const auto local = [&](std::size_t i) { return i < count ? 2 * i + 1 : 2 * (i - count); };
  const auto rate = [&](std::size_t i) { return i < count ? 1 : -modes.shape[i - count]; };
  for (std::size_t i = 0; i < size; ++i) {
    result.score[i] = rate(i) * sums.gradient(local(i));
    for (std::size_t k = 0; k < size; ++k)
      result.information(i, k) = rate(i) * rate(k) * sums.information(local(i), local(k));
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

}  // namespace pywb
