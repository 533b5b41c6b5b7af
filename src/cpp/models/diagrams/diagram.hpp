// The exact chance that a system works, by a binary decision diagram (Bryant 1986, Rauzy 1993).
//
//   const Diagram bridge("(a and d) or (b and e) or (a and c and e) or (b and c and d)");
//   const double works = bridge.at(std::vector<Chances>(5, {0.1, 0.9})).whole.working;  // 0.97848
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "models/diagrams/blocks.hpp"
#include "models/family.hpp"
#include "numerics/matrix.hpp"

namespace pywb::core {

// Parts that are shared among many paths can make a decision diagram grow exponentially.
constexpr std::size_t max_diagram_nodes = 250'000;

// Both are kept, so that each is accurate when it is tiny.
struct Chances {
  double failed, working;
};

struct DiagramValue {
  Chances whole;
  // The derivatives of the system's chance of failure in that of each part, whose copies all move together.
  Vector slopes{};
  Matrix curvature{};
};

// Immutable, so threads can share it.
class Diagram {
 public:
  // Throws std::invalid_argument for a slip in the text, or a diagram that is too large.
  explicit Diagram(std::string text);

  const std::string& text() const { return text_; }
  const Block& whole() const { return blocks_.whole; }
  const std::vector<NamedPart>& parts() const { return blocks_.parts; }

  DiagramValue at(const std::vector<Chances>& of_parts, bool with_curvature = false) const;
  // The same with every number as its logarithm, for tails that would underflow. It has no curvature.
  DiagramValue in_logs(const std::vector<Chances>& of_parts) const;
  // The age at which it fails, if each part's units fail at these.
  double age_of_failure(const Vector& of_parts) const;
  // For each part, whether the loss of any one of its units is enough to stop the system.
  std::vector<bool> single_points_of_failure() const;

  // A question about one unit, and where each answer leads. Nodes 0 and 1 are the system failed and working.
  struct Node {
    std::uint32_t part, if_failed, if_working;
  };

 private:
  std::string text_;
  Blocks blocks_;
  std::vector<Node> nodes_;  // Each comes after those that it leads to, and the first question is last.
};

using DiagramPtr = std::shared_ptr<const Diagram>;

// The life of the system. It has a part for each name, whose copies share its parameters.
FamilyPtr block_diagram(DiagramPtr diagram, Families parts);

}  // namespace pywb::core
