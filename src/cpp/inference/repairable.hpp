// Systems that are repaired and go on running: their mean cumulative function, and the power-law process.
#pragma once

#include "data/repair_gaps.hpp"
#include "inference/significance.hpp"

namespace pywb::core {

// One row of a log. Unless it is a repair, it is the end of the watch on its system.
struct LogEntry {
  std::size_t system;  // Counted from 0.
  double time;
  bool is_repair;
  double count, cost;
  double start;  // The age at which the watch on its system began. It may be watched in several windows.
};

struct MeanCumulative {
  Vector time, watched, mean, se, lower, upper;
  double unwatched = 0;  // The span of ages before the last repair at which no system was watched.
};

class Histories {
 public:
  // Throws DataError, with the row, for a log that contradicts itself.
  explicit Histories(std::vector<LogEntry> entries);

  std::size_t systems() const { return systems_; }
  double repairs() const;

  // How many systems have no row that ends their watch, which is then taken to end at their last repair.
  std::size_t unended() const;

  // With Lawless and Nadeau's variance, which assumes nothing about the process, and limits on the log scale.
  MeanCumulative mean_cumulative(bool of_costs, double level) const;

  // Rows on which a Weibull has the likelihood of the power-law process: one that enters late for each gap.
  LifeData gaps() const;

  // Repairs that share an age end one gap.
  RepairGaps spells() const;

  // The cost of each repair.
  Vector costs() const;

  // Whether the mean cumulative functions of some groups of systems differ at any age. `groups` numbers that
  // of each system from 0.
  TestResult compare(const std::vector<std::size_t>& groups, bool of_costs, const Batch& batch) const;

  // Laplace's test of a constant rate. The statistic is positive if repairs come ever faster.
  TestResult trend() const;

 private:
  struct Watch {
    std::size_t system;
    double start, end = not_a_number;
    bool has_end = false;
  };
  struct Entry : LogEntry {
    std::size_t watch;
  };

  // Returns the watch of each row.
  std::vector<std::size_t> find_watches(const std::vector<LogEntry>& entries);

  std::size_t systems_ = 0;
  std::vector<Entry> repairs_;  // In order of time.
  std::vector<Watch> watches_;  // In order of system and start.
};

}  // namespace pywb::core
