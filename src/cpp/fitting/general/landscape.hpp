// The log-likelihood of any family as the optimiser sees it.
#pragma once

#include "fitting/general/chart.hpp"
#include "fitting/general/sample.hpp"

namespace pywb::core {

// Where a climb ended.
struct Summit {
  Vector point;
  double value = -infinity;  // Without Sample::constant.
  End end = End::abandoned;
  Matrix information;
  bool cut_short = false;
};

void sort_highest_first(std::vector<Summit>& summits);

// The family's term for a row of this kind, summed with its derivatives in a chart's coordinates.
const Program& search_program(const Family& family, Kind kind);

// Fills in the metric and the reach, and clears the derivatives in the coordinates that the chart holds.
void measure(const Chart& chart, const Vector& point, double failures, Local& local);

class Landscape : public Surface {
 public:
  Landscape(const Chart& chart, const Rows& rows, double failures, int workers);

  void evaluate(const Vector& point, Local& local) override;
  bool hopeless(const Vector& point, const Local& local, int steps) const override;

  // Ends already found. A climb that comes near one is given up.
  const std::vector<Summit>* known = nullptr;

 private:
  void add(const Observations& rows, const double* settings);

  const Chart& chart_;
  const Rows& rows_;
  double failures_;
  int workers_;
  Vector sums_;
};

}  // namespace pywb::core
