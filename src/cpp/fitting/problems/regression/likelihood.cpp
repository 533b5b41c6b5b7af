#include "fitting/problems/regression/likelihood.hpp"

#include "fitting/problems/causes/likelihood.hpp"
#include "models/families/weibull.hpp"
#include "models/stressed.hpp"

namespace pywb::core {

std::size_t StressTest::scale_place(std::size_t mode) const {
  if (by_causes) return designs.size() + mode;
  std::size_t place = 0, count = 0;
  for (std::size_t i = 0; i < family->size(); ++i) {
    const Parameter& parameter = family->parameters()[i];
    if (parameter.role == Role::log_location ||
        (parameter.role == Role::scale && parameter.dimension.power == 1)) {
      place = i;
      ++count;
    } else if (!parameter.dimension.is_none()) {
      count += 2;
    }
  }
  if (count == 1 && family->is_life() && !family->traits().has_atom) return place;
  throw std::invalid_argument(
      family->name() +
      " is not a life with one scale parameter, on which a stress could act. "
      "Try weibull, lognormal, log-logistic, gamma, exponentiated-weibull or burr-xii.");
}

std::size_t StressTest::first_slope(std::size_t mode) const {
  std::size_t place = family->size();
  for (std::size_t j = 0; j < mode; ++j) place += designs[j].size();
  return place;
}

StressLikelihood::StressLikelihood(const StressTest& test, const Parameterization& parameterization,
                                   int workers)
    : test_(test), parameterization_(parameterization), workers_(workers) {
  coordinates = parameterization.coordinates();
  for (const Design& design : test.designs) {
    for (const StressColumn& column : design) {
      const double held = column.stress.fixed * column.spread;
      coordinates.push_back(column.is_free() ? Coordinate{-max_slope, max_slope, 1}
                                             : Coordinate{held, held, 1, true});
    }
  }
  has_curved_ridges = true;
  if (!test.by_causes) {
    modes_.emplace_back(test.designs[0], test.data, test.steps, parameterization.frame().unit);
  } else if (is_separable(test.data)) {
    for (std::size_t j = 0; j < test.designs.size(); ++j)
      modes_.emplace_back(test.designs[j], seen_by(j, test.data, false), test.steps,
                          parameterization.frame().unit);
  } else {
    make_cells();
  }
}

void StressLikelihood::make_cells() {
  for (const std::vector<std::size_t>& same : test_.regressors.levels(test_.data)) {
    check_interrupt();
    cells_.push_back(
        {same[0], CauseTerms(test_.data.subset(same.data(), same.size()), test_.designs.size())});
  }
}

void StressLikelihood::add_modes(const Vector& point, Evaluation& evaluation) {
  const Parameterization plain(weibull(), parameterization_.frame(), Vector(2, not_a_number));
  Evaluation part;
  for (std::size_t j = 0; j < modes_.size(); ++j) {
    std::vector<std::size_t> places{j, test_.scale_place(j)};
    for (std::size_t k = 0; k < test_.designs[j].size(); ++k) places.push_back(test_.first_slope(j) + k);
    Vector own;
    for (std::size_t place : places) own.push_back(point[place]);
    modes_[j].evaluate(plain, own, workers_, part);
    evaluation.value += part.value;
    for (std::size_t i = 0; i < places.size(); ++i) {
      evaluation.gradient[places[i]] = part.gradient[i];
      for (std::size_t k = 0; k < places.size(); ++k)
        evaluation.information(places[i], places[k]) = part.information(i, k);
    }
  }
}

// In each cell the life is a poly-Weibull, whose log shapes and log scales are linear in the coordinates.
void StressLikelihood::add_cells(const Vector& point, Evaluation& evaluation) const {
  const std::size_t modes = test_.designs.size(), n = point.size();
  std::vector<std::size_t> acts_on(n);
  Vector factor(n, 1), values(2 * modes), fixed(modes);
  for (const Cell& cell : cells_) {
    check_interrupt();
    for (std::size_t i = 0; i < 2 * modes; ++i) {
      acts_on[i] = i;
      values[i] = point[i];
    }
    for (std::size_t j = 0, i = 2 * modes; j < modes; ++j) {
      fixed[j] = 0;
      for (const StressColumn& column : test_.designs[j]) {
        acts_on[i] = modes + j;
        factor[i] = column.is_on_scale() ? column.x[cell.row] : 0;
        if (!column.is_on_scale()) fixed[j] += column.x[cell.row] * std::exp(-point[j]);
        values[modes + j] += factor[i] * point[i];
        ++i;
      }
      values[modes + j] -= fixed[j];
    }
    for (std::size_t i = 0; i < 2 * modes; ++i) {
      values[i] = std::exp(values[i]) * (i < modes ? 1 : parameterization_.frame().unit);
      if (!std::isnormal(values[i])) {
        evaluation.value = -infinity;
        return;
      }
    }
    Derivatives part = relative_cause_derivatives(PolyModes(values.data(), modes), cell.terms, workers_);
    for (std::size_t i = 0; i < 2 * modes; ++i) part.information(i, i) -= part.score[i];
    // Through a fix, the log scale rises by fixed[j] for each unit of the log shape, and curves by minus
    // that.
    for (std::size_t j = 0; j < modes; ++j) {
      if (fixed[j] == 0) continue;
      for (std::size_t k = 0; k < 2 * modes; ++k)
        part.information(j, k) += fixed[j] * part.information(modes + j, k);
      for (std::size_t k = 0; k < 2 * modes; ++k)
        part.information(k, j) += fixed[j] * part.information(k, modes + j);
      part.information(j, j) += fixed[j] * part.score[modes + j];
      part.score[j] += fixed[j] * part.score[modes + j];
    }
    evaluation.value += part.loglik;
    for (std::size_t i = 0; i < n; ++i) {
      evaluation.gradient[i] += factor[i] * part.score[acts_on[i]];
      for (std::size_t k = 0; k < n; ++k)
        evaluation.information(i, k) += factor[i] * factor[k] * part.information(acts_on[i], acts_on[k]);
    }
  }
}

void StressLikelihood::evaluate(const Vector& point, Evaluation& evaluation) {
  const std::size_t n = point.size();
  if (test_.by_causes) {
    evaluation.value = 0;
    evaluation.gradient.assign(n, 0);
    evaluation.information.reset(n);
    cells_.empty() ? add_modes(point, evaluation) : add_cells(point, evaluation);
  } else {
    modes_[0].evaluate(parameterization_, point, workers_, evaluation);
  }
  evaluation.metric.resize(n);
  evaluation.reach.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    evaluation.reach[i] =
        i < parameterization_.size() ? parameterization_.reach(i, point[i]) : 1 + std::abs(point[i]) / 2;
    evaluation.metric[i] = std::max(test_.data.failures(), 1.0) / (evaluation.reach[i] * evaluation.reach[i]);
    if (!coordinates[i].held) continue;
    evaluation.gradient[i] = 0;
    for (std::size_t k = 0; k < n; ++k) evaluation.information(i, k) = evaluation.information(k, i) = 0;
  }
}

}  // namespace pywb::core
