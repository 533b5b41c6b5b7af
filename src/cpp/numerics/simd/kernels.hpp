// The one table of functions that each instruction set's unit exports, and the plain records they take.
// Those units include this file, so it must hold no inline function: the linker could keep the AVX copy.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pywb::core::simd {

constexpr std::size_t max_lanes = 8;

// The points that a program works on at a time: enough to hide the cost of decoding an instruction, and few
// enough that its registers stay in the first-level cache.
constexpr std::size_t block_points = 128;

enum class Op : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  negate,
  exp,
  log,
  expm1,
  log1p,
  log1mexp,
  log_ratio,
  select_less,   // a < b ? c : d
  copy,          // Its derivative is 0.
  multiply_add,  // a * b + c
  accumulate,    // Adds the sum of a * b to one vector, skipping the points where b is 0.
  call,          // A scalar function. The interpreter stops there, for its caller to do.
  constant,
  input,
};

// `out` and `in` are offsets into the program's memory. A stride is 1 for a register, and 0 for a value that
// is the same at every point, which takes up max_lanes doubles.
struct Instruction {
  Op op;
  std::uint8_t stride[4];
  std::uint32_t out, in[4];
};

// What a list of rows adds to the poly-Weibull log-likelihood, where H is the sum over modes.
enum class Term {
  failure,   // log(t h(t)) - H(t)
  hazard,    // log(t h(t))
  survival,  // -H(t)
  span,      // -(H(t) - H(s))
  window,    // log(1 - exp(-(H(t) - H(s))))
};

struct Rows {
  Term term;
  const double* x;       // log t
  const double* gap;     // log(t / s), for spans and windows
  const double* weight;  // Null if all are 1.
  std::size_t size;
};

// log H_j = u_j = shape[j] * x + level[j].
struct Modes {
  const double* shape;
  const double* level;
  std::size_t size;
};

// Derivatives are in the local coordinates (a_j, e_j) of u_j -> (1 + e_j) u_j + a_j, at index 2j and 2j + 1.
// `mass` is laid out alike: the failures and exposure that mode j accounts for, and their first moment in
// u_j.
struct Sums {
  double* value;
  double* gradient;
  double* information;  // By rows; only the lower triangle is written.
  double* mass;
};

// The sums of z^k e^z that one pass gives, from k = 0.
constexpr std::size_t power_moments = 10;

// The distribution of a regression's standardised residual in log time.
enum class Noise { smallest_extreme, normal };

// Failures and suspensions, whose residuals are linear in some columns.
struct PredictedRows {
  const double* const* columns;
  std::size_t width;
  const std::uint8_t* failed;
  const double* weight;  // Null if all are 1.
  std::size_t size;
};

// The arguments of a gamma's are the shape k, z and z - k. Those of a beta's are x, 1 - x and the two shapes.
enum class Fraction { gamma_lower, gamma_upper, beta_lower, beta_upper };
constexpr std::size_t fraction_arguments = 4;

// Part of an interval in which a unit failed from one of some causes. Places are in log time from an anchor,
// at which the modes have their levels. That is the interval's start, unless it starts from new.
struct WindowPanel {
  Modes modes;
  std::uint64_t candidates;  // A bit for each mode.
  const double* at_start;    // Each mode's H at the start. Null if that is from new.
  double from, width;
};
constexpr std::size_t max_window_modes = 64;

using Elementary = void (*)(const double* x, std::size_t n, double* out);

struct Kernels {
  const char* name;
  Elementary exp, log, expm1, log1p;
  void (*log_ratio)(const double* x, double reference, std::size_t n, double* out);

  // How many of the first values are strictly between `low` and `high`.
  std::size_t (*run_between)(const double* x, std::size_t n, double low, double high);

  // Runs up to `end` or the first call, and returns where it stopped. Memory is aligned to 64 bytes.
  const Instruction* (*interpret)(const Instruction* at, const Instruction* end, double* memory,
                                  std::size_t points);

