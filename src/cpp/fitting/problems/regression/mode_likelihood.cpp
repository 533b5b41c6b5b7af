#include "fitting/problems/regression/mode_likelihood.hpp"

#include "fitting/block_sums.hpp"
#include "fitting/problems/regression/linear_predictor.hpp"
#include "fitting/row_likelihood.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// With up to this many slopes it is quicker to make each a variable of the formula, whose sums are then taken
// in the same pass. Under steps, or with terms in the shape or the hazard, there is no single predictor, so
// that is the only way.
constexpr std::size_t most_recorded_slopes = 2;

}  // namespace

ModeLikelihood::ModeLikelihood(const Design& design, const LifeData& data, const Steps& steps,
                               double reference) {
  for (const StressColumn& column : design) {
    ++(column.stress.stepped ? by_step_ : by_row_);
    on_shape_ += column.stress.target == ActsOn::shape;
    on_hazard_ += column.stress.target == ActsOn::hazard;
  }
  if (steps.profiles() == 1) {
    add_profile(design, data, {}, steps, 0, reference);
    return;
  }
  std::vector<std::vector<std::size_t>> rows(steps.profiles());
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].count > 0) rows[steps.profile(i)].push_back(i);
  }
  for (std::size_t p = 0; p < rows.size(); ++p) {
    if (!rows[p].empty())
      add_profile(design, data.subset(rows[p].data(), rows[p].size()), rows[p], steps, p, reference);
  }
}

void ModeLikelihood::add_profile(const Design& design, const LifeData& data,
                                 const std::vector<std::size_t>& rows, const Steps& steps, std::size_t number,
                                 double reference) {
  Profile& profile = profiles_.emplace_back();
  profile.steps = steps.end(number) - steps.first(number);
  for (std::size_t s = steps.first(number); s < steps.end(number); ++s) {
    profile.schedule.push_back(steps.starts()[s] / reference);
    for (std::size_t k = by_row_; k < design.size(); ++k) profile.schedule.push_back(design[k].x[s]);
  }
  Observations seen(data, 0, {}, true);
  double densities = 0;
  for (std::size_t i = 0; i < seen[Kind::exact].size(); ++i) densities += seen[Kind::exact].weight_at(i);
  constant_ += seen.constant - densities * std::log(reference);
  for (std::size_t kind = 0; kind < profile.lists.size(); ++kind) {
    Observations::List& from = seen.lists[kind];
    List& list = profile.lists[kind];
    list.columns.reserve(2 + by_row_);
    for (Vector* ages : {&from.t, &from.from}) {
      if (steps.empty()) simd::kernels().log_ratio(ages->data(), reference, ages->size(), ages->data());
      for (std::size_t i = 0; !steps.empty() && i < ages->size(); ++i) (*ages)[i] /= reference;
      list.columns.push_back(std::move(*ages));
    }
    for (std::size_t k = 0; k < by_row_; ++k) {
      Vector& x = list.columns.emplace_back(from.row.size());
      for (std::size_t i = 0; i < x.size(); ++i)
        x[i] = design[k].x[rows.empty() ? from.row[i] : rows[from.row[i]]];
    }
    list.weight = std::move(from.weight);
  }
}

