#include "models/diagrams/diagram.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

using Place = std::uint32_t;
using Node = Diagram::Node;

constexpr Place system_failed = 0, system_working = 1;
// Three places fit in one key.
constexpr int place_bits = 21;
// Some work makes no new node, so it has a limit of its own.
constexpr std::size_t max_choices = 8 * max_diagram_nodes;
static_assert(max_diagram_nodes < (1 << place_bits) - 2);

std::uint64_t key_of(std::uint64_t a, std::uint64_t b, std::uint64_t c) {
  return (a << place_bits | b) << place_bits | c;
}

// The units are asked about in the order of their first mentions. Until `nodes`, a node holds its unit.
class Builder {
 public:
  explicit Builder(const std::vector<NamedPart>& parts) {
    for (std::size_t part = 0; part < parts.size(); ++part) {
      firsts_.push_back(Place(part_of_.size()));
      part_of_.insert(part_of_.end(), parts[part].copies, Place(part));
    }
    const auto units = Place(part_of_.size());
    firsts_.push_back(units);
    nodes_ = {{units, system_failed, system_failed}, {units, system_working, system_working}};
  }

  // Only those that the whole leads to.
  std::vector<Node> nodes(const Block& whole) {
    const Place root = of(whole);
    std::vector<bool> is_used(root + 1);
    is_used[root] = true;
    for (Place k = root; k > system_working; --k) {
      if (!is_used[k]) continue;
      is_used[nodes_[k].if_failed] = true;
      is_used[nodes_[k].if_working] = true;
    }
    std::vector<Node> kept{nodes_[0], nodes_[1]};
    std::vector<Place> moved{system_failed, system_working};
    for (Place k = system_working + 1; k <= root; ++k) {
      moved.push_back(Place(kept.size()));
      const Node& own = nodes_[k];
      if (is_used[k]) kept.push_back({part_of_[own.part], moved[own.if_failed], moved[own.if_working]});
    }
    return kept;
  }

 private:
  Place of(const Block& block) {
    std::vector<Place> inside;
    for (const Block& one : block.inside) inside.push_back(of(one));
    for (Place unit = firsts_[block.part]; block.inside.empty() && unit < firsts_[block.part + 1]; ++unit)
      inside.push_back(node(unit, system_failed, system_working));
    // at_least[j] is whether j of the blocks from the i-th on work.
    std::vector<Place> at_least(block.needed + 1, system_failed);
    at_least[0] = system_working;
    for (std::size_t i = inside.size(); i-- > 0;) {
      const std::size_t fewest = block.needed > i ? block.needed - i : 1;
      for (std::size_t j = std::min(block.needed, inside.size() - i); j >= fewest; --j)
        at_least[j] = choice(inside[i], at_least[j], at_least[j - 1]);
    }
    return at_least.back();
  }

  Place node(Place unit, Place if_failed, Place if_working) {
    if (if_failed == if_working) return if_failed;
    const auto [known, is_new] =
        places_.try_emplace(key_of(unit, if_failed, if_working), Place(nodes_.size()));
    if (is_new) nodes_.push_back({unit, if_failed, if_working});
    return known->second;
  }

  // One diagram or the other, as the test has failed or works.
  Place choice(Place test, Place if_failed, Place if_working) {
    if (test == system_failed || if_failed == if_working) return if_failed;
    if (test == system_working) return if_working;
    const std::uint64_t key = key_of(test, if_failed, if_working);
    if (const auto known = choices_.find(key); known != choices_.end()) return known->second;
    require_room();
    const Place unit = std::min({nodes_[test].part, nodes_[if_failed].part, nodes_[if_working].part});
    const auto given = [&](Place Node::* answer) {
      const auto next = [&](Place k) { return nodes_[k].part == unit ? nodes_[k].*answer : k; };
      return choice(next(test), next(if_failed), next(if_working));
    };
    const Place without = given(&Node::if_failed);
    const Place with = given(&Node::if_working);
    return choices_[key] = node(unit, without, with);
  }

  void require_room() const {
    check_interrupt_at(choices_.size());
    if (nodes_.size() < max_diagram_nodes && choices_.size() < max_choices) return;
    throw std::invalid_argument(
        "the structure is too intricate to evaluate exactly: its decision diagram would have over " +
        grouped_digits(max_diagram_nodes) +
        " nodes. Write parts that share a path next to each other, or make a large group a system of its "
        "own.");
  }

