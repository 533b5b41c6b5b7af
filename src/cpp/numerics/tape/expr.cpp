// Recording, with the simplifications that keep derivatives sparse and logarithms exact.
#include "numerics/tape/expr.hpp"

#include <stdexcept>
#include <utility>

#include "numerics/tape/recording.hpp"

namespace pywb::core {
namespace {

const Node& node_of(Expr x) { return Recording::current()[x.node()]; }
bool has(Expr x, Op op) { return node_of(x).op == op; }
Expr inner(Expr x) { return Expr::at(node_of(x).in[0]); }

Expr record(Op op, std::initializer_list<Expr> operands, int index = 0) {
  Node node{op};
  node.index = index;
  double values[4] = {};
  bool constant = true;
  std::size_t k = 0;
  for (Expr operand : operands) {
    constant = constant && has(operand, Op::constant);
    values[k] = node_of(operand).constant;
    node.in[k++] = operand.node();
  }
  if (constant) return apply(op, values[0], values[1], values[2], values[3]);
  if ((op == Op::add || op == Op::multiply) && node.in[0] > node.in[1]) std::swap(node.in[0], node.in[1]);
  return Recording::current().add(node);
}

Expr choose(Expr a, Expr b, Expr less, Expr otherwise, int kind) {
  if (less.node() == otherwise.node()) return less;
  if (has(a, Op::constant) && has(b, Op::constant)) {
    return node_of(a).constant < node_of(b).constant ? less : otherwise;
  }
  return record(Op::select_less, {a, b, less, otherwise}, kind);
}

int constant_node(double value) {
  Node node{Op::constant};
  node.constant = value == 0 ? 0 : value;
  return Recording::current().add(node).node();
}

}  // namespace

Expr::Expr(double constant) : node_(constant_node(constant)) {}

bool Expr::is(double constant) const {
  return has(*this, Op::constant) && node_of(*this).constant == constant;
}

Expr operator-(Expr a) { return has(a, Op::negate) ? inner(a) : record(Op::negate, {a}); }

Expr operator+(Expr a, Expr b) {
  if (a.is(0)) return b;
  if (b.is(0)) return a;
  if (has(b, Op::negate)) return a - inner(b);
  if (has(a, Op::negate)) return b - inner(a);
  return record(Op::add, {a, b});
}

Expr operator-(Expr a, Expr b) {
  if (b.is(0)) return a;
  if (a.is(0)) return -b;
  if (a.node() == b.node()) return 0;
  if (has(b, Op::negate)) return a + inner(b);
  if (has(a, Op::negate)) return -(inner(a) + b);
  return record(Op::subtract, {a, b});
}

// Signs move outwards, where a sum absorbs them.
Expr operator*(Expr a, Expr b) {
  if (a.is(0) || b.is(0)) return 0;
  if (a.is(1)) return b;
  if (b.is(1)) return a;
  if (a.is(-1)) return -b;
  if (b.is(-1)) return -a;
  if (has(a, Op::negate)) return -(inner(a) * b);
  if (has(b, Op::negate)) return -(a * inner(b));
  return record(Op::multiply, {a, b});
}

Expr operator/(Expr a, Expr b) {
  if (a.is(0) || b.is(1)) return a;
  if (a.is(1) && has(b, Op::divide) && inner(b).is(1)) return Expr::at(node_of(b).in[1]);
  if (has(a, Op::negate)) return -(inner(a) / b);
  if (has(b, Op::negate)) return -(a / inner(b));
  return record(Op::divide, {a, b});
}

// A fit passes e^c for a positive parameter, so a formula that takes its logarithm works where e^c
// underflows.
Expr log(Expr x) { return has(x, Op::exp) ? inner(x) : record(Op::log, {x}); }
Expr exp(Expr x) { return has(x, Op::log) ? inner(x) : record(Op::exp, {x}); }
Expr expm1(Expr x) { return record(Op::expm1, {x}); }
Expr log1p(Expr x) { return has(x, Op::expm1) ? inner(x) : record(Op::log1p, {x}); }
Expr log1mexp(Expr x) { return record(Op::log1mexp, {x}); }

Expr log_ratio(Expr a, Expr b) {
  if (a.node() == b.node()) return 0;
  if (a.is(1) || b.is(1) || has(a, Op::exp) || has(b, Op::exp)) return log(a) - log(b);
  return record(Op::log_ratio, {a, b});
}

Expr select_less(Expr a, Expr b, Expr less, Expr otherwise) { return choose(a, b, less, otherwise, 0); }
Expr guard_less(Expr a, Expr b, Expr less, Expr otherwise) {
  return choose(a, b, less, otherwise, Node::guard);
}

Expr frozen(Expr x) { return node_of(x).source == Node::none ? x : record(Op::copy, {x}); }

Expr call(const Procedure& procedure, int result, Expr x, const Expr* shared, std::size_t count) {
  std::vector<int> arguments{x.node()};
  for (std::size_t k = 0; k < count; ++k) {
    if (!node_of(shared[k]).uniform) throw std::logic_error("a procedure's parameters vary between points");
    arguments.push_back(shared[k].node());
  }
  Node node{Op::call};
  node.procedure = &procedure;
  node.index = Procedure::Term{result}.code();
  node.arguments = &*Recording::current().argument_lists.insert(std::move(arguments)).first;
  return Recording::current().add(node);
}

Expr call(const SpecialFunction& function, Expr a, Expr b, Expr c) {
  Node node{Op::call, {a.node(), b.node(), c.node(), Node::none}};
  node.function = &function;
  return Recording::current().add(node);
}

}  // namespace pywb::core
