// The figures of a summary for every group of a fleet: B-lives, reliabilities and failures to come, each with
// its limits and with whatever qualifies it.
#pragma once

#include "inference/groups.hpp"
#include "inference/pooling/population.hpp"

namespace pywb::core {

struct TableRequest {
  Vector shares, ages, ahead;
  double level = 0.95;
  LimitSide side = LimitSide::both;
  std::optional<LimitMethod> method{};  // By default each group has its usual one.
  std::optional<double> given{};  // The age that the units of the B-lives and reliabilities have reached.
  double warranty = infinity;
  std::optional<double> wear_out{};
  double known_shape =
      not_a_number;  // If the model is a Weibull of this shape, a group with no failures has Weibayes limits.
  std::optional<Population> population{};  // With one, the groups are pooled and the model is not used.
  std::uint64_t seed = 0;
  bool names_rows = true;  // Whether a note on an impossible row gives its number.
};

// Throws std::invalid_argument for a bad one.
void check_table_request(const TableRequest& request);

// Every group has one for each question, and a second where an assumption would change the limits.
struct GroupRow {
  std::size_t group;
  std::size_t question;  // Its place among the shares, the ages and the times ahead, end to end.
  double estimate = not_a_number, lower = not_a_number, upper = not_a_number;
  LimitSide side = LimitSide::both;
  std::string method{};  // Empty if it has no limits.
  std::string technique{}, assumes{};
  Remarks notes{};  // Its own, and then the cautions on its group.
};

// `present` has the age now of each row's units, or NaN if they are not in service. If it is null, every
// suspension is. A group that has no answer has the reason in its notes, and the others are not affected.
std::vector<GroupRow> group_table(const Fitter& fitter, const LifeData& data, const double* present,
                                  const Grouping& grouping, const TableRequest& request, int workers);

}  // namespace pywb::core
