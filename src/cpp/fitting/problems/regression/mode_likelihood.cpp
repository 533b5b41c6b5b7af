#include "fitting/problems/regression/mode_likelihood.hpp"

#include "fitting/block_sums.hpp"
#include "fitting/problems/regression/linear_predictor.hpp"
#include "fitting/row_likelihood.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// With up to this many slopes it is quicker to make each a variable of the formula, whose sums are then taken
// in the same pass. Under steps there is no single predictor, so that is the only way.
constexpr std::size_t most_recorded_slopes = 2;

}  // namespace

ModeLikelihood::ModeLikelihood(const Design& design, const LifeData& data, const Vector& steps,
                               double reference)
    : steps_(steps.size()) {
  for (const StressColumn& column : design) ++(column.stress.stepped ? by_step_ : by_row_);
  for (std::size_t s = 0; s < steps_; ++s) {
    schedule_.push_back(steps[s] / reference);
    for (std::size_t k = by_row_; k < design.size(); ++k) schedule_.push_back(design[k].x[s]);
  }
  Observations rows(data, 0, {}, true);
  double densities = 0;
  for (std::size_t i = 0; i < rows[Kind::exact].size(); ++i) densities += rows[Kind::exact].weight_at(i);
  constant_ = rows.constant - densities * std::log(reference);
  for (std::size_t kind = 0; kind < lists_.size(); ++kind) {
    Observations::List& from = rows.lists[kind];
    List& list = lists_[kind];
    list.columns.reserve(2 + by_row_);
    for (Vector* ages : {&from.t, &from.from}) {
      if (steps_ == 0) simd::kernels().log_ratio(ages->data(), reference, ages->size(), ages->data());
      for (std::size_t i = 0; steps_ > 0 && i < ages->size(); ++i) (*ages)[i] /= reference;
      list.columns.push_back(std::move(*ages));
    }
    for (std::size_t k = 0; k < by_row_; ++k) {
      Vector& x = list.columns.emplace_back(from.row.size());
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = design[k].x[from.row[i]];
    }
    list.weight = std::move(from.weight);
  }
}

const Program& ModeLikelihood::program(const Family& family, Kind kind) const {
  return family.program({static_cast<std::size_t>(kind), by_row_, by_step_, steps_}, [&] {
    Recording recording;
    const Expr t = recording.column(), from = recording.column();
    Exprs variables;
    const Exprs p = Parameterization::record(family, variables),
                slopes = recording.variables(by_row_ + by_step_);
    const Exprs schedule = recording.settings(schedule_.size());
    const auto start = [&](std::size_t s) { return schedule[s * (1 + by_step_)]; };
    const auto step_gain = [&](std::size_t s) {
      Expr sum = 0;
      for (std::size_t k = 0; k < by_step_; ++k)
        sum = sum + slopes[by_row_ + k] * schedule[s * (1 + by_step_) + 1 + k];
      return sum;
    };
    Expr row_gain = 0, gain_now = 0;
    for (std::size_t k = 0; k < by_row_; ++k) row_gain = row_gain + slopes[k] * recording.column();
    // A failure at the moment of a change belongs to the step that ends.
    for (std::size_t s = 0; s < steps_; ++s) gain_now = select_less(start(s), t, step_gain(s), gain_now);
    const auto exposure = [&](Expr age) {
      Expr sum = 0;
      for (std::size_t s = 0; s < steps_; ++s)
        sum = sum + max((s + 1 < steps_ ? min(age, start(s + 1)) : age) - start(s), 0) * exp(-step_gain(s));
      return Time::from(1, (steps_ > 0 ? log(sum) : age) - row_gain);
    };
    const Expr term = log_probability(family, p.data(), kind, exposure(t), exposure(from));
    variables.insert(variables.end(), slopes.begin(), slopes.end());
    return with_derivatives(kind == Kind::exact ? term - row_gain - gain_now : term, variables);
  });
}

void ModeLikelihood::evaluate(const Parameterization& parameterization, const Vector& point, int workers,
                              Evaluation& evaluation) {
  const std::size_t own = parameterization.size();
  sums_.assign(point.begin(), point.begin() + std::ptrdiff_t(own));
  settings_ = parameterization.settings(sums_);
  settings_.resize(3 * own);
  slopes_.assign(point.begin() + std::ptrdiff_t(own), point.end());
  const bool by_predictor = steps_ == 0 && by_row_ > most_recorded_slopes;
  if (by_predictor) {
    settings_.push_back(0);
  } else {
    settings_.insert(settings_.end(), slopes_.begin(), slopes_.end());
  }
  settings_.insert(settings_.end(), schedule_.begin(), schedule_.end());
  sums_.assign(derivative_count(point.size()), 0);
  for (Kind kind : Observations::kinds) {
    const List& list = lists_[static_cast<std::size_t>(kind)];
    if (list.columns[0].empty()) continue;
    const Family& family = parameterization.family();
    const Program* const recorded = by_predictor ? nullptr : &program(family, kind);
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
  evaluation.value = sums_[0] + constant_;
  unpack(sums_, point.size(), evaluation.gradient, evaluation.information);
}

}  // namespace pywb::core
