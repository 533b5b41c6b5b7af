#include "inference/several/system.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "inference/prediction/matched_draws.hpp"
#include "inference/several/joint_draws.hpp"
#include "inference/several/joint_notes.hpp"
#include "models/properties/moments.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

double from_level(double level) { return std::exp(-std::exp(level)); }

// A quantile, a reliability or the mean of the one part.
class OfLife : public JointQuantity {
 public:
  OfLife(const Part& system, Quantity quantity) : JointQuantity({system}), quantity_(quantity) {}

  double value(const std::vector<Model>& lives, const LimitRequest& request) const override {
    return quantity_->values(lives[0], request.points, request.given)[0];
  }

  Curvature scaled(MovingLives& lives, const LimitRequest& request, Order wanted) const override {
    const double point = request.points[0], given = std::max(request.given.value_or(0), 0.0);
    if (quantity_ == Quantity::mean) return lives.log_mean(parts[0], given, wanted);
    Curvature reached = without_age(lives.cumulative_hazard(parts[0], std::log(given), wanted));
    if (quantity_ == Quantity::reliability) {
      Curvature further = without_age(lives.cumulative_hazard(parts[0], std::log(point), wanted));
      add(further, -1, reached);
      take_log(further);
      return further;
    }
    reached.value -= std::log1p(-point);
    Curvature age = lives.log_age(parts[0], reached, last_log_age_, wanted);
    if (given == 0 || !std::isfinite(age.value)) return age;
    const double whole = std::exp(age.value);
    chain(age, whole - given, whole, whole);
    take_log(age);
    return age;
  }

  double natural(double scaled) const override {
    return quantity_ == Quantity::reliability ? from_level(scaled) : std::exp(scaled);
  }

  bool is_certain(const LimitRequest& request) const override {
    const bool is_last = quantity_ == Quantity::quantile && request.points[0] == 1;
    return is_last || quantity_->is_certain(parts[0].life, request.points[0], request.given);
  }

 private:
  Quantity quantity_;
  mutable double last_log_age_ = 0;  // The next search starts there.
};

class Availability : public JointQuantity {
 public:
  Availability(const Part& system, Vector repair_times)
      : JointQuantity(system.inside), diagram_(*system.diagram), repair_times_(std::move(repair_times)) {}

  double value(const std::vector<Model>& lives, const LimitRequest&) const override {
    std::vector<Chances> chances;
    for (std::size_t i = 0; i < lives.size(); ++i)
      chances.push_back(shares(std::log(moment(lives[i], 1)), i));
    return diagram_.at(chances).whole.working;
  }

  Curvature scaled(MovingLives& lives, const LimitRequest&, Order wanted) const override {
    std::vector<Failing> all;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      Curvature own = lives.log_mean(parts[i], 0, wanted);
      const auto [down, up] = shares(own.value, i);
      chain(own, down, -down * up, down * up * (up - down));
      all.push_back({std::move(own), up});
    }
    return level_of(through(diagram_, all));
  }

  double natural(double scaled) const override { return from_level(scaled); }

 private:
  // Those of the time that a unit of the part is under repair, and working.
  Chances shares(double log_mean, std::size_t part) const {
    const double odds = std::exp(log_mean - std::log(repair_times_[part]));
    return {1 / (1 + odds), 1 / (1 + 1 / odds)};
  }

  const Diagram& diagram_;
  Vector repair_times_;
};

// If every unit has this chance.
Chances with_alike_parts(const Part& part, Chances each) {
  if (!part.diagram) return each;
  std::vector<Chances> inside;
  for (const Part& one : part.inside) inside.push_back(with_alike_parts(one, each));
  return part.diagram->at(inside).whole;
}

// The share of such units that has failed when this share of the systems has.
double share_of_units(const Part& system, double share) {
  if (!(share > 0 && share < 1)) return share;
  // The log odds are halved down to rounding error.
  constexpr int halvings = 64;
  double low = -700, high = 40;
  const auto chances_at = [](double odds) {
    return Chances{1 / (1 + std::exp(-odds)), 1 / (1 + std::exp(odds))};
  };
  for (int k = 0; k < halvings; ++k) {
    const double middle = (low + high) / 2;
    if (with_alike_parts(system, chances_at(middle)).failed < share) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return chances_at(high).failed;
}

// If all the units have one fitted life, the system's limits follow from that life's own, which may be exact.
std::optional<Intervals> from_its_one_life(const Part& system, const LimitRequest& request,
                                           const Batcher& batcher) {
  const std::vector<const Part*> leaves = leaves_of(system.inside);
  const Part& first = *leaves[0];
  const bool is_one =
      std::all_of(leaves.begin(), leaves.end(), [&](const Part* leaf) { return leaf->has_same_life(first); });
  if (!is_one || !first.source || !first.source->fitted || !first.source->fitted->has_rows ||
      request.quantity == Quantity::mean || request.given || !request.each_given.empty() ||
      request.method == LimitMethod::bootstrap || !std::isnan(request.required))
    return {};
  LimitRequest own = request;
  own.condition = first.condition;
  if (request.quantity == Quantity::quantile) {
    for (double& share : own.points) share = share_of_units(system, share);
    own.subject =
        request.points.size() == 1 ? request.quantity->name(request.points[0]) : "the system's life";
  }
  Intervals found = confidence_intervals(*first.source->fitted, own, {}, batcher);
  for (Vector* column : {&found.value, &found.lower, &found.upper}) {
    for (double& working : *column) {
      if (request.quantity == Quantity::reliability)
        working = with_alike_parts(system, {1 - working, working}).working;
    }
  }
  return found;
}

double variance_of(const Vector& values) {
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / double(values.size());
  double sum = 0;
  for (double value : values) sum += (value - mean) * (value - mean);
  return sum / double(values.size());
}

// For each part, the changes in its chance of failure along independent directions of equal likelihood.
std::vector<Vector> errors_of(const Part& system, double age) {
  std::vector<Vector> errors;
  if (has_posterior(system.inside)) {
    for (const std::vector<Model>& draws : joint_draws(system.inside, 0)) {
      Vector& own = errors.emplace_back();
      for (const Model& draw : draws) own.push_back(draw(Function::cdf, age));
      const double mean = std::accumulate(own.begin(), own.end(), 0.0) / double(own.size());
      const bool is_known = variance_of(own) < epsilon * epsilon * double(own.size()) * mean * mean;
      for (double& one : own) one = is_known ? 0 : one - mean;
    }
    return errors;
  }
  MovingLives lives;
  std::map<const Source*, std::unique_ptr<SourceCoordinates>> coordinates;
  for (const Part* leaf : leaves_of(system.inside)) {
    if (!leaf->source || coordinates.count(leaf->source.get())) continue;
    const auto& own = coordinates[leaf->source.get()] = standard_coordinates(*leaf);
    if (!own) return std::vector<Vector>(system.inside.size(), {not_a_number});
    lives.add(leaf->source.get(), *own);
  }
  for (const Part& part : system.inside)
    errors.push_back(without_age(lives.failing(part, std::log(age), Order::first).failed).gradient);
  return errors;
}

}  // namespace