  // Adds the rows' terms to `sums`. Beyond `unrolled_modes`, it needs 2J(J + 5) aligned slots of max_lanes
  // doubles.
  void (*poly_sums)(const Rows& rows, const Modes& modes, const Sums& sums, double* scratch);

  // Adds the rows' terms alone to out[k], for each of `count` models. Each mode has a column of shapes and
  // one of levels, laid end to end.
  void (*poly_values)(const Rows& rows, const Modes& modes, std::size_t count, double* out);

  // The same for a mixture with these shares. A failure adds log(t f(t)), a survival log S(t), and a window
  // log(S(s) - S(t)).
  void (*mixture_values)(const Rows& rows, const Modes& parts, const double* shares, std::size_t count,
                         double* out);

  // For up to block_points failures or survivals under one mixture, whose parts have these log shares. Each
  // row's score goes to three columns for each part: in its log shape, its log scale and its log share.
  // Returns the sum of the terms, and adds three sums of (curvature + product of scores) for each part, in
  // the first two of those.
  double (*mixture_scores)(const Rows& rows, const Modes& parts, const double* log_shares,
                           double* const* scores, double* curvatures);
  // Solves log H(x) = y for each finite y. False if a root did not settle.
  bool (*poly_roots)(const Modes& modes, const double* y, std::size_t n, double* x);

  // Adds the sum of left[i] * columns[k][i] to sums[k], for each of `count` columns.
  void (*cross_products)(const double* left, const double* const* columns, std::size_t count, std::size_t n,
                         double* sums);
  void (*multiply)(const double* a, const double* b, std::size_t n, double* out);
  void (*add_multiple)(double factor, const double* x, std::size_t n, double* out);

  // Adds X'WX to the lower triangle of a matrix that is stored by rows.
  void (*weighted_products)(const double* weight, const double* const* columns, std::size_t count,
                            std::size_t n, double* sums);

  // For one value or more, none of which is NaN.
  void (*extremes)(const double* x, std::size_t n, double* least, double* greatest);
  // Adds the sums of (x - centre) * unit and of its square.
  void (*centred_sums)(const double* x, std::size_t n, double centre, double unit, double* sums);
  void (*standardise)(const double* x, std::size_t n, double centre, double spread, double* out);

  // In these, a null weight is 1. The first gives each row's weight if it failed, and otherwise 0.
  void (*failure_weights)(const std::uint8_t* failed, const double* weight, std::size_t n, double* out);
  // Adds the failures' weighted sums of 1, x and its square.
  void (*failure_sums)(const double* x, const std::uint8_t* failed, const double* weight, std::size_t n,
                       double* sums);
  // Adds the weighted sums of z^k e^z, where z = shape * x is at most 0.
  void (*power_sums)(const double* x, const double* weight, std::size_t n, double shape, double* sums);
  // For the term -log(1 - e^-H) of a cutoff, with log H = shape * x + level. Adds the weighted sums of the
  // term; of its slope in log H times 1 and x; and of its curvature times 1, x and the square of x.
  void (*cutoff_sums)(const double* x, const double* weight, std::size_t n, double shape, double level,
                      double* sums);
  // Returns the sum of the rows' weighted terms. Writes each one's derivative in its residual, and minus the
  // second derivative.
  double (*predicted_terms)(Noise noise, const PredictedRows& rows, const double* coefficients, double* slope,
                            double* curvature);

  // log(tail / density) of the standard normal for x >= 0, with two derivatives.
  void (*log_mills_ratio)(const double* x, std::size_t n, double* value, double* slope, double* curvature);
  // The same for a gamma or a beta. `out` has a column for each of SpecialFunction::Derivatives.
  void (*log_tail_ratios)(Fraction fraction, const double* const* columns, std::size_t n,
                          bool with_derivatives, double* const* out);

  // Adds the integral of the candidates' hazard times S / S(start) to sums[0], in units of e^log_unit, which
  // it may raise. Its gradient, its mass and its second derivatives follow, in the coordinates of Sums.
  void (*window_panel)(const WindowPanel& panel, bool with_derivatives, double* log_unit, double* sums);
};

constexpr std::size_t unrolled_modes = 4;

}  // namespace pywb::core::simd
