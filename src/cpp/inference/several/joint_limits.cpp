#include "inference/several/joint_limits.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <stdexcept>
#include <unordered_set>
#include <utility>

#include "inference/calibrated/calibrated.hpp"
#include "inference/limit_notes.hpp"
#include "inference/reporting.hpp"
#include "inference/several/joint_draws.hpp"
#include "inference/several/joint_notes.hpp"
#include "inference/several/product_likelihood.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

using Sources = std::vector<const Source*>;

// Of the parts in series that have had no failures, so many of the weakest are each tried as the one that
// fails.
constexpr std::size_t most_suspects = 3;

class JointTarget : public Target {
 public:
  JointTarget(const JointQuantity& quantity, MovingLives& lives, const LimitRequest& request, bool is_rough)
      : quantity_(quantity), lives_(lives), request_(request), is_rough_(is_rough) {}

  bool is_rough() const override { return is_rough_; }

 private:
  void differentiate(const Vector& point, Curvature& out, bool with_hessian) const override {
    lives_.move_to(point);
    out = quantity_.scaled(lives_, request_, with_hessian ? Order::second : Order::first);
  }

  const JointQuantity& quantity_;
  MovingLives& lives_;
  const LimitRequest& request_;
  bool is_rough_;
};

// The sources that can move, when some of those without failures are taken never to fail.
class Reading {
 public:
  Reading(const JointQuantity& quantity, const Sources& perfect, LimitMethod method)
      : quantity_(quantity), method_(method), is_rough_(quantity.is_rough()) {
    std::unordered_set<const Source*> seen(perfect.begin(), perfect.end());
    for (const Source* source : perfect) lives_.make_perfect(source);
    std::vector<SourceLikelihood*> likelihoods;
    std::map<const Source*, const Part*> firsts;
    for (const Part* leaf : leaves_of(quantity.parts)) {
      const Source* const source = leaf->source.get();
      is_rough_ |= source && !firsts.try_emplace(source, leaf).first->second->has_same_life(*leaf);
      if (!source || !seen.insert(source).second) continue;
      if (method == LimitMethod::wald) {
        coordinates_.push_back(standard_coordinates(*leaf));
      } else {
        auto own = likelihood_of(*leaf, method == LimitMethod::calibrated);
        likelihoods.push_back(own.get());
        coordinates_.push_back(std::move(own));
      }
      is_singular_ |= !coordinates_.back();
      if (coordinates_.back()) lives_.add(source, *coordinates_.back());
      units_ += source->fitted ? source->fitted->fit.units : 1;
    }
    if (likelihoods.empty()) return;
    likelihood_.emplace(std::move(likelihoods));
    if (method == LimitMethod::calibrated) correction_ = likelihood_->correction();
  }

  // The quantity where the root has this deviate, which rises with it. The request has one point, and must be
  // the same from call to call until `forget`.
  double limit(const LimitRequest& request, double sign, double z, Limits& limits) {
    const JointTarget& target = target_ ? *target_ : target_.emplace(quantity_, lives_, request, is_rough_);
    if (!here_)
      target.evaluate(likelihood_ ? likelihood_->point() : Vector(lives_.size()), here_.emplace(), false);
    const Curvature& here = *here_;
    const double rising = quantity_.natural(1) > quantity_.natural(0) ? 1 : -1, deviate = sign * rising * z;
    // A system with a part that never fails may itself never fail.
    if (!is_singular_ && (lives_.size() == 0 || here.value == sign * rising * infinity))
      return quantity_.natural(here.value);
    const double variance =
        std::inner_product(here.gradient.begin(), here.gradient.end(), here.gradient.begin(), 0.0);
    if (is_singular_ || !std::isfinite(here.value + variance)) {
      limits.caveats |= no_limit;
      return not_a_number;
    }
    if (method_ == LimitMethod::wald) return quantity_.natural(here.value + deviate * std::sqrt(variance));

    const ProfileEnd end = follow(deviate, limits);
    if (end.kind == ProfileEnd::closed && !end.on_limit) return quantity_.natural(end.value);
    limits.caveats |= end.kind == ProfileEnd::lost ? not_reached : sign < 0 ? open_below : open_above;
    return end.kind == ProfileEnd::lost ? not_a_number : quantity_.natural(end.direction * infinity);
  }

