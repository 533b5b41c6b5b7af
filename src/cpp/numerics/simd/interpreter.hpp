// Runs a recorded formula over one block of points, an instruction at a time.
#pragma once

#include "numerics/simd/elementary.hpp"

namespace pywb::core::simd {
namespace {

struct Operand {
  const V* at;
  std::size_t stride;

  PYWB_INLINE V next() {
    const V value = *at;
    at += stride;
    return value;
  }
};

const Instruction* interpret(const Instruction* at, const Instruction* end, double* memory,
                             std::size_t points) {
  const std::size_t vectors = (points + lanes - 1) / lanes;
  for (; at != end; ++at) {
    const auto operand = [&](int k) {
      return Operand{reinterpret_cast<V*>(memory + at->in[k]), at->stride[k]};
    };
    V* out = reinterpret_cast<V*>(memory + at->out);
    V* const last = out + vectors;
    Operand a = operand(0), b = operand(1);
    switch (at->op) {
      case Op::add:
        while (out != last) *out++ = a.next() + b.next();
        break;
      case Op::subtract:
        while (out != last) *out++ = a.next() - b.next();
        break;
      case Op::multiply:
        while (out != last) *out++ = a.next() * b.next();
        break;
      case Op::divide:
        while (out != last) *out++ = a.next() / b.next();
        break;
      case Op::negate:
        while (out != last) *out++ = -a.next();
        break;
      case Op::exp:
        while (out != last) *out++ = exp(a.next());
        break;
      case Op::log:
        while (out != last) *out++ = log(a.next());
        break;
      case Op::expm1:
        while (out != last) *out++ = expm1(a.next());
        break;
      case Op::log1p:
        while (out != last) *out++ = log1p(a.next());
        break;
      case Op::log1mexp:
        while (out != last) *out++ = log1mexp(a.next());
        break;
      case Op::log_ratio:
        while (out != last) *out++ = log_ratio(a.next(), b.next());
        break;
      case Op::copy:
        while (out != last) *out++ = a.next();
        break;
      case Op::select_less:
        for (Operand c = operand(2), d = operand(3); out != last;) {
          const V less = c.next(), otherwise = d.next();
          *out++ = a.next() < b.next() ? less : otherwise;
        }
        break;
      case Op::multiply_add:
        for (Operand c = operand(2); out != last;) *out++ = a.next() * b.next() + c.next();
        break;
      case Op::accumulate: {
        // Only the last vector has padding, which must add nothing even if its term is infinite.
        V sum = *out;
        for (std::size_t i = 1; i < vectors; ++i) sum += a.next() * b.next();
        const V term = a.next(), weight = b.next();
        *out = sum + (weight == 0.0 ? V{} : term * weight);
        break;
      }
      case Op::call:
      case Op::constant:
      case Op::input:
        return at;
    }
  }
  return end;
}

}  // namespace
}  // namespace pywb::core::simd
