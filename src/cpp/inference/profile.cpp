// The target is pulled by a spring: each climb maximises loglik - stiffness (target - anchor)^2 / 2. Wherever
// that ends, it is the highest point nearby with its value of the target, so it lies on the profile. The
// anchor moves in short steps, each climb starting from the last, so the walk keeps to the ridge of the
// estimate and does not jump to a spike.
#include "inference/profile.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pywb::core {
namespace {

// Relative to the likelihood's own curvature in the target. It must exceed any upward curvature of the
// profile.
constexpr double stiffness_ratio = 50;
// For a second walk, if the first is lost.
constexpr double stiffening = 100, careful_stride = 0.1;
constexpr int max_strides = 70, max_refinements = 40, climb_steps = 300;
// The error of a limit is about the square of the climb's.
constexpr double climb_tolerance = 1e-6, root_tolerance = 1e-8, rough_factor = 300;
constexpr int rough_steps = 40;
// Near a singularity a correction can be anything, so unless the model is regular its change from
// the estimate may take away or add only these shares of the root.
constexpr double most_widening = 0.5, most_narrowing = 0.3;

// A climb is made from so many rival starts, among those that take the target this share of the way to a
// limit.
constexpr std::size_t most_rivals = 3;
constexpr double least_rival_progress = 0.4;
// A rival ridge must be higher by this much, in twice the log-likelihood, and a walk changes ridge only so
// often.
constexpr double least_rival_gain = 1e-3;
constexpr int most_changes_of_ridge = 4;

class Pulled : public Objective {
 public:
  Pulled(Objective& likelihood, const Target& target) : likelihood_(likelihood), target_(target) {
    coordinates = likelihood.coordinates;
    has_curved_ridges = true;
  }

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    likelihood_.evaluate(point, evaluation);
    if (std::isfinite(evaluation.value)) target_.evaluate(point, g_);
    if (!std::isfinite(evaluation.value) || !std::isfinite(g_.value)) {
      evaluation.value = -infinity;
      return;
    }
    evaluation.notes = {evaluation.value, g_.value};
    const double pull = stiffness * (anchor - g_.value);
    evaluation.value -= pull * (anchor - g_.value) / 2;
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (coordinates[i].held) continue;
      evaluation.gradient[i] += pull * g_.gradient[i];
      for (std::size_t k = 0; k < point.size(); ++k) {
        if (!coordinates[k].held)
          evaluation.information(i, k) +=
              stiffness * g_.gradient[i] * g_.gradient[k] - pull * g_.hessian(i, k);
      }
    }
  }

  // As of the last evaluation.
  const Vector& target_gradient() const { return g_.gradient; }

  double stiffness = 0, anchor = 0;

 private:
  Objective& likelihood_;
  const Target& target_;
  Curvature g_;
};

struct Station {
  double anchor, value;
  double root;  // Of twice the fall in log-likelihood.
  Vector point;
  bool settled = true;
  double correction = 0;
};

class Walk {
 public:
  Walk(Maximum& local, const Target& target, double units, const Correction& correction, RivalStarts rivals)
      : local_(local),
        target_(target),
        objective_(local.objective(), target),
        rough_(target.is_rough()),
        rivals_(std::move(rivals)) {
    Curvature g;
    target.evaluate(local.point(), g, false);
    const Vector shift = local.covariance_times(g.gradient);
    double variance = 0, reach = 0;
    for (std::size_t i = 0; i < shift.size(); ++i) {
      if (objective_.coordinates[i].held) continue;
      variance += shift[i] * g.gradient[i];
      reach += std::abs(g.gradient[i]) * local.peak().reach[i];
    }
    // A parameter on an edge has no variance. A weakly determined one has too much to step by.
    unit_ = std::min(variance > 0 ? std::sqrt(variance) : 0.3 * reach / std::sqrt(units), reach);
    objective_.stiffness = stiffness_ratio / (unit_ * unit_);
    start_ = {g.value, g.value, 0, local.point()};
    if (correction.at && unit_ > 0) correct_start(correction);
  }

  // Where the profile bends over sharply, a climb can snap past the limit. A stiffer spring and shorter steps
  // then hold it there.
  ProfileEnd run(double wanted) {
    const double stiffness = objective_.stiffness;
    ProfileEnd end = walk(wanted, profile_stride);
    if (end.kind != ProfileEnd::lost) return end;
    objective_.stiffness *= stiffening;
    const ProfileEnd again = walk(wanted, careful_stride);
    objective_.stiffness = stiffness;
    return again.kind == ProfileEnd::lost ? end : again;
  }

