#include "inference/posterior/general_space.hpp"

#include <algorithm>
#include <mutex>

#include "inference/posterior/general_priors.hpp"
#include "inference/posterior/local_series.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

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
        centre_(centre.model),
        pool_(problem, centre),
        workers_(workers),
        coordinates_(*problem, problem->likelihood_near(centre, {}), is_estimate),
        priors_(*problem, coordinates_, centre.model, std::move(priors)) {
    // With fewer failures the series would seldom pass its check.
    constexpr double many_failures = 500;
    if (is_estimate && problem->data().rows->failures() >= many_failures &&
        problem->data().rows->size() >= std::size_t(many_failures))
      pool_.with_one([&](LocalLikelihood& local) { series_ = LocalSeries::of(local); });
  }

  FamilyPtr family() const override { return centre_.shared_family(); }

  Vector widths() const override {
    return Vector(coordinates_.axes.size(), 1 / std::sqrt(problem_->data().rows->failures() + 1));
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
    pool_.with_one([&](LocalLikelihood& local) {
      found = priors_.model_of(local, coordinates_.decode(point).values).values();
    });
    if (!problem_->fitter().by_causes && !priors_.name_single_modes() &&
        problem_->fitter().options.fixed.empty())
      centre_.family().sort(found.data());
    return found;
  }

  // Only for the family of the centre, and not for a regression.
  Vector point(const Vector& values) const override {
    return coordinates_.encode(
        rescaled(*coordinates_.own_family,
                 Vector(values.begin(), values.begin() + std::ptrdiff_t(coordinates_.known.size())),
                 -coordinates_.log_unit));
  }

  std::vector<PriorInUse> priors() const override { return priors_.in_use(); }
  std::vector<Vector> starts() const { return priors_.starts(); }

 private:
  double log_density(LocalLikelihood& local, const Vector& point, Evaluation& evaluation) const {
    try {
      const GeneralCoordinates::Decoded at = coordinates_.decode(point);
      const Parameterization& parameterization = local.parameterization();
      const Vector own = parameterization.point(at.values);
      for (std::size_t i = 0; i < own.size(); ++i) {
        const Parameterization::Place place = parameterization.place(i, own[i]);
        if (place == Parameterization::Place::limit || place == Parameterization::Place::constraint)
          return -infinity;
      }
      coordinates_.own_family->check(at.values.data());
      double sum = priors_.log_prior(local, at);
      if (!std::isfinite(sum)) return -infinity;
      if (const std::optional<double> near = series_ ? series_->at(own) : std::nullopt) return sum + *near;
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
  Model centre_;
  LikelihoodPool pool_;
  int workers_;
  GeneralCoordinates coordinates_;
  GeneralPriors priors_;
  std::optional<LocalSeries> series_;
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
