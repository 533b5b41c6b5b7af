// The graph behind Expr. Equal subexpressions are one node, and a node comes after its operands.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <unordered_map>

#include "numerics/simd/kernels.hpp"
#include "numerics/tape/procedure.hpp"

namespace pywb::core {

using simd::Op;

struct Node {
  static constexpr int none = -1;
  static constexpr int guard = 1;  // As the index of a selection: the chain rule must not reach past it.

  Op op;
  std::array<int, 4> in{none, none, none, none};
  double constant = 0;
  const SpecialFunction* function = nullptr;
  const Procedure* procedure = nullptr;
  const std::vector<int>* arguments = nullptr;  // A procedure's, in the place of `in`.
  int index = 0;                                // Which input, or which of a call's derivatives.

  bool uniform = true;  // The same at every point.
  // The one node through which this depends on the variables: itself if there are several, none if it does
  // not. A chain of functions of one node is differentiated in that node once, not once for each variable.
  int source = none;

  std::size_t arity() const;
  int operand(std::size_t k) const { return arguments ? (*arguments)[k] : in[k]; }
};

// The scalar meaning of an arithmetic operation.
double apply(Op op, double a, double b, double c, double d);

// While one exists, Expr arithmetic on this thread is recorded in it.
class Recording {
 public:
  Recording();
  ~Recording();
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  static Recording& current();

  // Inputs are numbered in the order they are made: columns by themselves, and the other two together.
  Expr column();                       // A value for each point.
  Exprs settings(std::size_t count);   // One value for all points.
  Exprs variables(std::size_t count);  // The same, and differentiable.

  Expr add(Node node);
  const Node& operator[](int node) const { return nodes_[static_cast<std::size_t>(node)]; }
  const std::vector<Node>& nodes() const { return nodes_; }
  int columns() const { return columns_; }

  std::unordered_map<std::uint64_t, int> derivatives;
  std::set<std::vector<int>> argument_lists;

  // For a formula to keep what it has recorded, by its own address and the nodes of its inputs.
  std::map<std::pair<const void*, std::array<int, 5>>, std::shared_ptr<const void>> recorded;

 private:
  struct Alike {
    std::size_t operator()(const Node& node) const;
    bool operator()(const Node& a, const Node& b) const;
  };
  Expr input(int index, bool uniform, bool variable);

  Recording* outer_;
  std::vector<Node> nodes_;
  std::unordered_map<Node, int, Alike, Alike> known_;
  int columns_ = 0, settings_ = 0;
};

}  // namespace pywb::core
