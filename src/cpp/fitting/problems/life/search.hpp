// The global search for any family. The families that it contains are searched first: their maxima are
// starts, and the level that its own must reach.
#pragma once

#include <map>

#include "fitting/options.hpp"
#include "fitting/problems/life/multistart.hpp"

namespace pywb::core {

struct Outcome {
  std::unique_ptr<Multistart> multistart;
  double floor = -infinity;  // The highest regular maximum of a contained family, as a log-likelihood.
  FamilyPtr floor_family;
  Outcome* fewer_parts = nullptr;  // The best of those with one part less.

  // The log-likelihood of the highest regular maximum if that counts, and otherwise -infinity.
  double peak() const;
};

class Search {
 public:
  // `unit` is the unit of time of the parameters, in that of the data. `atoms` are in the data's.
  Search(const Family& family, const LifeData& data, const FitOptions& options, double unit, Vector atoms);

  // `held` and `start` are in the user's unit. The outcome lives as long as the search.
  // `looser` is an outcome of the same family with less held, whose maxima are starts too.
  Outcome& run(const FamilyPtr& family, const Vector& held, const Vector& start = {},
               const Outcome* looser = nullptr);

  double reference() const { return reference_; }
  const Frame& frame() const { return frame_; }

  // Null if the family cannot have produced the data.
  const Sample* sample_for(const Family& family);

 private:
  void set_shape_limits(const Sample& sample, bool life);
  Outcome* run_contained(const Contained& inner, const Vector& held);
  Starts poly_weibull_maxima(std::size_t modes) const;

  const LifeData& data_;
  const FitOptions& options_;
  double reference_;
  Vector atoms_;
  Frame frame_;
  std::map<std::pair<bool, bool>, std::optional<Sample>> samples_;
  std::map<std::string, Outcome> outcomes_;
};

}  // namespace pywb::core
