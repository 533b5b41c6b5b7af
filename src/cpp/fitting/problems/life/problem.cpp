// One life for all units: a family, a poly-Weibull, a mixture or competing risks.
#include "fitting/problem.hpp"

#include <algorithm>
#include <cmath>

#include "data/log_times.hpp"
#include "fitting/label_notes.hpp"
#include "fitting/problems/causes/likelihood.hpp"
#include "fitting/problems/life/fit.hpp"
#include "fitting/problems/life/fixed_parameters.hpp"
#include "fitting/problems/life/mixture_space.hpp"
#include "fitting/problems/life/search.hpp"
#include "fitting/problems/poly_weibull/fused.hpp"
#include "fitting/problems/poly_weibull/mode_space.hpp"
#include "models/stressed.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The likelihood of Weibull modes, by the hand-derived kernel. All the parameters are positive, and the
// coordinates are their logarithms.
class PolyWeibullLikelihood : public Objective {
 public:
  PolyWeibullLikelihood(const Parameterization& parameterization, const LifeData& data, bool by_causes)
      : parameterization_(parameterization), data_(data) {
    if (by_causes) causes_.emplace(data, parameterization.size() / 2);
    coordinates = parameterization.coordinates();
    has_curved_ridges = true;
  }

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    const std::size_t modes = point.size() / 2;
    Vector values(point.size()), level(modes);
    for (std::size_t j = 0; j < modes; ++j) {
      values[j] = std::exp(point[j]);
      values[modes + j] = parameterization_.frame().unit * std::exp(point[modes + j]);
      level[j] = -values[j] *
                 (point[modes + j] + log_ratio(parameterization_.frame().unit, data_.log_times().reference));
    }
    if (causes_) {
      by_causes(values, evaluation);
    } else {
      sums_.evaluate(data_.log_times(), {values.data(), level.data(), modes}, all_workers);
      evaluation.value = sums_.value();
      sums_.in_logs(values.data(), evaluation.gradient, evaluation.information);
    }
    measure(parameterization_, point, std::max(data_.failures(), 1.0), evaluation);
  }

 private:
  void by_causes(const Vector& values, Evaluation& evaluation) const {
    const std::size_t n = values.size();
    evaluation.value = -infinity;
    evaluation.gradient.assign(n, 0);
    evaluation.information.reset(n);
    if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isnormal(value); })) return;
    const Derivatives natural =
        cause_derivatives(Model(parameterization_.shared_family(), values), *causes_, all_workers);
    evaluation.value = natural.loglik;
    for (std::size_t i = 0; i < n; ++i) {
      evaluation.gradient[i] = natural.score[i] * values[i];
      for (std::size_t k = 0; k < n; ++k)
        evaluation.information(i, k) = natural.information(i, k) * values[i] * values[k];
      evaluation.information(i, i) -= evaluation.gradient[i];
    }
  }

  Parameterization parameterization_;
  const LifeData& data_;
  std::optional<CauseTerms> causes_;
  FusedSums sums_;
};

// The likelihood of any other family, together with all that it refers to.
struct GeneralLikelihood {
  FitOptions options;
  std::optional<Search> search;
  std::optional<Parameterization> parameterization;
  std::optional<FamilyLikelihood> objective;
};

// The likelihood of some other rows, together with all that it refers to.
struct PartLikelihood {
  std::shared_ptr<const LifeData> rows;
  Parameterization parameterization;
  std::optional<Sample> sample{};
  std::unique_ptr<Objective> objective{};
};

Fitter on_threads(Fitter fitter, int workers) {
  fitter.options.workers = workers;
  return fitter;
}

class LifeProblem : public Problem {
 public:
  LifeProblem(Fitter fitter, Dataset data) : Problem(std::move(fitter), std::move(data)) {}

  Fit fit(int workers) const override {
    Fit found =
        fitter().options.workers == workers ? fitter()(rows()) : on_threads(fitter(), workers)(rows());
    if (fitter().by_causes) note_labels(found, rows());
    return found;
  }

  ProblemPtr on(Dataset replicate) const override {
    return std::make_shared<LifeProblem>(fitter(), std::move(replicate));
  }

  // Replicates run on one thread each.
  ProblemPtr as_fitted(const Fit& fit) const override {
    return std::make_shared<LifeProblem>(on_threads(refitter(fitter(), fit), 1), data());
  }