const Program& ModeLikelihood::program(const Family& family, Kind kind, std::size_t steps) const {
  // One number stands for the three counts of columns by row.
  const std::size_t columns = by_row_ + (max_stresses + 1) * (on_shape_ + (max_stresses + 1) * on_hazard_);
  return family.program({static_cast<std::size_t>(kind), columns, by_step_, steps}, [&] {
    Recording recording;
    const Expr t = recording.column(), from = recording.column();
    Exprs variables;
    Exprs p = Parameterization::record(family, variables);
    const Exprs slopes = recording.variables(by_row_ + by_step_);
    const Exprs schedule = recording.settings(steps * (1 + by_step_));
    const auto start = [&](std::size_t s) { return schedule[s * (1 + by_step_)]; };
    const auto step_gain = [&](std::size_t s) {
      Expr sum = 0;
      for (std::size_t k = 0; k < by_step_; ++k)
        sum = sum + slopes[by_row_ + k] * schedule[s * (1 + by_step_) + 1 + k];
      return sum;
    };
    Effects<Expr> effects;
    for (std::size_t k = 0; k < by_row_; ++k) {
      const ActsOn target = k + on_hazard_ >= by_row_               ? ActsOn::hazard
                            : k + on_hazard_ + on_shape_ >= by_row_ ? ActsOn::shape
                                                                    : ActsOn::scale;
      effects.add(target, slopes[k] * recording.column());
    }
    const Expr row_gain = effects.apply(family, p.data());
    Expr gain_now = 0;
    // A failure at the moment of a change belongs to the step that ends.
    for (std::size_t s = 0; s < steps; ++s) gain_now = select_less(start(s), t, step_gain(s), gain_now);
    const auto exposure = [&](Expr age) {
      Expr sum = 0;
      for (std::size_t s = 0; s < steps; ++s)
        sum = sum + max((s + 1 < steps ? min(age, start(s + 1)) : age) - start(s), 0) * exp(-step_gain(s));
      return Time::from(1, (steps > 0 ? log(sum) : age) - row_gain);
    };
    const Expr term = log_probability(family, p.data(), kind, exposure(t), exposure(from));
    variables.insert(variables.end(), slopes.begin(), slopes.end());
    return with_derivatives(kind == Kind::exact ? term - row_gain - gain_now : term, variables);
  });
}

void ModeLikelihood::add_sums(const Family& family, const Profile& profile, bool by_predictor, int workers) {
  for (Kind kind : Observations::kinds) {
    const List& list = profile.lists[static_cast<std::size_t>(kind)];
    if (list.columns[0].empty()) continue;
    const Program* const recorded = by_predictor ? nullptr : &program(family, kind, profile.steps);
    sum_in_blocks(list.columns[0].size(), sums_.size(), workers, sums_.data(),
                  [&](std::size_t first, std::size_t rows, double* out) {
                    const auto part = [first](const Vector& column) {
                      return column.empty() ? nullptr : &column[first];
                    };
                    const double* columns[2 + max_stresses];
                    std::transform(list.columns.begin(), list.columns.end(), columns, part);
                    if (recorded)
                      return recorded->sum_columns(settings_.data(), columns, part(list.weight), rows, out);
                    add_predictor_sums(family, kind, settings_.data(), slopes_,
                                       {columns[0], columns[1], columns + 2, part(list.weight), rows}, out);
                  });
  }
}

void ModeLikelihood::evaluate(const Parameterization& parameterization, const Vector& point, int workers,
                              Evaluation& evaluation) {
  const std::size_t own = parameterization.size();
  sums_.assign(point.begin(), point.begin() + std::ptrdiff_t(own));
  settings_ = parameterization.settings(sums_);
  settings_.resize(3 * own);
  slopes_.assign(point.begin() + std::ptrdiff_t(own), point.end());
  const bool by_predictor = profiles_.size() == 1 && profiles_[0].steps == 0 && on_shape_ + on_hazard_ == 0 &&
                            by_row_ > most_recorded_slopes;
  if (by_predictor) {
    settings_.push_back(0);
  } else {
    settings_.insert(settings_.end(), slopes_.begin(), slopes_.end());
  }
  sums_.assign(derivative_count(point.size()), 0);
  for (const Profile& profile : profiles_) {
    settings_.insert(settings_.end(), profile.schedule.begin(), profile.schedule.end());
    add_sums(parameterization.family(), profile, by_predictor, workers);
    settings_.resize(settings_.size() - profile.schedule.size());
  }
  evaluation.value = sums_[0] + constant_;
  unpack(sums_, point.size(), evaluation.gradient, evaluation.information);
}

}  // namespace pywb::core