Intervals system_intervals(const Part& system, const LimitRequest& request, const Batcher& batcher) {
  const Quantity quantity = request.quantity;
  if (quantity != Quantity::quantile && quantity != Quantity::reliability && quantity != Quantity::mean)
    throw std::invalid_argument("a system has limits on a quantile, a reliability and the mean.");
  require_request(system.life, request);
  if (std::optional<Intervals> found = from_its_one_life(system, request, batcher)) return std::move(*found);
  Intervals found = joint_intervals(OfLife(system, quantity), request, batcher);
  double oldest = 0;
  for (std::size_t k = 0; k < request.points.size(); ++k) {
    const double age = quantity->is_an_age() ? found.value[k] + request.given.value_or(0) : request.points[k];
    if (age < infinity) oldest = std::max(oldest, age);
  }
  extend(found.remarks, remarks_on_age(system, oldest));
  return found;
}

Intervals availability(const Part& system, const Vector& repair_times, LimitRequest request) {
  if (repair_times.size() != system.inside.size())
    throw std::invalid_argument("each of the " + counted(double(system.inside.size()), "part") +
                                " needs a repair time, but there are " + std::to_string(repair_times.size()) +
                                ".");
  for (std::size_t i = 0; i < repair_times.size(); ++i) {
    if (!(repair_times[i] >= 0 && repair_times[i] < infinity))
      throw std::invalid_argument("the repair time of " + in_quotes(system.inside[i].name) + " is " +
                                  exact_text(repair_times[i]) + ", but it must be finite and not negative.");
  }
  request.quantity = Quantity::contrast;
  request.points = {0};
  request.subject = "the availability";
  Intervals found = joint_intervals(Availability(system, repair_times), request);
  found.remarks.push_back(Remark::aside(
      "availability_assumes",
      "the availability is that of the long run. It assumes that each unit is made as good as new, that it "
      "ages and is repaired whatever the state of the others, and that no repair waits for a crew or a "
      "spare."));
  return found;
}

Importance importance(const Part& system, double age) {
  if (!(age > 0 && age < infinity))
    throw std::invalid_argument("the age is " + exact_text(age) + ", but it must be positive and finite.");
  std::vector<Chances> chances;
  for (const Part& part : system.inside)
    chances.push_back({part.life(Function::cdf, age), part.life(Function::sf, age)});
  const DiagramValue at = system.diagram->at(chances);
  const std::vector<Vector> errors = errors_of(system, age);
  Vector whole(errors[0].size());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    for (std::size_t k = 0; k < whole.size(); ++k) whole[k] += at.slopes[i] * errors[i][k];
  }
  const double variance = std::inner_product(whole.begin(), whole.end(), whole.begin(), 0.0);
  Importance found;
  for (std::size_t i = 0; i < chances.size(); ++i) {
    const double of_one_unit = at.slopes[i] / double(system.diagram->parts()[i].copies);
    const double covariance = std::inner_product(whole.begin(), whole.end(), errors[i].begin(), 0.0);
    found.reliability.push_back(chances[i].working);
    found.birnbaum.push_back(of_one_unit);
    found.criticality.push_back(chances[i].failed * of_one_unit / at.whole.failed);
    found.variance.push_back(variance == 0 ? 0 : at.slopes[i] * covariance / variance);
  }
  return found;
}

UncertainLife uncertain_life(const Part& system, std::uint64_t seed) {
  UncertainLife life{system.life};
  const std::size_t sources = sources_of(system.inside).size();
  if (sources == 0) return life;
  life.draws = std::move(joint_draws({system}, seed)[0]);
  life.seed = seed;
  life.remarks = remarks_on_parts(system.inside);
  if (sources == 1 || has_posterior(system.inside)) return life;
  match_limits(life.draws, system.life, [&](LimitRequest request) {
    request.method = usual_method(system.inside);
    return joint_intervals(OfLife(system, Quantity::reliability), request);
  });
  return life;
}

}  // namespace pywb::core
