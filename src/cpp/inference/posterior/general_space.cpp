// Each free parameter has an axis. With few failures a scale depends on the shapes along a long curved ridge,
// so where it can be, the scale's coordinate is instead log H at an age inside the data.
#include "inference/posterior/general_space.hpp"

#include <algorithm>
#include <mutex>

#include "inference/posterior/axes.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The search for a peak takes differences in every pair of coordinates.
constexpr std::size_t most_parameters = 64;
constexpr std::size_t points_in_a_task = 32;

// A LocalLikelihood serves one thread at a time, so each task borrows one.
class LikelihoodPool {
 public:
  LikelihoodPool(ProblemPtr problem, Fit fit) : problem_(std::move(problem)), fit_(std::move(fit)) {}

  template <class Work>
  void with_one(const Work& work) const {
    std::unique_ptr<LocalLikelihood> local;
    {
      const std::lock_guard<std::mutex> lock(guard_);
      if (!idle_.empty()) {
        local = std::move(idle_.back());
        idle_.pop_back();
      }
    }
    if (!local) local = std::make_unique<LocalLikelihood>(problem_->likelihood_near(fit_, {}));
    work(*local);
    const std::lock_guard<std::mutex> lock(guard_);
    idle_.push_back(std::move(local));
  }

 private:
  ProblemPtr problem_;
  Fit fit_;
  mutable std::mutex guard_;
  mutable std::vector<std::unique_ptr<LocalLikelihood>> idle_;
};

class GeneralSpace : public ParameterSpace {
 public:
  GeneralSpace(const ProblemPtr& problem, Priors priors, const Fit& centre, bool is_estimate, int workers)
      : problem_(problem),
        priors_(std::move(priors)),
        centre_(centre.model),
        pool_(problem, centre),
        workers_(workers) {
    const Fitter& fitter = problem->fitter();
    const bool is_regression = problem->regressors() != nullptr;
    pool_.with_one([&](LocalLikelihood& local) {
      const Parameterization& parameterization = local.parameterization();
      own_family_ = parameterization.shared_family();
      life_size_ = is_regression ? fitter.family->size() : own_family_->size();
      axes_ = axes_of(parameterization, life_size_);
      known_ = parameterization.values(local.point());
      held_ = parameterization.held();
      log_unit_ = std::log(parameterization.frame().unit);
    });
    if (axes_.empty()) throw std::invalid_argument("every parameter is fixed, so there is no posterior.");
    if (axes_.size() > most_parameters) {
      throw std::invalid_argument("the model has " + counted(double(axes_.size()), "free parameter") +
                                  ", but a posterior can have at most " + std::to_string(most_parameters) +
                                  ".");
    }
    weibull_modes_ = (is_regression ? *fitter.family : *own_family_).weibull_modes();
    choose_scales(is_estimate);
    place_priors();
  }

  FamilyPtr family() const override { return centre_.shared_family(); }

  Vector widths() const override {
    return Vector(axes_.size(), 1 / std::sqrt(problem_->data().rows->failures() + 1));
  }

  Vector log_posterior(const Points& points) const override {
    Vector sums(points.size());
    parallel_for((sums.size() + points_in_a_task - 1) / points_in_a_task, workers_, 2, [&](std::size_t task) {
      pool_.with_one([&](LocalLikelihood& local) {
        Evaluation evaluation;
        for (std::size_t k = task * points_in_a_task;
             k < std::min(sums.size(), (task + 1) * points_in_a_task); ++k)
          sums[k] = log_density(local, points[k], evaluation);
      });
    });
    return sums;
  }

  Vector values(const Vector& point) const override {
    Vector found;
    pool_.with_one([&](LocalLikelihood& local) { found = model_of(local, decode(point).values).values(); });
    if (!problem_->fitter().by_causes && !priors_.name_single_modes() &&
        problem_->fitter().options.fixed.empty())
      centre_.family().sort(found.data());
    return found;
  }

  // Only for the family of the centre, and not for a regression.
  Vector point(const Vector& values) const override {
    return encode(rescaled(
        *own_family_, Vector(values.begin(), values.begin() + std::ptrdiff_t(known_.size())), -log_unit_));
  }

