#include "inference/several/part.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "inference/prediction/uncertain_life.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

void add_leaves(const std::vector<Part>& parts, std::vector<const Part*>& leaves) {
  for (const Part& part : parts) {
    if (!part.diagram) leaves.push_back(&part);
    add_leaves(part.inside, leaves);
  }
}

void add_redundant(const Part& part, bool is_in_series, std::unordered_set<const Source*>& redundant) {
  if (!is_in_series) redundant.insert(part.source.get());
  if (!part.diagram) return;
  const std::vector<bool> is_vital = part.diagram->single_points_of_failure();
  for (std::size_t i = 0; i < part.inside.size(); ++i)
    add_redundant(part.inside[i], is_in_series && is_vital[i], redundant);
}

Model joined_life(const DiagramPtr& diagram, const std::vector<Part>& parts) {
  Families families;
  Vector values;
  for (const Part& part : parts) {
    families.push_back(part.life.shared_family());
    values.insert(values.end(), part.life.values().begin(), part.life.values().end());
  }
  return Model(block_diagram(diagram, std::move(families)), std::move(values));
}

void share_one_failure(Part& part, const std::vector<const Source*>& sharing) {
  for (Part& one : part.inside) share_one_failure(one, sharing);
  if (part.diagram) part.life = joined_life(part.diagram, part.inside);
  if (!part.has_no_failures()) return;
  const bool shares = std::find(sharing.begin(), sharing.end(), part.source.get()) != sharing.end();
  part.failures_due = shares ? 1 / double(sharing.size()) : 1;
  part.life = life_expecting(*part.source->without_failures, part.failures_due);
}

}  // namespace

Model life_expecting(const Weibayes& test, double failures) {
  const Model half = test.lower_life(0.5);
  const double shape = half.values()[0],
               scale = times_exp(half.values()[1], log_ratio(ln2, failures) / shape);
  return Model(half.shared_family(), {shape, std::clamp(scale, smallest_normal, largest)});
}

Part part_of(SourcePtr source, Condition condition) {
  Part part{source->fitted      ? source->fitted->problem->life(source->fitted->fit.model, condition)
            : source->posterior ? uncertain_life(*source->posterior, condition.stresses).central()
                                : life_expecting(source->without_failures.value(), 1)};
  if (source->fitted && source->fitted->fit.free.empty()) return part;
  part.failures_due = source->without_failures ? 1 : 0;
  part.source = std::move(source);
  part.condition = std::move(condition);
  return part;
}

Part assembled(DiagramPtr diagram, std::vector<Part> parts) {
  Part system{joined_life(diagram, parts)};
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i].name = diagram->parts()[i].name;
  system.diagram = std::move(diagram);
  system.inside = std::move(parts);
  const std::vector<const Part*> leaves = leaves_of(system.inside);
  if (std::any_of(leaves.begin(), leaves.end(), [](const Part* leaf) { return leaf->has_no_failures(); }))
    share_one_failure(system, unfailed_in_series(system));
  return system;
}

std::vector<const Part*> leaves_of(const std::vector<Part>& parts) {
  std::vector<const Part*> leaves;
  add_leaves(parts, leaves);
  return leaves;
}

std::vector<const Source*> sources_of(const std::vector<Part>& parts) {
  std::vector<const Source*> sources;
  std::unordered_set<const Source*> seen{nullptr};
  for (const Part* leaf : leaves_of(parts)) {
    if (seen.insert(leaf->source.get()).second) sources.push_back(leaf->source.get());
  }
  return sources;
}

std::vector<const Source*> unfailed_in_series(const Part& system) {
  std::unordered_set<const Source*> redundant;
  add_redundant(system, true, redundant);
  std::vector<const Source*> found;
  for (const Source* source : sources_of(system.inside)) {
    if (source->without_failures && !redundant.count(source)) found.push_back(source);
  }
  return found;
}

}  // namespace pywb::core