 private:
  ProfileEnd walk(double wanted, double pace) {
    const double direction = direction_ = wanted < start_.correction ? -1 : 1,
                 z = std::abs(wanted - start_.correction);
    if (z == 0 || unit_ == 0) return end_at(start_, direction, ProfileEnd::closed);
    Station last = start_, before = start_;
    // A corrected root need not rise steadily. Its stations are the same for every level, so that limits
    // nest.
    const double aim = correction_ ? infinity : z;
    double step = std::min(aim, pace) * unit_;
    for (int k = 0, stuck = 0, changes = 0; k < max_strides; ++k) {
      Station next = climb(last.anchor + direction * step, last, before);
      if (deviate(next) >= z) {
        const auto [limit, kind] = refine(last, std::move(next), z);
        const std::optional<Station> rival =
            changes++ < most_changes_of_ridge ? higher_ridge(limit) : std::nullopt;
        if (!rival || !(deviate(*rival) < z)) return end_at(limit, direction, kind);
        last = *rival;
        before = *rival;
        step = corrected_from * unit_;
        continue;
      }
      if (std::isnan(next.root)) return end_at(last, direction, ProfileEnd::lost);
      stuck = direction * (next.value - last.value) < 1e-4 * step ? stuck + 1 : 0;
      const double slope = (deviate(next) - deviate(last)) / step;
      step = std::min(slope > 0 ? std::min(pace, aim - deviate(next) + 0.05) / slope : infinity,
                      stride_growth * step);
      before = std::exchange(last, std::move(next));
      if (stuck == 2) break;
    }
    const bool at_closed_end =
        !has(last, Parameterization::Place::limit) &&
        (has(last, Parameterization::Place::edge) || has(last, Parameterization::Place::constraint)) &&
        climber_end_ == End::bound && std::abs(last.value - before.value) < 1e-9 * unit_;
    return end_at(last, direction, at_closed_end ? ProfileEnd::closed : ProfileEnd::open);
  }

  // How far the corrected root has moved from its value at the estimate, in the direction of the walk.
  double deviate(const Station& station) const {
    return station.root + direction_ * (station.correction - start_.correction);
  }

  void correct_start(const Correction& correction) {
    auto& [below, above] = beside_start_;
    for (Station* near : {&below, &above}) {
      direction_ = near == &below ? -1 : 1;
      *near = climb(start_.anchor + direction_ * corrected_from * unit_, start_, start_);
      if (!(near->root > 0)) return;
      near->correction = correction.at(last_point(*near));
    }
    const double middle = between_near_stations(start_.anchor);
    const bool is_steady =
        std::abs(above.correction - below.correction) < most_widening * (below.root + above.root);
    if (correction.is_regular ? std::isnan(middle) : !is_steady || !(std::abs(middle) < correction.most))
      return;
    correction_ = correction.at;
    if (correction.is_regular) bound_ = correction.most;
    start_.correction = std::clamp(middle, -bound_, bound_);
  }

  // The station must be the last one evaluated.
  ProfilePoint last_point(const Station& station) const {
    return {station.point, objective_.target_gradient(), evaluation_.information, direction_ * station.root,
            objective_.stiffness};
  }

  double between_near_stations(double anchor) const {
    const auto& [below, above] = beside_start_;
    return below.correction +
           (anchor - below.anchor) / (above.anchor - below.anchor) * (above.correction - below.correction);
  }

  // Where it does not exist, as once a parameter has reached an edge, that at the estimate is its leading
  // term.
  double correction_of(const Station& station) const {
    if (station.anchor >= beside_start_[0].anchor && station.anchor <= beside_start_[1].anchor)
      return std::clamp(between_near_stations(station.anchor), -bound_, bound_);
    const double own = correction_(last_point(station));
    if (std::isnan(own)) return start_.correction;
    if (bound_ < infinity) return std::clamp(own, -bound_, bound_);
    const double change = direction_ * (own - start_.correction);
    return start_.correction +
           direction_ * std::clamp(change, -most_widening * station.root, most_narrowing * station.root);
  }

  bool has(const Station& station, Parameterization::Place place) const {
    for (std::size_t i = 0; i < station.point.size(); ++i) {
      if (local_.place(i, station.point[i]) == place) return true;
    }
    return false;
  }

  ProfileEnd end_at(const Station& station, double direction, ProfileEnd::Kind kind) const {
    return {kind,
            direction,
            station.value,
            station.point,
            has(station, Parameterization::Place::limit),
            bool(correction_),
            std::abs(station.correction) == bound_};
  }

