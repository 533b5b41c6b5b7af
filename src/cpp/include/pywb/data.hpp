// Lifetime data.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace pywb {

// Optional columns. Each is empty, or has a value for every row.
struct Columns {
  std::vector<double> count{};      // Units on the row.
  std::vector<double> entry{};      // Left truncation.
  std::vector<double> cutoff{};     // Right truncation.
  std::vector<std::string> mode{};  // A failure's cause: "a+b" for one of those, and "" if unknown.
};

// The columns are copied. An impossible value throws DataError, with its row.
class LifeData {
 public:
  // `event` is true for a failure and false for a unit still running. If it is empty, all failed.
  explicit LifeData(const std::vector<double>& time, const std::vector<bool>& event = {},
                    const Columns& columns = {});

  // Failures in (lower, upper]. Equal ends are an exact time, and an infinite `upper` a unit still running.
  static LifeData from_intervals(const std::vector<double>& lower, const std::vector<double>& upper,
                                 const Columns& columns = {});

  std::size_t size() const;  // Rows.
  double n() const;          // Units.
  double n_failures() const;

  // The causes of the failures, sorted. That is the order of the modes of a "competing-risks" fit.
  const std::vector<std::string>& labels() const;

 private:
  friend struct Access;
  struct State;
  template <class Made>
  explicit LifeData(std::shared_ptr<Made> state) : state_(std::move(state)) {}
  std::shared_ptr<const State> state_;
};

}  // namespace pywb
