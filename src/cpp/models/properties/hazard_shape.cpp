// The shape of the hazard, from the turns of log h on a grid that reaches far into both tails.
#include <algorithm>

#include "models/properties/decomposition.hpp"
#include "models/properties/properties.hpp"
#include "models/properties/tails.hpp"
#include "numerics/minimum.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A change in log h counts if it is above this, plus this share of the size of the terms that made it.
constexpr double least_change = 1e-11, rounding = 1e-13;
// The same for a numerical family, whose grid ends sooner.
constexpr double numerical_change = 1e-6, numerical_reach = 512;
// A life's grid goes on to |log t| = 2^40, in this many steps a doubling.
constexpr int offset_doublings = 40, steps_per_doubling = 4;

struct Point {
  double x, log_hazard, noise;
};

// Offsets from the reference for a family that takes them, and otherwise ages.
Vector grid(const Model& model, double reference, bool offsets) {
  const Vector levels = fine_levels();
  Vector points = landmarks(model, levels);
  const Support support = model.support();
  if (offsets) {
    // The model's own points are taken again, since as ages they may have rounded to one another.
    Vector ages(levels.size()), own(levels.size());
    model.ages(levels.data(), levels.size(), ages.data(), reference, own.data());
    for (double& point : points) point = log_ratio(point, reference);
    points.insert(points.end(), own.begin(), own.end());
    for (int i = -offset_doublings * steps_per_doubling; i <= offset_doublings * steps_per_doubling; ++i) {
      for (double side : {-1, 1}) points.push_back(side * std::exp2(double(i) / steps_per_doubling));
    }
  } else {
    Vector origins = landmarks(model, {-infinity, infinity});
    origins.push_back(0);
    for (double origin : origins) {
      for (int i = -1000; i <= 1000; i += std::abs(i) < 64 ? 1 : 8) {
        for (double side : {-1, 1}) points.push_back(origin + side * std::ldexp(reference, i));
      }
    }
  }
  const double lower = offsets ? -infinity : support.lower;
  const double upper = offsets ? log_ratio(support.upper, reference) : support.upper;
  const auto outside = [&](double x) { return !(x > lower && x < upper); };
  points.erase(std::remove_if(points.begin(), points.end(), outside), points.end());
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

std::vector<Point> hazards(const Model& model) {
  const bool offsets = takes_offsets(model.family());
  const double reference = typical_age(model), upper = model.support().upper;
  const Vector x = grid(model, reference, offsets), constant(x.size(), offsets ? reference : 0);
  std::vector<Probe> at(x.size());
  model.probe(offsets ? constant.data() : x.data(), offsets ? x.data() : constant.data(), x.size(),
              at.data());
  const bool several = has_several_parts(model.family()), numerical = model.family().traits().numerical;
  std::vector<Point> points;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Probe& p = at[i];
    // Where every part's H has overflowed, the formula may not know which of them leads.
    if (!(p.log_hazard < infinity) || (several && p.log_sf == -infinity && p.log_hazard == -infinity))
      continue;
    if (p.log_hazard == -infinity) {
      // A hazard of 0 before any failure is the start of the support, which rounding may have moved.
      if (p.log_cdf > -infinity) points.push_back({x[i], -largest, 0});
      continue;
    }
    const double t = offsets ? times_exp(reference, x[i]) : x[i];
    double size = std::abs(p.log_hazard) + std::abs(p.level) + (offsets ? std::abs(x[i]) : 0);
    if (upper < infinity) size += std::max(std::abs(t), reference) / std::abs(upper - t);
    if (numerical && offsets && std::abs(x[i]) > numerical_reach) continue;
    const double least = numerical ? numerical_change * (1 + std::clamp(p.level, 0.0, 30.0)) : least_change;
    if (size < infinity) points.push_back({x[i], p.log_hazard, least + rounding * size});
  }
  if (upper < infinity) points.push_back({offsets ? log_ratio(upper, reference) : upper, largest, 0});
  return points;
}

