#include <map>

#include "api/access.hpp"
#include "inference/several/system.hpp"
#include "inference/several/two_lives.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

// One for each part, in the order of the structure. `noun` says what they are.
template <class Item>
std::vector<Item> in_order(const core::Diagram& diagram,
                           const std::vector<std::pair<std::string, Item>>& given, const std::string& noun) {
  std::map<std::string, const Item*> left;
  for (const auto& [name, item] : given) {
    if (!left.emplace(name, &item).second)
      throw std::invalid_argument("the " + noun + " of " + core::in_quotes(name) + " is given twice.");
  }
  std::vector<Item> all;
  for (const core::NamedPart& part : diagram.parts()) {
    const auto found = left.find(part.name);
    if (found == left.end())
      throw std::invalid_argument(part.place + ": there is no " + noun + " for " +
                                  core::in_quotes(part.name) + ".");
    all.push_back(*found->second);
    left.erase(found);
  }
  if (!left.empty())
    throw std::invalid_argument("the structure does not use " + core::in_quotes(left.begin()->first) + ".");
  return all;
}

Life assembled(const std::string& structure, const std::vector<std::pair<std::string, Life>>& given) {
  const auto diagram = std::make_shared<core::Diagram>(structure);
  std::vector<core::Part> parts;
  for (const Life& life : in_order(*diagram, given, "life")) parts.push_back(Access::part(life));
  return Access::life(core::assembled(diagram, std::move(parts)));
}

core::LimitRequest request_at(double point, const LimitOptions& options) {
  if (options.given) throw std::invalid_argument("this answer is for new units, so it takes no given age.");
  return Access::request(core::Quantity::contrast, point, options);
}

}  // namespace

System::System(const std::string& structure, const std::vector<std::pair<std::string, Life>>& parts)
    : Life(assembled(structure, parts)) {}

std::vector<Importance> System::importance(double t) const {
  const core::Part& system = Access::part(*this);
  const core::Importance found = core::importance(system, t);
  std::vector<Importance> all;
  for (std::size_t i = 0; i < system.inside.size(); ++i)
    all.push_back({system.inside[i].name, found.reliability[i], found.birnbaum[i], found.criticality[i],
                   found.variance[i]});
  return all;
}

Estimate System::availability(const std::vector<std::pair<std::string, double>>& repair_times,
                              const LimitOptions& options) const {
  const core::Part& system = Access::part(*this);
  return Access::estimate(core::availability(system, in_order(*system.diagram, repair_times, "repair time"),
                                             request_at(0, options)));
}

Estimate stress_strength(const Life& stress, const Life& strength, const LimitOptions& options) {
  return Access::estimate(
      core::stress_strength_intervals(Access::part(stress), Access::part(strength), request_at(0, options)));
}

Estimate life_ratio(const Life& a, const Life& b, double p, const LimitOptions& options) {
  return Access::estimate(
      core::life_ratio_intervals(Access::part(a), Access::part(b), request_at(p, options)));
}

}  // namespace pywb