  void forget() {
    corrected_ = {};
    plain_ = {};
    target_.reset();
    here_.reset();
  }

 private:
  // The corrected profile if it is wanted and can be followed, and otherwise the plain one.
  ProfileEnd follow(double deviate, Limits& limits) {
    const RivalStarts rivals = [this](double root) { return likelihood_->each_alone(here_->gradient, root); };
    if (method_ == LimitMethod::calibrated) {
      if (!corrected_) corrected_ = profile_of(*likelihood_, *target_, units_, correction_, rivals);
      const ProfileEnd end = corrected_(deviate);
      limits.techniques |= end.corrected && end.kind != ProfileEnd::lost ? corrected_profile : plain_profile;
      if (end.is_bounded && end.kind == ProfileEnd::closed) limits.techniques |= bounded_correction;
      if (end.kind != ProfileEnd::lost || !end.corrected) return end;
    }
    if (!plain_) plain_ = profile_of(*likelihood_, *target_, units_, {}, rivals);
    return plain_(deviate);
  }

  const JointQuantity& quantity_;
  LimitMethod method_;
  bool is_rough_, is_singular_ = false;
  double units_ = 0;
  std::vector<std::unique_ptr<SourceCoordinates>> coordinates_;
  MovingLives lives_;
  std::optional<ProductLikelihood> likelihood_;
  Correction correction_;
  std::optional<JointTarget> target_;
  std::optional<Curvature> here_;
  Profile corrected_, plain_;
};

class Finder {
 public:
  Finder(const JointQuantity& quantity, LimitMethod method) : quantity_(quantity), method_(method) {}

  Limits at(const LimitRequest& request, double value) {
    if (std::isnan(request.points[0]) || quantity_.is_certain(request) || sources_of(quantity_.parts).empty())
      return {value, value, 0, double(value >= request.required)};
    for (auto& [perfect, reading] : readings_) reading.forget();
    Limits limits{};
    limits.lower = side(request, -1, request.deviates.below, limits);
    limits.upper = side(request, 1, request.deviates.above, limits);
    if (std::isnan(request.required)) return limits;
    Limits spare{};  // The search for the confidence has caveats of its own.
    limits.confidence =
        confidence_of([&](double z) { return side(request, -1, z, spare) - request.required; });
    return limits;
  }

 private:
  double side(const LimitRequest& request, double sign, double z, Limits& limits) {
    const double rising = quantity_.natural(1) > quantity_.natural(0) ? 1 : -1;
    if (z == infinity) return quantity_.natural(sign * rising * infinity);
    double furthest = -sign * infinity;
    for (const Sources& perfect : readings_for(request, sign)) {
      Reading& reading = readings_.try_emplace(perfect, quantity_, perfect, method_).first->second;
      const double own = reading.limit(request, sign, z, limits);
      if (std::isnan(own)) return own;
      furthest = sign * std::max(sign * furthest, sign * own);
    }
    return furthest;
  }

