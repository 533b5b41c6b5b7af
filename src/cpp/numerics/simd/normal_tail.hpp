// The hazard of the standard normal distribution on vectors.
#pragma once

#include "numerics/simd/elementary.hpp"

namespace pywb::core::simd {
namespace {

// For x >= 0 it is x + 1 / (x + 2 / (x + 3 / ...)) (DLMF 7.9.1). The lower levels are kept, since they give
// the derivatives with no cancellation.
struct NormalHazard {
  V second_level, excess, hazard;  // The excess is the hazard less x.

  PYWB_INLINE explicit NormalHazard(V x) {
    // A Chebyshev fit of the second level times x + 4, in t = (x - 4) / (x + 4), that is good to 1e-16.
    static constexpr double fit[] = {
        4.579738431755593e-08,  1.0485829463262532e-07, -4.927094631434767e-07,  -1.1222224855398606e-06,
        2.6656481209600204e-06, 6.0787035614220245e-06, -9.95310365309615e-06,   -2.304250109698386e-05,
        2.9737083369371363e-05, 7.146685707720891e-05,  -7.766079447585769e-05,  -0.0001988270228433505,
        0.00018719788466851193, 0.000520698475335139,   -0.00043165701694323046, -0.0013091791825023823,
        0.000981962990762989,   0.0031826137307593896,  -0.0022781189451877106,  -0.007509252578612629,
        0.0055694985943033895,  0.017242808589609693,   -0.014672895878097683,   -0.038496389023386896,
        0.041927799969099365,   0.0824571504081285,     -0.13000728140952977,    -0.1586867644344484,
        0.44574305574267564,    0.14950199498866434,    -1.8535921784840346,     3.459869934984946};
    const V inverse = 1.0 / (x + 4.0), t = 1.0 - 8.0 * inverse, square = t * t;
    V odd{}, even{};
    for (std::size_t k = 0; k < sizeof fit / sizeof *fit; k += 2) {
      odd = odd * square + fit[k];
      even = even * square + fit[k + 1];
    }
    second_level = (odd * t + even) * inverse;
    excess = 1.0 / (x + second_level);
    hazard = x + excess;
  }
};

void log_mills_ratio(const double* x, std::size_t n, double* value, double* slope, double* curvature) {
  for (std::size_t i = 0; i < n; i += lanes) {
    const NormalHazard at(load_some(x + i, n - i, 1));
    store_some(value + i, n - i, -log(at.hazard));
    store_some(slope + i, n - i, -at.excess);
    store_some(curvature + i, n - i, at.excess * (at.second_level - at.excess));
  }
}

}  // namespace
}  // namespace pywb::core::simd
