// Forward-mode differentiation of a recorded graph. Applied twice, it gives second derivatives.
#include <algorithm>
#include <stdexcept>
#include <utility>

#include "numerics/tape/recording.hpp"

namespace pywb::core {
namespace {

// The place, in SpecialFunction::Derivatives, of entry `index` differentiated in one more argument.
int next_index(int index, int argument) {
  if (index == 0) return 1 + argument;
  if (index > 3) throw std::logic_error("special functions have no third derivatives");
  const auto [low, high] =
      index - 1 < argument ? std::pair(index - 1, argument) : std::pair(argument, index - 1);
  return 4 + low * (5 - low) / 2 + high;
}

int next_term(int code, int argument) {
  const Procedure::Term term = Procedure::Term::of(code);
  if (term.second != Procedure::none) throw std::logic_error("procedures have no third derivatives");
  return Procedure::Term{term.result, std::max(term.first, argument), std::min(term.first, argument)}.code();
}

Expr by_rule(Expr f, Expr variable) {
  Recording& recording = Recording::current();
  const Node node = recording[f.node()];
  const auto in = [&](std::size_t k) { return Expr::at(node.operand(k)); };
  const auto d = [&](std::size_t k) { return derivative(in(k), variable); };
  switch (node.op) {
    case Op::add:
      return d(0) + d(1);
    case Op::subtract:
      return d(0) - d(1);
    case Op::multiply:
      return d(0) * in(1) + in(0) * d(1);
    case Op::divide:
      return (d(0) - f * d(1)) * (1 / in(1));
    case Op::negate:
      return -d(0);
    case Op::exp:
      return f * d(0);
    case Op::log:
      return d(0) * (1 / in(0));
    case Op::expm1:
      return exp(in(0)) * d(0);
    case Op::log1p:
      return d(0) * (1 / (1 + in(0)));
    case Op::log1mexp:
      return exp(-in(0) - f) * d(0);  // 1 / (e^x - 1), in a form whose own derivative cannot overflow.
    case Op::log_ratio:
      return d(0) * (1 / in(0)) - d(1) * (1 / in(1));
    case Op::select_less:
      return (node.source == f.node() ? guard_less : select_less)(in(0), in(1), d(2), d(3));
    case Op::call: {
      Expr sum = 0;
      for (std::size_t k = 0; k < node.arity(); ++k) {
        if (d(k).is(0)) continue;
        Node partial = node;
        partial.index = (node.procedure ? next_term : next_index)(node.index, static_cast<int>(k));
        sum = sum + recording.add(partial) * d(k);
      }
      return sum;
    }
    default:
      return 0;
  }
}

}  // namespace

Expr derivative(Expr f, Expr variable) {
  Recording& recording = Recording::current();
  const int source = recording[f.node()].source;
  if (f.node() == variable.node()) return 1;
  if (source == Node::none) return 0;
  const std::uint64_t key =
      static_cast<std::uint64_t>(f.node()) << 32 | static_cast<std::uint64_t>(variable.node());
  if (const auto known = recording.derivatives.find(key); known != recording.derivatives.end()) {
    return Expr::at(known->second);
  }
  Expr result = 0;
  if (source == f.node() || source == variable.node()) {
    result = by_rule(f, variable);
  } else if (const Expr inner = derivative(Expr::at(source), variable); !inner.is(0)) {
    result = derivative(f, Expr::at(source)) * inner;
  }
  recording.derivatives.emplace(key, result.node());
  return result;
}

}  // namespace pywb::core
