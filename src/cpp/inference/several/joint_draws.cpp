#include "inference/several/joint_draws.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "numerics/random.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t draw_count = 2000;

class Drawer {
 public:
  explicit Drawer(std::uint64_t seed) : seed_(seed) {}

  std::vector<Model> of(const Part& part) {
    check_interrupt();
    if (part.diagram) return of_system(part);
    if (!part.source) return std::vector<Model>(draw_count, part.life);
    const Source& source = *part.source;
    const std::vector<Model> own =
        source.fitted      ? uncertain_life(*source.fitted, part.condition.stresses, seed_).draws
        : source.posterior ? uncertain_life(*source.posterior, part.condition.stresses).draws
                           : std::vector<Model>();
    std::vector<Model> paired;
    for (std::size_t k : order_of(&source)) {
      const double share = (double(k) + 0.5) / draw_count;
      paired.push_back(own.empty()
                           ? life_expecting(*source.without_failures, -part.failures_due * std::log(share))
                           : own[k * own.size() / draw_count]);
    }
    return paired;
  }

 private:
  // A posterior's draws can differ in their family.
  std::vector<Model> of_system(const Part& system) {
    std::vector<Families> families(draw_count);
    std::vector<Vector> values(draw_count);
    for (const Part& part : system.inside) {
      const std::vector<Model> own = of(part);
      for (std::size_t k = 0; k < draw_count; ++k) {
        families[k].push_back(own[k].shared_family());
        values[k].insert(values[k].end(), own[k].values().begin(), own[k].values().end());
      }
    }
    std::map<Families, FamilyPtr> known;
    std::vector<Model> all;
    for (std::size_t k = 0; k < draw_count; ++k) {
      FamilyPtr& family = known[families[k]];
      if (!family) family = block_diagram(system.diagram, families[k]);
      all.emplace_back(family, std::move(values[k]));
    }
    return all;
  }

  const std::vector<std::size_t>& order_of(const Source* source) {
    const auto [place, is_new] = orders_.try_emplace(source, draw_count);
    std::vector<std::size_t>& order = place->second;
    if (!is_new) return order;
    std::iota(order.begin(), order.end(), 0);
    Random random(seed_, orders_.size());
    for (std::size_t k = draw_count; k > 1; --k)
      std::swap(order[k - 1], order[std::min(std::size_t(random.uniform() * double(k)), k - 1)]);
    return order;
  }

  std::uint64_t seed_;
  std::map<const Source*, std::vector<std::size_t>> orders_;
};

}  // namespace

std::vector<std::vector<Model>> joint_draws(const std::vector<Part>& parts, std::uint64_t seed) {
  Drawer drawer(seed);
  std::vector<std::vector<Model>> all;
  for (const Part& part : parts) all.push_back(drawer.of(part));
  return all;
}

DrawnLimits limits_from_joint_draws(const JointQuantity& quantity, const LimitRequest& request) {
  const std::vector<std::vector<Model>> draws = joint_draws(quantity.parts, 0);
  const double one_end = quantity.natural(-infinity), other_end = quantity.natural(infinity);
  DrawnLimits found;
  for (std::size_t i = 0; i < request.points.size(); ++i) {
    const LimitRequest own = request.only(i);
    Vector values(draw_count);
    parallel_for(draw_count, all_workers, 64, [&](std::size_t k) {
      std::vector<Model> lives;
      for (const std::vector<Model>& of_part : draws) lives.push_back(of_part[k]);
      values[k] = quantity.value(lives, own);
    });
    add_limits_of(found, values, request, {std::min(one_end, other_end), std::max(one_end, other_end)});
  }
  return found;
}

}  // namespace pywb::core
