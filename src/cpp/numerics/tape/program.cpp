#include "numerics/tape/program.hpp"

#include <algorithm>

#include "numerics/per_thread.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

using simd::block_points;
using simd::max_lanes;

// The interpreter works on whole vectors, so the last one is filled up.
void pad(double* values, std::size_t points, double fill) {
  for (std::size_t i = points; i % max_lanes != 0; ++i) values[i] = fill;
}

std::vector<double>& storage() {
  std::vector<double>& kept = per_thread<std::vector<double>, Program>();
  return kept;
}

// Keeps the running program's memory from any that a procedure runs.
struct SetAside {
  SetAside() { held.swap(storage()); }
  ~SetAside() { held.swap(storage()); }
  std::vector<double> held;
};

}  // namespace

void Program::run_procedure(const Call& call, double* memory, std::size_t points) {
  std::vector<double> x(points), shared;
  for (std::size_t i = 0; i < points; ++i) x[i] = memory[call.in[0].offset + i * call.in[0].stride];
  for (std::size_t k = 1; k < call.in.size(); ++k) shared.push_back(memory[call.in[k].offset]);
  std::vector<Procedure::Wanted> wanted;
  for (const auto& [code, offset] : call.out) wanted.push_back({Procedure::Term::of(code), memory + offset});
  const SetAside aside;
  call.procedure->evaluate(x.data(), points, shared, wanted);
  for (const Procedure::Wanted& one : wanted) pad(one.out, points, one.out[points - 1]);
}

void Program::run_call(const Call& call, double* memory, std::size_t points) {
  if (call.procedure) return run_procedure(call, memory, points);
  // Survivors of one test share their time, so a run of equal arguments is evaluated once.
  double arguments[3 * block_points];
  std::size_t runs = 0, run_of[block_points];
  for (std::size_t i = 0; i < points; ++i) {
    double* const next = arguments + 3 * runs;
    for (std::size_t k = 0; k < 3; ++k) next[k] = memory[call.in[k].offset + i * call.in[k].stride];
    runs += i == 0 || !std::equal(next, next + 3, next - 3);
    run_of[i] = runs - 1;
  }
  SpecialFunction::Derivatives found[block_points];
  std::fill_n(found, runs, SpecialFunction::Derivatives{});
  if (call.function->evaluate_many) {
    call.function->evaluate_many(arguments, runs, call.order, found);
  } else {
    for (std::size_t k = 0; k < runs; ++k) call.function->evaluate(arguments + 3 * k, call.order, found[k]);
  }
  for (const auto& [index, offset] : call.out) {
    for (std::size_t i = 0; i < points; ++i) memory[offset + i] = found[run_of[i]][std::size_t(index)];
    pad(memory + offset, points, memory[offset + points - 1]);
  }
}

double* Program::prepare(const double* settings) const {
  double* const memory = simd::aligned(storage(), memory_size_);
  for (const Step& step : steps_) {
    if (step.op == Op::call) {
      run_call(calls_[step.in[0]], memory, 1);
    } else if (step.op == Op::constant || step.op == Op::input) {
      memory[step.out] = step.op == Op::input ? settings[step.in[0]] : step.constant;
    } else {
      memory[step.out] =
          apply(step.op, memory[step.in[0]], memory[step.in[1]], memory[step.in[2]], memory[step.in[3]]);
    }
  }
  for (std::uint32_t offset : broadcasts_) std::fill_n(memory + offset + 1, max_lanes - 1, memory[offset]);
  return memory;
}

void Program::load(const double* const* columns, std::size_t from, std::size_t points, double* memory) const {
  for (std::size_t k = 0; k < columns_.size(); ++k) {
    if (columns_[k].offset == unused) continue;
    double* const to = memory + columns_[k].offset;
    std::copy_n(columns[k] + from, points, to);
    pad(to, points, to[points - 1]);
  }
}

void Program::run(double* memory, std::size_t points) const {
  const auto interpret = simd::kernels().interpret;
  const simd::Instruction *at = code_.data(), *const end = at + code_.size();
  while ((at = interpret(at, end, memory, points)) != end) run_call(calls_[at++->in[0]], memory, points);
}

void Program::map_columns(const double* settings, const double* const* columns, std::size_t points,
                          double* const* results) const {
  double* const memory = prepare(settings);
  for (std::size_t from = 0; from < points; from += block_points) {
    const std::size_t count = std::min(block_points, points - from);
    load(columns, from, count, memory);
    run(memory, count);
    for (std::size_t r = 0; r < results_.size(); ++r) {
      double* const to = results[r] + from;
      const double* const result = memory + results_[r].offset;
      results_[r].stride == 1 ? std::copy_n(result, count, to) : std::fill_n(to, count, *result);
    }
  }
}

void Program::sum_columns(const double* settings, const double* const* columns, const double* weight,
                          std::size_t points, double* sums) const {
  double* const memory = prepare(settings);
  for (const Place& result : results_) std::fill_n(memory + result.offset, max_lanes, 0);
  for (std::size_t from = 0; from < points; from += block_points) {
    const std::size_t count = std::min(block_points, points - from);
    load(columns, from, count, memory);
    weight ? std::copy_n(weight + from, count, memory + weights_) : std::fill_n(memory + weights_, count, 1);
    pad(memory + weights_, count, 0);
    run(memory, count);
  }
  for (std::size_t r = 0; r < results_.size(); ++r) {
    const double* const part = memory + results_[r].offset;
    static_assert(max_lanes == 8);
    sums[r] += signs_[r] *
               (((part[0] + part[1]) + (part[2] + part[3])) + ((part[4] + part[5]) + (part[6] + part[7])));
  }
}

std::vector<double> Program::values(const double* settings) const {
  const double* const memory = prepare(settings);
  std::vector<double> values;
  values.reserve(results_.size());
  for (const Place& result : results_) values.push_back(memory[result.offset]);
  return values;
}

}  // namespace pywb::core
