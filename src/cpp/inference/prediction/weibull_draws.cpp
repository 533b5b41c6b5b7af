// The density is tabulated over log L and log shape, which are independent for failures and suspensions at
// known ages and nearly so for other rows. Each draw then inverts the marginal distribution of the shape, and
// that of L given the shape.
#include "inference/prediction/weibull_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fitting/catalogue.hpp"
#include "inference/prediction/date_prior.hpp"
#include "models/families/families.hpp"
#include "numerics/even_points.hpp"
#include "numerics/linear_density.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The table ends where the log density has fallen by this much, which is some five standard deviations out.
constexpr double negligible = 13;
// The nodes on each axis, while the table's ends are sought and then for the table itself. With a step of a
// sixth of a standard deviation, the variance is within 0.3%.
constexpr std::size_t scouting_nodes = 17, table_nodes = 65;
constexpr int most_scouting_rounds = 14;
// A table that must reach further than this from the estimate in log L has no end.
constexpr double furthest = 60;

class DatedWeibull : public ParameterSpace {
 public:
  DatedWeibull(std::shared_ptr<const ParameterSpace> by_level, const LifeData& data)
      : by_level_(std::move(by_level)), powers_(date_powers(data)) {}

  FamilyPtr family() const override { return by_level_->family(); }
  Vector widths() const override { return by_level_->widths(); }
  Vector values(const Vector& point) const override { return by_level_->values(point); }
  Vector point(const Vector& values) const override { return by_level_->point(values); }
  std::vector<PriorInUse> priors() const override { return by_level_->priors(); }

  Vector log_posterior(const Points& points) const override {
    Vector sums = by_level_->log_posterior(points);
    for (std::size_t k = 0; k < sums.size(); ++k)
      sums[k] += powers_.of_level * points.column(0)[k] + powers_.of_shape * points.column(1)[k];
    return sums;
  }

 private:
  std::shared_ptr<const ParameterSpace> by_level_;
  DatePowers powers_;
};

// A coordinate that is held has one node.
struct Axis {
  double low, high;
  double ceiling = infinity;
  std::size_t nodes = 1;

  double at(double place) const { return nodes == 1 ? low : low + (high - low) * place / double(nodes - 1); }
};

// The log density, with a row of levels for each shape.
Vector tabulate(const ParameterSpace& space, std::array<Axis, 2>& axes, std::size_t nodes) {
  for (Axis& axis : axes) axis.nodes = axis.low < axis.high ? nodes : 1;
  Points points(2, axes[0].nodes * axes[1].nodes);
  for (std::size_t k = 0; k < points.size(); ++k) {
    points.column(0)[k] = axes[0].at(double(k % axes[0].nodes));
    points.column(1)[k] = axes[1].at(double(k / axes[0].nodes));
  }
  return space.log_posterior(points);
}

// Moves each end of the axes to just beyond the nodes that matter. Returns whether they all stayed close.
bool fit_ends(std::array<Axis, 2>& axes, const Vector& table) {
  const double least = *std::max_element(table.begin(), table.end()) - negligible;
  const std::size_t width = axes[0].nodes;
  bool is_settled = true;
  for (std::size_t a = 0; a < 2; ++a) {
    const Axis old = axes[a];
    if (old.nodes == 1) continue;
    double first = infinity, last = -infinity;
    for (std::size_t k = 0; k < table.size(); ++k) {
      if (!(table[k] >= least)) continue;
      first = std::min(first, double(a == 0 ? k % width : k / width));
      last = std::max(last, double(a == 0 ? k % width : k / width));
    }
    const double steps = double(old.nodes - 1);
    const bool is_cut_below = first == 0, is_cut_above = last == steps && old.high < old.ceiling;
    axes[a].low = old.at(is_cut_below ? -steps / 2 : first - 1);
    axes[a].high = std::min(old.at(is_cut_above ? 1.5 * steps : last + 1), old.ceiling);
    is_settled &= !is_cut_below && !is_cut_above && last - first >= steps / 3;
  }
  return is_settled;
}

std::vector<Model> draws_from(const ParameterSpace& space, const std::array<Axis, 2>& axes, Vector table,
                              std::size_t count) {
  const double highest = *std::max_element(table.begin(), table.end());
  for (double& cell : table) cell = std::exp(cell - highest);
  std::vector<LinearDensity> of_level;
  Vector totals;
  for (auto row = table.begin(); row < table.end(); row += std::ptrdiff_t(axes[0].nodes))
    totals.push_back(of_level.emplace_back(Vector(row, row + std::ptrdiff_t(axes[0].nodes))).total());
  const LinearDensity of_shape(totals);
  const bool has_free_shape = totals.size() > 1;
  std::vector<Model> draws;
  for (std::size_t k = 0; k < count; ++k) {
    const double row = of_shape.quantile(even_coordinate(k, count, 0));
    const double share = even_coordinate(k, count, has_free_shape ? 1 : 0);
    const std::size_t below = std::size_t(row), above = std::min(below + 1, totals.size() - 1);
    const double near = of_level[below].quantile(share), far = of_level[above].quantile(share);
    const double level = near + (row - double(below)) * (far - near);
    draws.emplace_back(weibull(), space.values({axes[0].at(level), axes[1].at(row)}));
  }
  return draws;
}

}  // namespace

std::optional<ShapeAndScale> single_weibull(const Fitted& fitted) {
  const Fit& fit = fitted.fit;
  const Family& family = fit.model.family();
  const Vector& values = fit.model.values();
  if (fitted.problem->regressors() || !fitted.problem->is_row_by_row() || !fit.is_maximum()) return {};
  if (family.size() == 1) return family.as_weibull(values.data());
  const bool is_one_part = fitted.problem->fitter().by_modes && fit.mode_failures.size() == 1;
  if ((family.weibull_modes() != 1 && !is_one_part) || fit.is_fixed(1)) return {};
  return ShapeAndScale{values[0], values[1]};
}

std::shared_ptr<const ParameterSpace> weibull_space(const ProblemPtr& problem, const ShapeAndScale& estimate,
                                                    double spread) {
  const Priors priors{{{"shape", Model(lognormal(), {std::log(estimate.shape), spread})}}};
  const std::shared_ptr<const LifeData>& rows = problem->data().rows;
  return std::make_shared<DatedWeibull>(
      life_problem(named_model("poly-weibull"), rows)->mode_spaces(&priors)(1), *rows);
}

std::vector<Model> weibull_draws(const Fitted& fitted, std::size_t count) {
  const ShapeAndScale estimate = single_weibull(fitted).value();
  const std::shared_ptr<const ParameterSpace> space =
      weibull_space(fitted.problem, estimate, log_shape_spread);
  const Vector centre = space->point({estimate.shape, estimate.scale});
  const double reach = 6 * space->widths()[0], shape_reach = fitted.fit.free.size() > 1 ? reach : 0;
  const double steepest = std::log(fitted.problem->fitter().options.max_shape);
  std::array<Axis, 2> axes{
      Axis{centre[0] - reach, centre[0] + reach},
      Axis{centre[1] - shape_reach, std::min(centre[1] + shape_reach, steepest), steepest}};
  for (int round = 0; round < most_scouting_rounds; ++round) {
    const bool is_settled = fit_ends(axes, tabulate(*space, axes, scouting_nodes));
    if (!(axes[0].low > centre[0] - furthest && axes[0].high < centre[0] + furthest)) break;
    if (!is_settled) continue;
    Vector table = tabulate(*space, axes, table_nodes);
    return draws_from(*space, axes, std::move(table), count);
  }
  return {};
}

}  // namespace pywb::core