  std::vector<Place> firsts_, part_of_;
  std::vector<Node> nodes_;
  std::unordered_map<std::uint64_t, Place> places_, choices_;
};

struct Plain {
  static constexpr double zero = 0, one = 1;
  static double sum(double a, double b) { return a + b; }
  static double product(double a, double b) { return a * b; }
  static double difference(double a, double b) { return std::max(a - b, 0.0); }
};

struct Logged {
  static constexpr double zero = -infinity, one = 0;
  static double sum(double a, double b) { return log_add(a, b); }
  static double product(double a, double b) { return a + b; }
  static double difference(double a, double b) { return a > b ? a + log1mexp(a - b) : zero; }
};

// What each node leads to, the chance of reaching it, and how much its answer matters.
template <class Arithmetic>
struct Passes {
  Passes(const std::vector<Node>& nodes, const std::vector<Chances>& of_parts)
      : below(nodes.size()),
        reach(nodes.size(), A::zero),
        gap(nodes.size()),
        slopes(of_parts.size(), A::zero) {
    below[system_failed] = {A::one, A::zero};
    below[system_working] = {A::zero, A::one};
    for (std::size_t k = system_working + 1; k < nodes.size(); ++k) {
      const Chances &own = of_parts[nodes[k].part], &without = below[nodes[k].if_failed],
                    &with = below[nodes[k].if_working];
      below[k] = {A::sum(A::product(own.failed, without.failed), A::product(own.working, with.failed)),
                  A::sum(A::product(own.failed, without.working), A::product(own.working, with.working))};
      // The smaller pair loses fewer digits.
      gap[k] = without.failed < with.working ? A::difference(without.failed, with.failed)
                                             : A::difference(with.working, without.working);
    }
    reach.back() = A::one;
    for (std::size_t k = nodes.size() - 1; k > system_working; --k) {
      const auto [part, if_failed, if_working] = nodes[k];
      reach[if_failed] = A::sum(reach[if_failed], A::product(reach[k], of_parts[part].failed));
      reach[if_working] = A::sum(reach[if_working], A::product(reach[k], of_parts[part].working));
      slopes[part] = A::sum(slopes[part], A::product(reach[k], gap[k]));
    }
  }

  using A = Arithmetic;
  std::vector<Chances> below;
  Vector reach, gap, slopes;
};

double age_of(const Block& block, const Vector& of_parts) {
  if (block.inside.empty()) return of_parts[block.part];
  Vector ages;
  for (const Block& one : block.inside) ages.push_back(age_of(one, of_parts));
  std::sort(ages.begin(), ages.end());
  return ages[ages.size() - block.needed];
}

}  // namespace

Diagram::Diagram(std::string text)
    : text_(std::move(text)), blocks_(read_blocks(text_)), nodes_(Builder(parts()).nodes(whole())) {}

DiagramValue Diagram::at(const std::vector<Chances>& of_parts, bool with_curvature) const {
  Passes<Plain> found(nodes_, of_parts);
  DiagramValue value{found.below.back(), std::move(found.slopes),
                     Matrix(with_curvature ? of_parts.size() : 0)};
  // A path asks about each unit once, so a second derivative comes from a pair of nodes, one above the other.
  Vector change(with_curvature ? nodes_.size() : 0);
  for (std::size_t moved = 0; moved < value.curvature.size(); ++moved) {
    for (std::size_t k = system_working + 1; k < nodes_.size(); ++k) {
      const auto [part, if_failed, if_working] = nodes_[k];
      change[k] = (part == moved ? found.gap[k] : 0) + of_parts[part].failed * change[if_failed] +
                  of_parts[part].working * change[if_working];
      const double term = found.reach[k] * (change[if_failed] - change[if_working]);
      value.curvature(part, moved) += term;
      value.curvature(moved, part) += term;
    }
  }
  return value;
}

DiagramValue Diagram::in_logs(const std::vector<Chances>& of_parts) const {
  Passes<Logged> found(nodes_, of_parts);
  return {found.below.back(), std::move(found.slopes)};
}

double Diagram::age_of_failure(const Vector& of_parts) const { return age_of(whole(), of_parts); }

// With every unit working, each such unit adds 1 to its part's slope.
std::vector<bool> Diagram::single_points_of_failure() const {
  const Vector slopes = at(std::vector<Chances>(parts().size(), {0, 1})).slopes;
  std::vector<bool> found;
  for (std::size_t i = 0; i < slopes.size(); ++i) found.push_back(slopes[i] == double(parts()[i].copies));
  return found;
}

}  // namespace pywb::core
