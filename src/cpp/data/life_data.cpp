#include "data/life_data.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "data/column_memory.hpp"
#include "data/log_times.hpp"
#include "numerics/dialect.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// Whole numbers are exact in a double up to here.
constexpr double max_count = 0x1p53;

Vector copy_of(const double* column, std::size_t rows) {
  if (!column) return {};
  Vector copy = column_for(rows);
  copy.assign(column, column + rows);
  return copy;
}

// Sets each flag that is not 0 to 1, eight at a time, and counts them.
std::size_t tidy_and_count(std::vector<std::uint8_t>& flags) {
  constexpr std::uint64_t ones = 0x0101010101010101u, low_bits = 0x7f * ones;
  std::uint8_t* const bytes = flags.data();
  std::size_t count = 0, i = 0;
  for (const std::size_t whole = flags.size() / 8 * 8; i < whole; i += 8) {
    std::uint64_t word;
    std::memcpy(&word, bytes + i, 8);
    word = ((word | ((word & low_bits) + low_bits)) >> 7) & ones;
    std::memcpy(bytes + i, &word, 8);
    count += std::size_t(word * ones >> 56);
  }
  for (; i < flags.size(); ++i) {
    bytes[i] = bytes[i] != 0;
    count += bytes[i];
  }
  return count;
}

[[noreturn]] void refuse(std::size_t row, const char* column, double value, const std::string& rule) {
  throw DataError(row, column + (" is " + exact_text(value)) + ", but " + rule);
}

void check_extras(std::size_t i, const Row& row) {
  if (!(row.count >= 0 && row.count <= max_count && row.count == std::floor(row.count))) {
    refuse(i, "count", row.count, "it must be a whole number of units, from 0 to 2^53.");
  }
  if (!(row.entry < infinity)) {
    refuse(i, "entry", row.entry,
           "it must be the age at which observation began. Use 0 for a unit seen from new.");
  }
  if (!(row.cutoff > row.entry)) {
    refuse(i, "cutoff", row.cutoff, "it must be a time after entry. Use inf for a unit with no cutoff.");
  }
  // A left-censored unit that entered late failed between its entry and its upper bound.
  const bool left_censored = row.failed() && !row.exact() && row.lower <= 0;
  if (left_censored ? row.entry >= row.upper : row.entry > row.lower) {
    refuse(i, "entry", row.entry,
           "a unit must enter before its time, which is " +
               exact_text(left_censored ? row.upper : row.lower) + ". Both are ages of the unit, not dates.");
  }
  if (row.failed() ? row.upper > row.cutoff : row.lower >= row.cutoff) {
    refuse(i, "cutoff", row.cutoff,
           "a unit is seen only if it fails by its cutoff, and this one's time is " +
               exact_text(row.failed() ? row.upper : row.lower) + ". Use inf for a unit with no cutoff.");
  }
}

}  // namespace

struct LifeData::Prepared {
  Lazy<LogTimes> log_times;
  Lazy<double> greatest_age;
};

void LifeData::complete(const ExtraColumns& extra) {
  if (size() == 0) throw DataError("the data have no rows.");
  count_ = copy_of(extra.count, size());
  entry_ = copy_of(extra.entry, size());
  cutoff_ = copy_of(extra.cutoff, size());
  recount();
  if (!extra.count && !extra.entry && !extra.cutoff) return;
  for (std::size_t i = 0; i < size(); ++i) check_extras(i, (*this)[i]);
}

LifeData LifeData::from_times(const double* time, const std::uint8_t* failed, std::size_t rows,
                              const ExtraColumns& extra) {
  LifeData data;
  data.lower_ = column_for(rows);
  for (std::size_t first = 0; first < rows; first += chunk_rows) {
    const std::size_t count = std::min(chunk_rows, rows - first);
    data.lower_.insert(data.lower_.end(), time + first, time + first + count);
    const std::size_t finite = simd::kernels().run_between(&data.lower_[first], count, -infinity, infinity);
    if (finite == count) continue;
    refuse(first + finite, "time", data.lower_[first + finite],
           "it must be a finite number. For a unit that is still running, give its age and mark it as a "
           "suspension.");
  }
  if (failed) {
    data.failed_.assign(failed, failed + rows);
  } else {
    data.failed_.assign(rows, 1);
  }
  data.complete(extra);
  return data;
}