  std::vector<PriorInUse> priors() const override {
    std::vector<PriorInUse> all;
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      if (priors_.of_life && a == scales_[0]) {
        all.push_back(described(priors_.of_life->name(), priors_.of_life->distribution));
      } else {
        all.push_back(given_[a] ? described(name_of(a), *given_[a]) : default_prior(a));
      }
    }
    return all;
  }

  // The centre, and the medians of the priors, with and without the centre's values where they are defaults.
  std::vector<Vector> starts() const {
    Vector medians = known_, mixed = known_;
    const bool is_regression = problem_->regressors() != nullptr;
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      const std::size_t i = axes_[a].parameter;
      if (axes_[a].spread < infinity) medians[i] = axes_[a].value(axes_[a].mean);
      if (!given_[a]) continue;
      Vector own = centre_.values();
      own[i] = (*given_[a])(Function::ppf, 0.5);
      if (!is_regression || (i < life_size_ && !sets_the_scale(own_family_->parameters()[i]))) {
        medians[i] = mixed[i] = rescaled(centre_.family(), own, -log_unit_)[i];
      } else if (i >= life_size_) {
        medians[i] = mixed[i] = own[i] * slope_unit(i);
      }
    }
    if (priors_.of_life) {
      for (Vector* values : {&medians, &mixed}) meet_life_prior(*values);
    }
    std::vector<Vector> all;
    for (Vector values : {known_, mixed, medians}) {
      // A start must lie inside the user's limit on the shapes, and not on it.
      for (std::size_t i = 0; i < life_size_; ++i) {
        if (is_shape(own_family_->parameters()[i]) && std::isnan(held_[i]))
          values[i] = std::min(values[i], 0.98 * problem_->fitter().options.max_shape);
      }
      all.push_back(encode(values));
    }
    return all;
  }

 private:
  struct Decoded {
    Vector values;  // In the frame's unit.
    Vector places;  // On each axis.
    double log_jacobian = 0;
  };

  std::string name_of(std::size_t a) const { return centre_.family().parameters()[axes_[a].parameter].name; }

  // The change in a slope's coordinate for a unit change in its coefficient.
  double slope_unit(std::size_t i) const {
    double unit = 1;
    pool_.with_one([&](LocalLikelihood& local) { unit = local.linear_parameters.at(i)->divisor; });
    return unit;
  }

  // A life with one scale, or a cause's, has a flat prior on it. Where several parameters share that job, any
  // of them could vanish without harm to the likelihood, so they keep their proper priors.
  void choose_scales(bool is_estimate) {
    std::size_t dimensional = 0;
    for (std::size_t i = 0; i < life_size_; ++i) {
      const Parameter& parameter = own_family_->parameters()[i];
      has_coefficients_ |= parameter.dimension.has_exponent();
      dimensional += !parameter.dimension.is_none() || parameter.role == Role::log_location;
    }
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      const std::size_t i = axes_[a].parameter;
      if (i < life_size_ && sets_the_scale(own_family_->parameters()[i])) scales_.push_back(a);
    }
    const Traits& traits = own_family_->traits();
    const bool has_one_scale = dimensional == 1 && scales_.size() == 1 && traits.life && !traits.defective;
    if (has_one_scale || problem_->fitter().by_causes || own_family_->is_location_scale()) {
      for (std::size_t a : scales_) axes_[a].spread = infinity;
    }
    by_levels_ =
        weibull_modes_ > 0 || (has_one_scale && !traits.has_atom && !traits.numerical && !traits.discrete);
    if (!by_levels_ || !is_estimate) return;
    constexpr double latest_share = 0.7;
    const LifeData& data = *problem_->data().rows;
    log_age_ = std::log(
        Model(own_family_, known_)(Function::ppf, std::min(data.failures() / data.units(), latest_share)));
  }

  void place_priors() {
    std::vector<std::string> names;
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      names.push_back(name_of(a));
      given_.push_back(priors_.find(names.back()));
    }
    priors_.require_among(names);
    if (!priors_.of_life) return;
    const std::string subject = "there is a prior for " + priors_.of_life->name();
    if (problem_->regressors() || (weibull_modes_ > 1))
      throw std::invalid_argument(
          subject + ", but this model has a life for each stress or mode. Put priors on its parameters: " +
          listed(names) + ".");
    if (scales_.empty())
      throw std::invalid_argument(
          subject + ", but the model has no free scale for it to replace. Put priors on its parameters: " +
          listed(names) + ".");
    if (given_[scales_[0]])
      throw std::invalid_argument(subject + " and one for " + names[scales_[0]] +
                                  ", but they say the same thing. Give one of them.");
  }

  PriorInUse default_prior(std::size_t a) const {
    const Axis& axis = axes_[a];
    const Parameter& parameter = own_family_->parameters()[axis.parameter];
    if (axis.spread == infinity) {
      const bool is_linear = axis.kind == Axis::linear || problem_->regressors();
      return {name_of(a), is_linear ? "flat" : "flat in its logarithm", true, {}, a};
    }
    if (axis.kind == Axis::weight) return {name_of(a), "uniform over weights that sum to 1", true};
    if (parameter.dimension.has_exponent())
      return {name_of(a),
              "lognormal, with a median of 1 and a wide spread when the oldest age is the unit of time",
              true};
    const double per_unit = axis.parameter >= life_size_ ? slope_unit(axis.parameter) : 1;
    const char* const kinds[] = {axis.origin == 0 ? "lognormal" : "lognormal above the data",
                                 "lognormal below its bound", "normal in its log odds", "normal"};
    return described(name_of(a), kinds[axis.kind], true, [&](double z) {
      Vector values = known_;
      values[axis.parameter] = axis.value(axis.mean + axis.spread * z);
      return rescaled(*own_family_, values, log_unit_)[axis.parameter] / per_unit;
    });
  }

  // Moves the scale so that the B-life is near its prior's median. That is exact if there is just one scale.
  void meet_life_prior(Vector& values) const {
    const Axis& axis = axes_[scales_[0]];
    const LifePrior& prior = *priors_.of_life;
    const double wanted = prior.distribution(Function::ppf, 0.5) / std::exp(log_unit_);
    try {
      const double life = Model(own_family_, values)(Function::ppf, prior.share);
      const bool is_an_age = own_family_->parameters()[axis.parameter].role == Role::location;
      const double moved =
          axis.coordinate(values[axis.parameter]) + (is_an_age ? wanted - life : std::log(wanted / life));
      if (std::isfinite(moved)) values[axis.parameter] = axis.value(moved);
    } catch (const std::invalid_argument&) {  // The medians are impossible together, so this start will be
                                              // dropped.
      return;
    }
  }

  // The model whose scale is 1. Its ages are those of the life, divided by the scale.
  Model at_unit_scale(Vector values) const {
    const Axis& axis = axes_[scales_[0]];
    values[axis.parameter] = axis.value(0);
    return Model(own_family_, std::move(values));
  }

  // A place that is not finite, as for an estimate on an edge, is replaced by one far out on its axis.
  Vector encode(const Vector& values) const {
    constexpr double far_out = 4;
    Vector point;
    for (const Axis& axis : axes_) {
      double value = values[axis.parameter];
      if (axis.kind == Axis::weight) value /= values[last_free_weight(axis.parameter)];
      const double y = axis.coordinate(value);
      point.push_back(std::isfinite(y) ? y
                      : std::isnan(y)  ? axis.mean
                                       : axis.mean + std::copysign(far_out, y));
    }
    if (!by_levels_) return point;
    for (std::size_t a : scales_) {
      if (weibull_modes_ > 0) {
        point[a] = values[axes_[a].parameter - weibull_modes_] * (log_age_ - point[a]);
      } else {
        point[a] = at_unit_scale(values).probe(1, log_age_ - point[a]).level;
      }
    }
    return point;
  }

  // It has no axis, since the others determine it.
  std::size_t last_free_weight(std::size_t i) const {
    std::size_t last = weight_run(own_family_->parameters(), i).second - 1;
    while (!std::isnan(held_[last])) --last;
    return last;
  }

  // Throws std::invalid_argument if the values are out of range.
  Decoded decode(const Vector& point) const {
    Decoded found{known_, point};
    for (std::size_t a = 0; a < axes_.size(); ++a)
      found.values[axes_[a].parameter] = axes_[a].value(point[a]);
    share_weights(found);
    if (!by_levels_) return found;
    for (std::size_t a : scales_) {
      double log_age = 0,
             slope = 0;  // For a scale of 1: where log H reaches the coordinate, and how steeply.
      if (weibull_modes_ > 0) {
        slope = found.values[axes_[a].parameter - weibull_modes_];
        log_age = point[a] / slope;
      } else {
        const Model unit = at_unit_scale(found.values);
        double age = 0;
        unit.ages(&point[a], 1, &age, 1, &log_age);
        slope = std::exp(unit.probe(1, log_age).log_hazard + log_age - point[a]);
      }
      found.places[a] = log_age_ - log_age;
      found.values[axes_[a].parameter] = axes_[a].value(found.places[a]);
      found.log_jacobian -= std::log(slope);
    }
    return found;
  }

  // The Jacobian is the product of the free weights, which makes them uniform by default.
  void share_weights(Decoded& found) const {
    std::size_t done = 0;
    for (const Axis& axis : axes_) {
      if (axis.kind != Axis::weight || axis.parameter < done) continue;
      const auto [first, end] = weight_run(own_family_->parameters(), axis.parameter);
      found.values[last_free_weight(first)] = 1;
      double left = 1, total = 0;
      for (std::size_t i = first; i < end; ++i) {
        if (std::isnan(held_[i])) {
          total += found.values[i];
        } else {
          left -= held_[i];
        }
      }
      for (std::size_t i = first; i < end; ++i) {
        if (!std::isnan(held_[i])) continue;
        found.values[i] *= left / total;
        found.log_jacobian += std::log(found.values[i]);
      }
      done = end;
    }
  }

  Model model_of(const LocalLikelihood& local, const Vector& values) const {
    return local.model_at(local.parameterization().point(values), centre_);
  }

  double log_prior(const LocalLikelihood& local, const Decoded& at) const {
    double sum = at.log_jacobian;
    std::optional<Model> model;
    // A coefficient of t^shape can leave the range of a double, and no draw may do that.
    if (!priors_.of_parameters.empty() || priors_.of_life || has_coefficients_)
      model = model_of(local, at.values);
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      const Axis& axis = axes_[a];
      if (priors_.of_life && a == scales_[0]) {
        sum += log_life_prior(local, at, *model);
      } else if (given_[a]) {
        const double value = model->values()[axis.parameter];
        const Parameter& stated = centre_.family().parameters()[axis.parameter];
        // A coefficient's unit depends on the shapes, and an intercept is the logarithm of its axis's value.
        const bool is_intercept =
            stated.range.low == -infinity && axis.kind == Axis::above && problem_->regressors();
        const double log_slope = stated.dimension.has_exponent() ? std::log(value)
                                 : is_intercept                  ? 0
                                                                 : axis.log_slope(at.places[a]);
        sum += (*given_[a])(Function::logpdf, value) + log_slope;
      } else if (axis.kind != Axis::weight) {
        sum -= std::pow((at.places[a] - axis.mean) / axis.spread, 2) / 2;
      }
    }
    return sum;
  }

  // The prior's density for the B-life, times the rate at which that changes along the scale's axis.
  double log_life_prior(const LocalLikelihood& local, const Decoded& at, const Model& model) const {
    constexpr double step = 1e-6;
    const LifePrior& prior = *priors_.of_life;
    const Axis& axis = axes_[scales_[0]];
    const double life = model(Function::ppf, prior.share),
                 density = prior.distribution(Function::logpdf, life);
    if (by_levels_) return density + std::log(life);
    Vector moved = at.values;
    moved[axis.parameter] = axis.value(at.places[scales_[0]] + step);
    return density + std::log(std::abs(model_of(local, moved)(Function::ppf, prior.share) - life) / step);
  }

  double log_density(LocalLikelihood& local, const Vector& point, Evaluation& evaluation) const {
    try {
      const Decoded at = decode(point);
      const Parameterization& parameterization = local.parameterization();
      const Vector own = parameterization.point(at.values);
      for (std::size_t i = 0; i < own.size(); ++i) {
        const Parameterization::Place place = parameterization.place(i, own[i]);
        if (place == Parameterization::Place::limit || place == Parameterization::Place::constraint)
          return -infinity;
      }
      own_family_->check(at.values.data());
      double sum = log_prior(local, at);
      if (!std::isfinite(sum)) return -infinity;
      local.objective().evaluate(own, evaluation);
      sum += evaluation.value;
      return std::isfinite(sum) ? sum : -infinity;
    } catch (const std::invalid_argument&) {  // The point has left the family.
      return -infinity;
    } catch (const ConvergenceError&) {
      return -infinity;
    }
  }

  ProblemPtr problem_;
  Priors priors_;
  Model centre_;
  LikelihoodPool pool_;
  int workers_;
  FamilyPtr
      own_family_;  // That of the parameterization: for a regression, the life at the centre and the slopes.
  std::size_t life_size_ = 0, weibull_modes_ = 0;
  std::vector<Axis> axes_;
  std::vector<const Model*> given_;  // For each axis, the user's prior or null.
  std::vector<std::size_t> scales_;  // The axes of those parameters that set the scale.
  Vector known_, held_;              // The centre's values in the frame's unit, and those that are held.
  double log_unit_ = 0;
  bool has_coefficients_ = false;
  bool by_levels_ = false;  // Whether each scale's coordinate is log H at the age whose logarithm follows.
  double log_age_ = 0;
};

}  // namespace

SpaceAndStarts general_space(const ProblemPtr& problem, const Priors& priors,
                             const std::optional<Fit>& estimate, int workers) {
  const Fit rough = problem->rough_fit(problem->fitter().options.modes);
  const bool is_usable = estimate && estimate->is_maximum() && estimate->free == rough.free &&
                         estimate->model.family().signature() == rough.model.family().signature();
  const auto space =
      std::make_shared<GeneralSpace>(problem, priors, is_usable ? *estimate : rough, is_usable, workers);
  return {space, space->starts()};
}

}  // namespace pywb::core
