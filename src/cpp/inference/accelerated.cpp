#include "inference/accelerated.hpp"

#include <cmath>

namespace pywb::core {
namespace {

// A profile may follow its ridge this much further than a search goes.
constexpr double wider = 40;

// The fit as one of the life at some stresses, whose parameters are the coordinates' own.
class View {
 public:
  View(const StressTest& test, const StressFit& fit, std::vector<Duty> modes)
      : subject_(Model(stressed(test.family, std::move(modes)), centred(test, fit.values))) {
    subject_.se = fit.se;
    subject_.free = fit.free;
    subject_.units = test.data.units();
    Vector held = subject_.model.values();
    for (std::size_t i : fit.free) held.at(i) = not_a_number;
    const std::size_t place = test.scale_place(0);
    const double scale = subject_.model.values()[place];
    Frame frame{test.family->parameters()[place].role == Role::scale ? scale : std::exp(scale), 0, 1,
                1 / wider, wider};
    for (std::size_t i = 0; i < test.family->size(); ++i) {
      const Role role = test.family->parameters()[i].role;
      if (role != Role::shape && role != Role::spread) continue;
      const double shape = role == Role::shape ? fit.values[i] : 1 / fit.values[i];
      frame.low_shape = std::min(frame.low_shape, shape);

      frame.high_shape = std::max(frame.high_shape, shape);
    }
    const Parameterization own(test.family, frame,
                               Vector(held.begin(), held.begin() + std::ptrdiff_t(test.family->size())));
    local_.emplace(subject_, Parameterization(subject_.model.shared_family(), frame, held),
                   std::make_unique<StressLikelihood>(test, own, all_workers));
  }

  std::vector<Limits> limits(Quantity quantity, const Vector& points, const LimitOptions& options) {
    return limits_in(*local_, subject_, quantity, points, options);
  }
  Limits of(Contrast contrast, LimitOptions options) {
    options.contrast = std::move(contrast);
    return limits(Quantity::contrast, {1}, options)[0];
  }
  double unit() const { return local_->reference(); }

 private:
  Fit subject_;
  std::optional<LocalLikelihood> local_;
};

std::vector<Duty> at_the_centre(const StressTest& test) {
  std::vector<Duty> modes;
  for (const Design& design : test.designs) modes.push_back({Vector(design.size())});
  return modes;
}

}  // namespace

std::vector<Limits> parameter_limits(const StressTest& test, const StressFit& fit,
                                     const LimitOptions& options) {
  View view(test, fit, at_the_centre(test));
  std::vector<std::optional<Contrast>> contrasts(test.size());
  Vector spreads(test.size(), 1);
  for (std::size_t j = 0, i = test.family->size(); j < test.designs.size(); ++j) {
    Contrast& intercept =
        contrasts[test.scale_place(j)].emplace(Contrast{Vector(test.size()), std::log(view.unit())});
    intercept.weights[test.scale_place(j)] = 1;
    for (const StressColumn& column : test.designs[j]) {
      intercept.weights[i] = -column.centre / column.spread;
      spreads[i] = column.spread;
      contrasts[i].emplace(Contrast{Vector(test.size())}).weights[i] = 1;
      ++i;
    }
  }
  std::vector<Limits> all;
  for (std::size_t i = 0; i < test.size(); ++i) {
    if (fit.se[i] == 0) {
      all.push_back({fit.values[i], fit.values[i]});
      continue;
    }
    all.push_back(contrasts[i] ? view.of(*contrasts[i], options)
                               : view.limits(Quantity::parameter, {double(i)}, options)[0]);
    all[i].lower /= spreads[i];
    all[i].upper /= spreads[i];
  }
  return all;
}

std::vector<Limits> limits_at_stress(const StressTest& test, const StressFit& fit, const Vector& stresses,
                                     Quantity quantity, const Vector& points, const LimitOptions& options) {
  std::vector<Duty> modes = duties(test, stresses);
  for (std::size_t j = 0; j < modes.size() && !options.remaining.empty(); ++j)
    modes[j].remaining = options.remaining.at(options.remaining.size() == 1 ? 0 : j);
  return View(test, fit, std::move(modes)).limits(quantity, points, options);
}

Limits ratio_limits(const StressTest& test, const StressFit& fit, std::size_t mode, const Vector& stresses,
                    const Vector& use, bool of_hazards, const LimitOptions& options) {
  const Vector from = duties(test, stresses).at(mode).x, to = duties(test, use).at(mode).x;
  Contrast contrast{Vector(test.size())};
  for (std::size_t k = 0; k < from.size(); ++k)
    contrast.weights[test.first_slope(mode) + k] = to[k] - from[k];
  if (of_hazards) contrast.factor = mode;
  return View(test, fit, at_the_centre(test)).of(contrast, options);
}

}  // namespace pywb::core