struct Runs {
  std::string directions;          // In order, as '+' and '-'.
  std::vector<std::size_t> turns;  // The point at which each but the last ends.
};

Runs runs_of(const std::vector<Point>& points) {
  Runs found;
  // The least and the greatest that it has surely been in this run.
  double ceiling = infinity, floor = -infinity;
  std::size_t furthest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double here = points[i].log_hazard, low = here - points[i].noise, high = here + points[i].noise;
    const char run = found.directions.empty() ? ' ' : found.directions.back();
    if ((run != '+' && low > ceiling) || (run != '-' && high < floor)) {
      if (run != ' ') found.turns.push_back(furthest);
      found.directions += run != '+' && low > ceiling ? '+' : '-';
      ceiling = high;
      floor = low;
      furthest = i;
    } else if (run == '+' ? here > points[furthest].log_hazard : here < points[furthest].log_hazard) {
      furthest = i;
    }
    ceiling = std::min(ceiling, high);
    floor = std::max(floor, low);
  }
  return found;
}

// Values alone place a smooth dip only to the root of the rounding error. One step of Newton's method, on
// differences of the fourth order, does much better. A kink or a jump is left where it was found.
double polished(const std::function<double(double)>& f, const Minimum& found, double step) {
  constexpr double wanted_rise = 1e-6, most_move = 1e-2;
  const auto rise = [&] { return f(found.x + step) + f(found.x - step) - 2 * found.value; };
  for (int k = 0; k < 3; ++k) step *= std::clamp(std::sqrt(wanted_rise / std::abs(rise())), 1e-2, 1e2);
  const auto change = [&](double reach) { return f(found.x + reach) - f(found.x - reach); };
  const double move = -(8 * change(step) - change(2 * step)) / (12 * rise());
  const bool is_smooth = std::abs(move) < most_move &&
                         f(found.x + move * step) <= found.value + rounding * (1 + std::abs(found.value));
  return found.x + (is_smooth ? move * step : 0);
}

}  // namespace

std::string hazard_shape(const Model& model) {
  const Model base = standard_form(model).model;
  const auto weibull = as_weibull(base);
  const std::string found = !weibull              ? runs_of(hazards(base)).directions
                            : weibull->shape == 1 ? ""
                            : weibull->shape > 1  ? "+"
                                                  : "-";
  if (found.size() > 2) return "other";
  if (found.size() == 2) return found == "-+" ? "bathtub" : "unimodal";
  return found.empty() ? "constant" : found == "+" ? "increasing" : "decreasing";
}

Vector hazard_turns(const Model& model) {
  const Standard standard = standard_form(model);
  const Model& base = standard.model;
  if (as_weibull(base)) return {};
  const bool offsets = takes_offsets(base.family());
  const double reference = typical_age(base);
  const std::vector<Point> points = hazards(base);
  const Runs runs = runs_of(points);
  Vector ages;
  for (std::size_t k = 0; k < runs.turns.size(); ++k) {
    const double sign = runs.directions[k] == '-' ? 1 : -1;
    const auto depth = [&](double x) {
      return sign *
             std::clamp((offsets ? base.probe(reference, x) : base.probe(x)).log_hazard, -largest, largest);
    };
    // The grid has points that all but coincide, so the bracket goes on until the hazard has surely changed.
    const Point& turn = points[runs.turns[k]];
    const auto is_level = [&](std::size_t i) {
      return std::abs(points[i].log_hazard - turn.log_hazard) <= points[i].noise + turn.noise;
    };
    std::size_t first = runs.turns[k], last = first;
    while (first > 0 && is_level(first)) --first;
    while (last + 1 < points.size() && is_level(last)) ++last;
    const Minimum found = minimum_between(depth, points[first].x, points[last].x);
    const double x = found.value <= depth(turn.x) + turn.noise
                         ? polished(depth, found, (points[last].x - points[first].x) / 16)
                         : turn.x;
    ages.push_back(standard.shift + standard.factor * (offsets ? times_exp(reference, x) : x));
  }
  return ages;
}

}  // namespace pywb::core