  Model life(const Model& fitted, const Condition& condition) const override {
    return after_fixes(fitted, condition.remaining);
  }

  ModeSpaces mode_spaces(const Priors* priors) const override {
    const Fitter& asked = fitter();
    if (asked.by_causes || !asked.options.fixed.empty()) return {};
    if (is_poly_weibull(*asked.family)) return poly_weibull_spaces(rows(), asked.options.max_shape, priors);
    return asked.by_modes ? mixture_spaces(rows(), asked.options.max_shape, priors) : ModeSpaces();
  }

  Fit rough_fit(std::size_t modes) const override {
    const Fitter& asked = fitter();
    FamilyPtr family = asked.family;
    if (asked.by_causes) {
      family = poly_weibull(rows().causes());
    } else if (asked.by_modes) {
      family = is_poly_weibull(*family) ? poly_weibull(modes) : weibull_mixture(modes);
    }
    Vector values = rescaled(*family, family->typical(0), std::log(reference_age(*family, rows())));
    if (asked.options.start.size() == values.size()) values = asked.options.start;
    return holding(Model(family, std::move(values)), held_values(family, asked.options).values);
  }

  LocalLikelihood likelihood_near(const Fit& fit, const Condition& condition) const override {
    const double max_shape = fitter().options.max_shape;
    FamilyPtr family = fit.model.shared_family();
    Vector values = fit.model.values(), held = values;
    for (std::size_t i = 0; i < held.size(); ++i) {
      if (!fit.is_fixed(i)) held[i] = not_a_number;
    }
    // A factor that is held only says in which unit the base is stated.
    double unit = 1;
    if (const FamilyPtr base = family->scaled_base(); base && !std::isnan(held.back())) {
      family = base;
      unit = held.back();
      held.pop_back();
      values.pop_back();
    }
    const auto local = [&](const Frame& frame, std::shared_ptr<Objective> objective, double reference) {
      const FamilyPtr seen = condition.remaining.empty() ? family : after_fixes(family, condition.remaining);
      return LocalLikelihood(life(fit.model, condition), Parameterization(seen, frame, held), values,
                             std::move(objective), reference);
    };
    if (const std::size_t modes = family->weibull_modes(); modes > 0 && unit == 1) {
      const auto [low, high] = std::minmax_element(values.begin(), values.begin() + std::ptrdiff_t(modes));
      const Frame frame{rows().log_times().reference, 0,        1, *low / profile_reach,
                        *high * profile_reach,        max_shape};
      const Parameterization own(family, frame, held);
      return local(frame, std::make_shared<PolyWeibullLikelihood>(own, rows(), fitter().by_causes),
                   frame.unit);
    }
    const auto general = std::make_shared<GeneralLikelihood>();
    general->options.max_shape = max_shape;
    Search& search = general->search.emplace(*family, rows(), general->options, unit,
                                             fit.model.family().atoms(fit.model.values().data()));
    Frame frame = search.frame();
    frame.low_shape /= profile_reach;
    frame.high_shape *= profile_reach;
    general->parameterization.emplace(family, frame, held);
    general->objective.emplace(*general->parameterization, search.sample_for(*family)->all(),
                               rows().failures(), all_workers);
    return local(frame, {general, &*general->objective}, search.reference());
  }

  std::shared_ptr<Objective> likelihood_of(Dataset part, const Fit&,
                                           const LocalLikelihood& whole) const override {
    const auto owned = std::make_shared<PartLikelihood>(PartLikelihood{part.rows, whole.parameterization()});
    const Family& family = owned->parameterization.family();
    if (family.weibull_modes() > 0) {
      owned->objective =
          std::make_unique<PolyWeibullLikelihood>(owned->parameterization, *part.rows, fitter().by_causes);
    } else {
      const Sample& sample = owned->sample.emplace(family, *part.rows, whole.reference(), Vector());
      owned->objective = std::make_unique<FamilyLikelihood>(owned->parameterization, sample.all(),
                                                            part.rows->failures(), all_workers);
    }
    return {owned, owned->objective.get()};
  }

 private:
  const LifeData& rows() const { return *data().rows; }
};

}  // namespace

ProblemPtr life_problem(Fitter fitter, std::shared_ptr<const LifeData> rows) {
  return std::make_shared<LifeProblem>(std::move(fitter), Dataset{std::move(rows)});
}

}  // namespace pywb::core
