#include <unordered_map>

#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "inference/group_tests.hpp"
#include "numerics/threads.hpp"

namespace pywb {
namespace {

// The rows in order of their groups, laid out as a core::Grouping needs them.
struct Groups {
  Groups(const core::LifeData& data, const std::vector<std::string>& by) {
    arguments::Labels labels("by", by, data.size());
    names = std::move(labels.names);
    std::vector<std::vector<std::size_t>> members(names.size());
    for (std::size_t i = 0; i < by.size(); ++i) members[labels.places[i]].push_back(i);
    for (const std::vector<std::size_t>& rows : members) {
      order.insert(order.end(), rows.begin(), rows.end());
      starts.push_back(order.size());
    }
  }

  core::Grouping to_compare() const {
    if (names.size() < 2)
      throw std::invalid_argument("there is only one group, so there is nothing to compare.");
    return {order.data(), starts.data(), names.size()};
  }

  std::vector<std::string> names;
  std::vector<std::size_t> order, starts{0};
};

}  // namespace

std::vector<GroupFit> fit_groups(const LifeData& data, const std::vector<std::string>& by,
                                 const std::string& model, const FitOptions& options) {
  return Access::fit_groups(Access::rows(data), by, Access::fitter(core::named_model(model), data, options),
                            options.workers);
}

std::vector<GroupFit> Access::fit_groups(const core::LifeData& data, const std::vector<std::string>& by,
                                         const core::Fitter& fitter, int workers) {
  const Groups groups(data, by);
  std::vector<GroupFit> fits(groups.names.size());
  core::parallel_for(fits.size(), workers, 4, [&](std::size_t g) {
    const std::size_t* const rows = &groups.order[groups.starts[g]];
    const auto fit_one = [&] {
      auto own = std::make_shared<core::LifeData>(data.subset(rows, groups.starts[g + 1] - groups.starts[g]));
      fits[g].fit = Access::wrap(core::solve(core::life_problem(fitter, std::move(own)), workers));
    };
    fits[g].group = groups.names[g];
    fits[g].reason = core::failure_of(fit_one, [rows](std::size_t i) { return rows[i]; }).value_or("");
  });
  return fits;
}

Significance same_life(const LifeData& data, const std::vector<std::string>& by, const std::string& model,
                       const SimulationOptions& options) {
  return Access::wrap(core::same_life(Access::fitter(core::named_model(model), data, {}),
                                      Access::shared_rows(data), Groups(Access::rows(data), by).to_compare(),
                                      Access::batch(options)));
}

Significance same_shape(const LifeData& data, const std::vector<std::string>& by, const std::string& model,
                        const SimulationOptions& options) {
  return Access::wrap(core::same_shape(Access::fitter(core::named_model(model), data, {}),
                                       Access::shared_rows(data), Groups(Access::rows(data), by).to_compare(),
                                       Access::batch(options)));
}

Significance log_rank(const LifeData& data, const std::vector<std::string>& by) {
  return Access::wrap(core::log_rank(Access::rows(data), Groups(Access::rows(data), by).to_compare()));
}

}  // namespace pywb
