#include "inference/groups.hpp"

#include <algorithm>

#include "fitting/plain_weibull.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

std::size_t form_of(const FamilyPtr& family, std::vector<FamilyPtr>& known) {
  for (std::size_t k = 0; k < known.size(); ++k) {
    if (known[k] == family || (known[k] && family && known[k]->signature() == family->signature())) return k;
  }
  known.push_back(family);
  return known.size() - 1;
}

template <class List>
void extend(List& list, const List& more) {
  list.insert(list.end(), more.begin(), more.end());
}

void append_failure(GroupColumns& columns, std::size_t group, std::string reason) {
  columns.statuses.push_back(ReplicateStatus::failed);
  columns.loglik.push_back(not_a_number);
  columns.forms.push_back(form_of(nullptr, columns.families));
  columns.notes.emplace_back(group, std::vector{std::move(reason)});
}

void append(GroupColumns& columns, std::size_t group, const Fit& fit) {
  columns.statuses.push_back(static_cast<ReplicateStatus>(fit.status));
  columns.loglik.push_back(fit.loglik);
  columns.forms.push_back(form_of(fit.model.shared_family(), columns.families));
  extend(columns.values, fit.model.values());
  extend(columns.errors, fit.se);
  if (!fit.notes.empty()) columns.notes.emplace_back(group, texts_of(fit.notes));
}

void append(GroupColumns& columns, const PlainWeibull& found, const FamilyPtr& family) {
  columns.statuses.push_back(static_cast<ReplicateStatus>(Status::converged));
  columns.loglik.push_back(found.loglik);
  columns.forms.push_back(form_of(family, columns.families));
  columns.values.insert(columns.values.end(), {found.shape, found.scale});
  columns.errors.insert(columns.errors.end(), {found.shape_se, found.scale_se});
}

GroupColumns joined(std::vector<GroupColumns> parts) {
  GroupColumns all;
  for (GroupColumns& part : parts) {
    extend(all.statuses, part.statuses);
    extend(all.loglik, part.loglik);
    extend(all.values, part.values);
    extend(all.errors, part.errors);
    for (std::size_t form : part.forms) all.forms.push_back(form_of(part.families[form], all.families));
    for (auto& note : part.notes) all.notes.push_back(std::move(note));
  }
  return all;
}

}  // namespace

GroupColumns fit_groups(const Fitter& fitter, const LifeData& data, const Grouping& grouping, int workers) {
  // A task is a run of groups, since the smallest fits take less time than handing one out.
  const std::size_t run = std::clamp<std::size_t>(grouping.groups / 64, 1, 128);
  std::vector<GroupColumns> parts((grouping.groups + run - 1) / run);
  const std::optional<PlainRows> plain = is_plain_weibull(fitter) ? data.plain_rows() : std::nullopt;
  parallel_for(parts.size(), workers, 1, [&](std::size_t task) {
    // Each fit is dropped at once, so that the next reuses its memory and no thread frees another's.
    GroupColumns part;
    PickedRows picked;
    for (std::size_t g = task * run; g < std::min(grouping.groups, (task + 1) * run); ++g) {
      const std::size_t* const rows = grouping.order + grouping.starts[g];
      const std::size_t size = grouping.starts[g + 1] - grouping.starts[g];
      // Making a LifeData and a Fit would take longer than such a fit does.
      const std::optional<PlainWeibull> found =
          plain && size > 0 ? fit_plain_weibull(picked.from(*plain, rows, size), fitter.options.workers)
                            : std::nullopt;
      if (found) {
        append(part, *found, fitter.family);
        continue;
      }
      const auto number = [&](std::size_t row) {
        return grouping.numbers ? grouping.numbers[rows[row]] : rows[row];
      };
      const auto fit_group = [&] { append(part, g, fitter(data.subset(rows, size))); };
      if (auto reason = failure_of(std::cref(fit_group), std::cref(number)))
        append_failure(part, g, std::move(*reason));
    }
    parts[task] = std::move(part);
  });
  return joined(std::move(parts));
}

}  // namespace pywb::core
