// Compiled once for each instruction set, with PYWB_LANES, PYWB_TABLE and PYWB_SET defined by the build.
#include "numerics/simd/cross_products.hpp"
#include "numerics/simd/interpreter.hpp"
#include "numerics/simd/mixture_scores.hpp"
#include "numerics/simd/poly_roots.hpp"
#include "numerics/simd/poly_sums.hpp"
#include "numerics/simd/poly_values.hpp"
#include "numerics/simd/row_sums.hpp"
#include "numerics/simd/tail_fractions.hpp"
#include "numerics/simd/window_panel.hpp"

namespace pywb::core::simd {

extern const Kernels PYWB_TABLE;
const Kernels PYWB_TABLE{PYWB_SET,        map<exp>,          map<log>,    map<expm1>,     map<log1p>,
                         map_log_ratio,   run_between,       interpret,   poly_sums,      poly_values,
                         mixture_values,  mixture_scores,    poly_roots,  cross_products, multiply,
                         add_multiple,    weighted_products, extremes,    centred_sums,   standardise,
                         failure_weights, failure_sums,      power_sums,  cutoff_sums,    predicted_terms,
                         log_mills_ratio, log_tail_ratios,   window_panel};

}  // namespace pywb::core::simd
