// From a graph to a Program: drops what no result needs, fuses multiplications into additions, and reuses
// registers.
#include <algorithm>
#include <map>
#include <tuple>

#include "numerics/tape/program.hpp"

#include "numerics/threads.hpp"

namespace pywb::core {

class Compiler {
 public:
  Compiler(Program& program, const Exprs& results, bool summed)
      : program_(program),
        nodes_(Recording::current().nodes()),
        uses_(nodes_.size()),
        places_(nodes_.size()) {
    std::vector<std::vector<std::size_t>> result_of(nodes_.size());
    for (std::size_t r = 0; r < results.size(); ++r) {
      std::size_t id = static_cast<std::size_t>(results[r].node());
      const bool negated = summed && nodes_[id].op == Op::negate;
      if (negated) id = operand(id, 0);
      program.signs_.push_back(negated ? -1 : 1);
      result_of[id].push_back(r);
      ++uses_[id];
    }
    count_uses();
    fuse();
    program.results_.resize(results.size());
    program.columns_.resize(static_cast<std::size_t>(Recording::current().columns()));
    if (summed) program.weights_ = reserve(simd::block_points);
    for (std::size_t id = 0; id < nodes_.size(); ++id) {
      if (uses_[id] == 0 || nodes_[id].op != Op::input || nodes_[id].uniform) continue;
      program.columns_[static_cast<std::size_t>(nodes_[id].index)] = places_[id] = allocate(false);
    }
    for (std::size_t id = 0; id < nodes_.size(); ++id) {
      check_interrupt_at(id);
      if (uses_[id] == 0) continue;
      emit(id);
      for (std::size_t r : result_of[id]) program.results_[r] = summed ? accumulate(id) : places_[id];
    }
    std::vector<std::uint32_t>& wide = program.broadcasts_;
    std::sort(wide.begin(), wide.end());
    wide.erase(std::unique(wide.begin(), wide.end()), wide.end());
  }

 private:
  using Place = Program::Place;
  using CallKey = std::tuple<std::uintptr_t, std::uintptr_t, int, int, int>;

  std::size_t operand(std::size_t id, std::size_t k) const {
    return static_cast<std::size_t>(nodes_[id].operand(k));
  }
  std::size_t arity(std::size_t id) const { return nodes_[id].arity(); }
  static CallKey key_of(const Node& node) {
    const auto address = [](const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); };
    return {address(node.function) + address(node.procedure), address(node.arguments), node.in[0], node.in[1],
            node.in[2]};
  }

  void count_uses() {
    for (std::size_t id = nodes_.size(); id-- > 0;) {
      if (uses_[id] == 0) continue;
      for (std::size_t k = 0; k < arity(id); ++k) ++uses_[operand(id, k)];
      if (nodes_[id].op == Op::call) siblings_[key_of(nodes_[id])].push_back(id);
    }
  }

  void fuse() {
    for (std::size_t id = 0; id < nodes_.size(); ++id) {
      Node& node = nodes_[id];
      for (std::size_t k = 0; k < 2 && uses_[id] > 0 && node.op == Op::add; ++k) {
        const std::size_t product = operand(id, k);
        if (nodes_[product].op != Op::multiply || nodes_[product].uniform || uses_[product] != 1) continue;
        node.op = Op::multiply_add;
        node.in = {nodes_[product].in[0], nodes_[product].in[1], node.in[1 - k], Node::none};
        uses_[product] = 0;
      }
    }
  }

  std::uint32_t reserve(std::size_t size) {
    const std::uint32_t offset = program_.memory_size_;
    program_.memory_size_ += static_cast<std::uint32_t>(size);
    return offset;
  }

  Place allocate(bool uniform) {
    if (uniform) return {reserve(simd::max_lanes), 0};
    if (spare_.empty()) return {reserve(simd::block_points), 1};
    const Place place{spare_.back(), 1};
    spare_.pop_back();
    return place;
  }

  void release(std::size_t id) {
    if (--uses_[id] == 0 && places_[id].stride == 1) spare_.push_back(places_[id].offset);
  }

  void read(simd::Instruction& instruction, std::size_t k, std::size_t id) {
    instruction.in[k] = places_[id].offset;
    instruction.stride[k] = places_[id].stride;
    if (places_[id].stride == 0) program_.broadcasts_.push_back(places_[id].offset);
    release(id);
  }

  Place accumulate(std::size_t id) {
    const Place sum = allocate(true);
    simd::Instruction instruction{Op::accumulate, {0, 1}, sum.offset, {0, program_.weights_}};
    read(instruction, 0, id);
    program_.code_.push_back(instruction);
    return sum;
  }

  void emit_call(std::size_t id) {
    const Node& node = nodes_[id];
    Program::Call call{node.function, node.procedure};
    for (std::size_t k = 0; k < arity(id); ++k) call.in.push_back(places_[operand(id, k)]);
    const std::vector<std::size_t>& siblings = siblings_[key_of(node)];
    for (std::size_t sibling : siblings) {
      const int index = nodes_[sibling].index;
      places_[sibling] = allocate(node.uniform);
      call.out.push_back({index, places_[sibling].offset});
      call.order = std::max(call.order, index == 0 ? 0 : index <= 3 ? 1 : 2);
    }
    for (std::size_t k = 0; k < arity(id) * siblings.size(); ++k) release(operand(id, k % arity(id)));
    const auto which = static_cast<std::uint32_t>(program_.calls_.size());
    program_.calls_.push_back(call);
    if (node.uniform) {
      program_.steps_.push_back({Op::call, 0, {which}, 0});
    } else {
      program_.code_.push_back({Op::call, {}, 0, {which}});
    }
  }

  void emit(std::size_t id) {
    const Node& node = nodes_[id];
    if (places_[id].offset != Program::unused) return;
    if (node.op == Op::call) return emit_call(id);
    if (node.uniform) {
      places_[id] = allocate(true);
      Program::Step step{
          node.op, places_[id].offset, {static_cast<std::uint32_t>(node.index)}, node.constant};
      for (std::size_t k = 0; k < arity(id); ++k) step.in[k] = places_[operand(id, k)].offset;
      program_.steps_.push_back(step);
      return;
    }
    simd::Instruction instruction{node.op, {}, 0, {}};
    for (std::size_t k = 0; k < arity(id); ++k) read(instruction, k, operand(id, k));
    places_[id] = allocate(false);
    instruction.out = places_[id].offset;
    program_.code_.push_back(instruction);
  }

  Program& program_;
  std::vector<Node> nodes_;
  std::vector<int> uses_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> spare_;
  std::map<CallKey, std::vector<std::size_t>> siblings_;
};

Program::Program(const Exprs& results, Output output) {
  Compiler(*this, results, output == Output::weighted_sum);
}

}  // namespace pywb::core
