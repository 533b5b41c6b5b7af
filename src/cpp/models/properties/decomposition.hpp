// What a distribution is made of, where that gives a property exactly or shows where to look.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// T = shift + factor * B, where B is `model` and is not itself affine.
struct Standard {
  Model model;
  double shift, factor;
};
Standard standard_form(const Model& model);

// For a Weibull that starts at 0, under any of its names.
std::optional<ShapeAndScale> as_weibull(const Model& model);

// The populations that a Mixture, LimitedFailure or ZeroInflated blends, without the units that never fail.
// For any other family, `parts` is empty.
struct Populations {
  std::vector<Model> parts;
  Vector weights;
  double dead_at_zero = 0;
};
Populations populations(const Model& model);

// The modes of a poly-Weibull or the parts of a Series. Any other life is its own one mode.
std::vector<Model> competing_modes(const Model& model);

// How many distributions it is made of, at all depths.
std::size_t count_distributions(const Family& family);

// Whether the formula holds at ages beyond the range of a double, given as offsets.
bool takes_offsets(const Family& family);

// Whether it has several parts at some depth, so that its density may have any number of peaks and gaps.
bool has_several_parts(const Family& family);

// Levels of log H that lie close together in the body of a distribution, and reach far into both tails.
Vector fine_levels();

// The finite ages at which the model, or a part of it at any depth, reaches these levels, in rising order.
Vector landmarks(const Model& model, const Vector& levels);

// A positive, finite age of the size typical of the model, to serve as a reference.
double typical_age(const Model& model);

}  // namespace pywb::core