  // Starts on the line through two stations, unless the nearer one itself is higher.
  Station climb(double anchor, const Station& near, const Station& other) {
    objective_.anchor = anchor;
    Vector point = near.point;
    if (near.anchor != other.anchor) {
      const double share = (anchor - near.anchor) / (other.anchor - near.anchor);
      for (std::size_t i = 0; i < point.size(); ++i) {
        const Objective::Coordinate& c = objective_.coordinates[i];
        if (!c.held) point[i] = std::clamp(point[i] + share * (other.point[i] - point[i]), c.lower, c.upper);
      }
      objective_.evaluate(point, evaluation_);
      const double at_near =
          local_.peak().value -
          (near.root * near.root + objective_.stiffness * std::pow(anchor - near.value, 2)) / 2;
      if (!(evaluation_.value > at_near)) point = near.point;
    }
    climber_end_ = optimizer_.climb(objective_, point, climb_tolerance * (rough_ ? rough_factor : 1),
                                    rough_ ? rough_steps : climb_steps);
    objective_.evaluate(point, evaluation_);
    if (!std::isfinite(evaluation_.value)) return {anchor, near.value, not_a_number, near.point, false};
    const double fall = local_.peak().value - evaluation_.notes[0];
    Station station{anchor, evaluation_.notes[1], std::sqrt(2 * std::max(fall, 0.0)), std::move(point),
                    !optimizer_.was_cut_short()};
    if (correction_) station.correction = correction_of(station);
    return station;
  }

  // The highest station that the rival starts lead to, at this one's anchor, if that is on a higher ridge.
  std::optional<Station> higher_ridge(const Station& station) {
    if (!rivals_) return {};
    std::vector<std::pair<double, Vector>> starts;
    for (Vector& point : rivals_(direction_ * station.root)) {
      Curvature there;
      target_.evaluate(point, there, false);
      const double progress = (there.value - start_.value) / (station.value - start_.value);
      if (progress > least_rival_progress && progress < infinity)
        starts.emplace_back(-progress, std::move(point));
    }
    std::sort(starts.begin(), starts.end());
    starts.resize(std::min(starts.size(), most_rivals));
    const auto depth = [&](const Station& one) {
      return one.root * one.root + objective_.stiffness * std::pow(one.anchor - one.value, 2);
    };
    std::optional<Station> best;
    for (auto& start : starts) {
      const Station from{station.anchor, station.value, station.root, std::move(start.second)};
      Station found = climb(station.anchor, from, from);
      if (found.settled && depth(found) < depth(best ? *best : station) - least_rival_gain)
        best = std::move(found);
    }
    return best;
  }

  // False position, with Illinois weights.
  std::pair<Station, ProfileEnd::Kind> refine(Station inside, Station outside, double z) {
    double low = deviate(inside) - z, high = deviate(outside) - z;
    for (int k = 0, side = 0; k < max_refinements; ++k) {
      Station next = climb((inside.anchor * high - outside.anchor * low) / (high - low), inside, outside);
      const double miss = deviate(next) - z;
      if (std::isnan(miss)) break;
      if (std::abs(miss) < (correction_ ? corrected_tolerance : root_tolerance) * (rough_ ? rough_factor : 1))
        return {next, next.settled ? ProfileEnd::closed : ProfileEnd::lost};
      if (miss < 0) {
        high /= side < 0 ? 2 : 1;
        low = miss;
        side = -1;
        inside = std::move(next);
      } else {
        low /= side > 0 ? 2 : 1;
        high = miss;
        side = 1;
        outside = std::move(next);
      }
      if (std::abs(outside.anchor - inside.anchor) < 1e-6 * unit_ ||
          (rough_ && !outside.settled && !inside.settled))
        break;
    }
    // Rounding error in a large log-likelihood, or a cusp, has left a step. Its outer side is the safe one.
    const bool found = outside.settled && std::abs(outside.value - inside.value) < 0.05 * unit_;
    return {outside, found ? ProfileEnd::closed : ProfileEnd::lost};
  }

  Maximum& local_;
  const Target& target_;
  Pulled objective_;
  bool rough_;
  RivalStarts rivals_;
  std::function<double(const ProfilePoint&)> correction_;
  TrustRegionNewton optimizer_;
  End climber_end_ = End::regular;
  Evaluation evaluation_;
  double unit_, direction_ = 1;
  double bound_ = infinity;  // On the size of the correction of a regular model.
  Station start_;
  std::array<Station, 2> beside_start_{};
};

}  // namespace

Profile profile_of(Maximum& local, const Target& target, double units, const Correction& correction,
                   RivalStarts rivals) {
  const auto walk = std::make_shared<Walk>(local, target, units, correction, std::move(rivals));
  return [walk](double deviate) { return walk->run(deviate); };
}

}  // namespace pywb::core