  // Each lists the sources that are taken never to fail. A test with no failures sets no upper limit on life.
  // In series such tests share one failure, which the weakest has (Buehler 1957).
  std::vector<Sources> readings_for(const LimitRequest& request, double sign) {
    Sources perfect, sharing;
    for (std::size_t i = 0; i < quantity_.parts.size(); ++i) {
      const Part& part = quantity_.parts[i];
      const Sources own = part.diagram ? sources_of(part.inside) : Sources{part.source.get()};
      const auto is_unfailed = [](const Source* source) { return source && source->without_failures; };
      if (std::none_of(own.begin(), own.end(), is_unfailed)) continue;
      if (quantity_.rises_with(i) == (sign > 0)) {
        std::copy_if(own.begin(), own.end(), std::back_inserter(perfect), is_unfailed);
      } else if (part.diagram && method_ != LimitMethod::wald) {
        sharing = unfailed_in_series(part);
      }
    }
    if (sharing.size() < 2) return {perfect};
    std::vector<std::pair<double, Sources>> suspects;
    for (const Source* suspect : sharing) {
      Sources others = perfect;
      std::remove_copy(sharing.begin(), sharing.end(), std::back_inserter(others), suspect);
      MovingLives lives;
      for (const Source* source : others) lives.make_perfect(source);
      const double value = quantity_.natural(quantity_.scaled(lives, request, Order::age).value);
      suspects.emplace_back(std::isnan(value) ? infinity : -sign * value, std::move(others));
    }
    std::stable_sort(suspects.begin(), suspects.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<Sources> all;
    for (std::size_t k = 0; k < std::min(suspects.size(), most_suspects); ++k)
      all.push_back(suspects[k].second);
    return all;
  }

  const JointQuantity& quantity_;
  LimitMethod method_;
  std::map<Sources, Reading> readings_;
};

std::size_t parameter_count(const std::vector<Part>& parts) {
  std::size_t count = 0;
  for (const Source* source : sources_of(parts))
    count += source->fitted ? source->fitted->fit.free.size() : 1;
  return count;
}

template <class Test>
bool any_fit(const std::vector<Part>& parts, const Test& test) {
  const Sources sources = sources_of(parts);
  return std::any_of(sources.begin(), sources.end(),
                     [&](const Source* source) { return source->fitted && test(*source->fitted); });
}

void require_method(const std::vector<Part>& parts, LimitMethod method) {
  if (method == LimitMethod::wald) return;
  const std::string way_out = " Use " + in_dialect("the method \"wald\".", "--method wald.");
  if (method == LimitMethod::bootstrap)
    throw std::invalid_argument(
        "an answer that rests on several fits has no bootstrap, which would add up their biases. Its methods "
        "are calibrated, profile and wald.");
  if (any_fit(parts, [](const Fitted& fitted) { return !fitted.has_rows; }))
    throw std::invalid_argument("a fit that was saved without its data has no likelihood to follow." +
                                way_out);
  if (const std::size_t count = parameter_count(parts); count > most_profiled)
    throw std::invalid_argument("the fits have " + grouped_digits(count) +
                                " parameters in all, but a profile can have " +
                                grouped_digits(most_profiled) + "." + way_out);
}

}  // namespace

bool has_posterior(const std::vector<Part>& parts) {
  const Sources sources = sources_of(parts);
  return std::any_of(sources.begin(), sources.end(),
                     [](const Source* source) { return bool(source->posterior); });
}

LimitMethod usual_method(const std::vector<Part>& parts) {
  const auto is_slow = [](const Fitted& fitted) {
    return !fitted.has_rows || fitted.fit.model.family().traits().numerical;
  };
  if (parameter_count(parts) > most_usually_profiled || any_fit(parts, is_slow)) return LimitMethod::wald;
  const Sources sources = sources_of(parts);
  const bool is_ample = std::all_of(sources.begin(), sources.end(), [](const Source* source) {
    return source->fitted && usual_method(*source->fitted, Quantity::parameter) == LimitMethod::wald;
  });
  return is_ample && !sources.empty() ? LimitMethod::wald : LimitMethod::calibrated;
}

Intervals joint_intervals(const JointQuantity& quantity, const LimitRequest& request,
                          const Batcher& batcher) {
  const std::vector<Part>& parts = quantity.parts;
  Vector values;
  std::vector<Limits> limits;
  if (has_posterior(parts)) {
    DrawnLimits drawn = limits_from_joint_draws(quantity, request);
    values = std::move(drawn.median);
    limits = std::move(drawn.limits);
  } else {
    require_method(parts, request.method);
    std::vector<Model> lives;
    for (const Part& part : parts) lives.push_back(part.life);
    const bool has_limits = !any_fit(parts, [](const Fitted& fitted) { return !fitted.fit.is_maximum(); });
    Finder finder(quantity, request.method);
    const auto work = [&](std::size_t first, std::size_t count) {
      for (std::size_t k = first; k < first + count; ++k) {
        check_interrupt();
        const LimitRequest own = request.only(k);
        values.push_back(quantity.value(lives, own));
        limits.push_back(has_limits ? finder.at(own, values.back())
                                    : Limits{not_a_number, not_a_number, not_a_maximum});
      }
    };
    if (batcher && request.method != LimitMethod::wald) {
      batcher(request.points.size(), work);
    } else {
      work(0, request.points.size());
    }
    if (request.method == LimitMethod::calibrated) make_monotone(request, limits);
  }
  Intervals found = intervals_of(std::move(values), limits);
  note_caveats(found, limits, parts[0].life, request);
  add_joint_remarks(found, limits, parts, request.method);
  return found;
}

}  // namespace pywb::core
