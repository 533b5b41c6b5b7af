#include "numerics/tape/recording.hpp"

#include <algorithm>
#include <cstring>

#include "numerics/scalar.hpp"

#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

thread_local Recording* active = nullptr;

std::uint64_t bits_of(double x) {
  std::uint64_t bits;
  std::memcpy(&bits, &x, sizeof bits);
  return bits;
}

}  // namespace

double apply(Op op, double a, double b, double c, double d) {
  switch (op) {
    case Op::add:
      return a + b;
    case Op::subtract:
      return a - b;
    case Op::multiply:
      return a * b;
    case Op::divide:
      return a / b;
    case Op::negate:
      return -a;
    case Op::exp:
      return std::exp(a);
    case Op::log:
      return std::log(a);
    case Op::expm1:
      return std::expm1(a);
    case Op::log1p:
      return std::log1p(a);
    case Op::log1mexp:
      return log1mexp(a);
    case Op::log_ratio:
      return log_ratio(a, b);
    case Op::select_less:
      return a < b ? c : d;
    default:
      return a;
  }
}

std::size_t Node::arity() const {
  return arguments ? arguments->size() : static_cast<std::size_t>(4 - std::count(in.begin(), in.end(), none));
}

Recording::Recording() : outer_(active) { active = this; }
Recording::~Recording() { active = outer_; }
Recording& Recording::current() { return *active; }

std::size_t Recording::Alike::operator()(const Node& node) const {
  std::uint64_t hash = bits_of(node.constant) + static_cast<std::uint64_t>(node.op);
  for (int part : {node.in[0], node.in[1], node.in[2], node.in[3], node.index}) {
    hash = (hash ^ (hash >> 29) ^ static_cast<std::uint32_t>(part)) * 0x9e3779b97f4a7c15u;
  }
  return static_cast<std::size_t>(hash);
}

bool Recording::Alike::operator()(const Node& a, const Node& b) const {
  return a.op == b.op && a.in == b.in && bits_of(a.constant) == bits_of(b.constant) &&
         a.function == b.function && a.procedure == b.procedure && a.arguments == b.arguments &&
         a.index == b.index;
}

Expr Recording::add(Node node) {
  const int id = static_cast<int>(nodes_.size());
  const auto [place, fresh] = known_.try_emplace(node, id);
  if (!fresh) return Expr::at(place->second);
  check_interrupt_at(nodes_.size());
  node.uniform = true;
  node.source = Node::none;
  for (std::size_t k = 0; k < node.arity(); ++k) {
    const Node& operand = (*this)[node.operand(k)];
    node.uniform = node.uniform && operand.uniform;
    const bool passes_derivative = node.op != Op::copy && !(node.op == Op::select_less && k < 2);
    if (!passes_derivative || operand.source == Node::none) continue;
    node.source = node.source == Node::none || node.source == operand.source ? operand.source : id;
  }
  // The chain rule would multiply the 0 of a branch not taken by that branch's inner derivative, which may be
  // infinite. It is safe only through the node that the condition itself depends on.
  if (node.op == Op::select_less && node.source != Node::none) {
    const bool through_condition =
        (*this)[node.in[0]].source == node.source || (*this)[node.in[1]].source == node.source;
    if (node.index == Node::guard || !through_condition) node.source = id;
  }
  nodes_.push_back(node);
  return Expr::at(id);
}

Expr Recording::input(int index, bool uniform, bool variable) {
  const int id = static_cast<int>(nodes_.size());
  Node node{Op::input};
  node.index = index;
  node.uniform = uniform;
  node.source = variable ? id : Node::none;
  nodes_.push_back(node);
  return Expr::at(id);
}

Expr Recording::column() { return input(columns_++, false, false); }

Exprs Recording::settings(std::size_t count) {
  Exprs made;
  while (made.size() < count) made.push_back(input(settings_++, true, false));
  return made;
}

Exprs Recording::variables(std::size_t count) {
  Exprs made;
  while (made.size() < count) made.push_back(input(settings_++, true, true));
  return made;
}

}  // namespace pywb::core