LifeData LifeData::from_intervals(const double* lower, const double* upper, std::size_t rows,
                                  const ExtraColumns& extra) {
  Vector from = copy_of(lower, rows), to = copy_of(upper, rows);
  bool is_plain = true;
  for (std::size_t i = 0; i < rows; ++i) {
    if (!(from[i] < infinity)) {
      refuse(i, "lower", from[i],
             "it must be a time. Use 0 or -inf for a unit that had failed when first seen.");
    }
    if (!(to[i] > -infinity)) {
      refuse(i, "upper", to[i], "it must be a time. Use inf for a unit that is still running.");
    }
    if (from[i] > to[i]) {
      refuse(i, "lower", from[i],
             "it cannot exceed upper, which is " + exact_text(to[i]) + ". Are they swapped?");
    }
    is_plain &= from[i] > -infinity && (from[i] == to[i] || to[i] == infinity);
  }
  LifeData data;
  data.lower_ = std::move(from);
  if (is_plain) {
    data.failed_.resize(rows);
    for (std::size_t i = 0; i < rows; ++i) data.failed_[i] = to[i] < infinity;
    to = Vector();
  }
  data.upper_ = std::move(to);
  data.complete(extra);
  return data;
}

void LifeData::recount() {
  prepared_ = std::make_shared<Prepared>();
  units_ = double(size());
  failures_ = double(tidy_and_count(failed_));
  if (count_.empty() && !failed_.empty()) return;
  double units = 0, failures = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const double count = count_.empty() ? 1 : count_[i];
    units += count;
    failures += upper(i) < infinity ? count : 0;
  }
  units_ = units;
  failures_ = failures;
}

LifeData LifeData::with_counts(Vector counts) const {
  LifeData data = *this;
  data.count_ = std::move(counts);
  data.recount();
  return data;
}

LifeData LifeData::with_causes(std::vector<std::uint64_t> candidates, std::size_t count,
                               std::shared_ptr<const CauseLabels> labels) const {
  if (candidates.size() != size()) throw DataError("the causes and the times differ in length.");
  constexpr std::size_t bits = 64;
  if (count > bits)
    throw DataError("there are " + std::to_string(count) + " causes, but there can be only 64.");
  for (std::size_t i = 0; i < size() && count < bits; ++i) {
    if (candidates[i] >> count)
      throw DataError(i, "it names a cause beyond the " + std::to_string(count) + " that there are.");
  }
  LifeData data = *this;
  data.candidates_ = std::move(candidates);
  data.causes_ = count;
  data.labels_ = std::move(labels);
  return data;
}

LifeData LifeData::subset(const std::size_t* rows, std::size_t count) const {
  const auto pick = [&](const auto& column, auto& picked) {
    if (column.empty()) return;
    picked.resize(count);
    for (std::size_t i = 0; i < count; ++i) picked[i] = column[rows[i]];
  };
  LifeData data;
  pick(lower_, data.lower_);
  pick(upper_, data.upper_);
  pick(failed_, data.failed_);
  pick(count_, data.count_);
  pick(entry_, data.entry_);
  pick(cutoff_, data.cutoff_);
  pick(candidates_, data.candidates_);
  data.causes_ = causes_;
  data.labels_ = labels_;
  data.recount();
  return data;
}

double LifeData::greatest_age() const {
  return prepared_->greatest_age.get([&] {
    double oldest = -infinity;
    for (std::size_t i = 0; i < size(); ++i) {
      const Row row = (*this)[i];
      if (row.count > 0) oldest = std::max(oldest, row.failed() ? row.upper : row.lower);
    }
    return oldest;
  });
}

void LifeData::require_lives(double start, bool instant) const {
  const char* const negative = "a life is positive. If the values are not lives, try \"log-weibull\".";
  for (std::size_t i = 0; i < size(); ++i) {
    if (lower_[i] > start && (entry_.empty() || entry_[i] >= 0)) continue;
    const Row row = (*this)[i];
    const char* const name = row.exact() || !row.failed() ? "time" : nullptr;
    if (start != 0) {
      if (row.upper > start || row.count == 0) continue;
      refuse(i, name ? name : "upper", row.upper,
             "no unit can fail until after loc, which is " + exact_text(start) + ". Lower loc.");
    }
    if (row.lower < 0 && row.lower > -infinity) refuse(i, name ? name : "lower", row.lower, negative);
    if (row.upper < 0) refuse(i, "upper", row.upper, negative);
    if (row.entry < 0 && row.entry > -infinity) {
      refuse(i, "entry", row.entry, "an age cannot be negative. Use 0 for a unit seen from new.");
    }
    if (row.upper == 0 && row.count > 0 && !instant) {
      refuse(
          i, name ? name : "upper", 0,
          "a life is positive. If the unit was dead on arrival, or the zero is a true value such as a calm "
          "wind, use " +
              option_for_model("zero-inflated-weibull") +
              ". If it had failed by a first inspection at 5, say, write \"<5\" in a file" +
              in_dialect(", or give that interval to LifeData.from_intervals.", "."));
    }
  }
}

const LogTimes& LifeData::log_times() const {
  return prepared_->log_times.get([&] { return LogTimes(*this, 0); });
}

}  // namespace pywb::core
