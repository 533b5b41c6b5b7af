// Confidence limits on any quantity that depends on several lives.
//
// Passing each part's draws through a system adds up the parts' biases. So the limits follow the profile of
// the joint likelihood, with the same small-sample correction as one fit has. Only a posterior calls for
// draws.
#pragma once

#include <string>
#include <vector>

#include "inference/intervals.hpp"
#include "inference/several/moving_lives.hpp"

namespace pywb::core {

// Each step along a profile costs the cube of the number of parameters. With more than the first of these the
// usual method is Wald's, and with more than the second a profile is refused.
constexpr std::size_t most_usually_profiled = 120, most_profiled = 600;

class JointQuantity {
 public:
  explicit JointQuantity(std::vector<Part> lives) : parts(std::move(lives)) {}
  virtual ~JointQuantity() = default;

  // At one of the request's points, for these lives of the parts.
  virtual double value(const std::vector<Model>& lives, const LimitRequest& request) const = 0;
  // The same on a scale with no bounds, and the way back from that, which may fall.
  virtual Curvature scaled(MovingLives& lives, const LimitRequest& request, Order wanted) const = 0;
  virtual double natural(double scaled) const = 0;
  // Whether a longer life of this part makes it greater.
  virtual bool rises_with(std::size_t /*part*/) const { return true; }
  // Whether its derivatives are only differences.
  virtual bool is_rough() const { return false; }
  // Whether no data could change its value at the request's point.
  virtual bool is_certain(const LimitRequest&) const { return false; }

  const std::vector<Part> parts;
};

bool has_posterior(const std::vector<Part>& parts);
// The best method for these parts.
LimitMethod usual_method(const std::vector<Part>& parts);

// If any part rests on a posterior the limits are credible, whatever the request's method, and the value is
// the median. Throws std::invalid_argument for the bootstrap, and for a profile that cannot be had.
Intervals joint_intervals(const JointQuantity& quantity, const LimitRequest& request,
                          const Batcher& batcher = {});

}  // namespace pywb::core
