#include "inference/groups.hpp"

#include <algorithm>
#include <numeric>

#include "fitting/plain_weibull.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

std::size_t run_length(std::size_t groups) { return std::clamp<std::size_t>(groups / 64, 1, 128); }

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

void group_rows(const std::uint32_t* codes, std::size_t rows, std::size_t groups, std::size_t* order,
                std::size_t* starts) {
  std::vector<std::size_t> next(groups + 1);
  for (std::size_t i = 0; i < rows; ++i) {
    if (codes[i] >= groups) throw std::invalid_argument("a row has no group.");
    ++next[codes[i] + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::copy(next.begin(), next.end(), starts);
  for (std::size_t i = 0; i < rows; ++i) order[next[codes[i]]++] = i;
}

std::size_t run_count(std::size_t groups) { return (groups + run_length(groups) - 1) / run_length(groups); }

void for_runs(std::size_t groups, int workers,
              const std::function<void(std::size_t, std::size_t, std::size_t)>& task) {
  const std::size_t length = run_length(groups);
  parallel_for(run_count(groups), workers, 1,
               [&](std::size_t run) { task(run, run * length, std::min(groups, (run + 1) * length)); });
}

Remark few_failures_note(double failures) {
  return Remark::caution("few_failures",
                         "with only " + counted(failures, "failure") +
                             ", the estimates can be far out, and the shape is usually much too high. Go by "
                             "this group's calibrated limits, fix the shape, or pool the groups with " +
                             in_dialect("pool=True.", "--pool."));
}

GroupColumns fit_groups(const Fitter& fitter, const LifeData& data, const Grouping& grouping, int workers) {
  std::vector<GroupColumns> parts(run_count(grouping.groups));
  const std::optional<PlainRows> plain = is_plain_weibull(fitter) ? data.plain_rows() : std::nullopt;
  for_runs(grouping.groups, workers, [&](std::size_t task, std::size_t first, std::size_t end) {
    // Each fit is dropped at once, so that the next reuses its memory and no thread frees another's.
    GroupColumns part;
    PickedRows picked;
    for (std::size_t g = first; g < end; ++g) {
      const std::size_t* const rows = grouping.rows(g);
      const std::size_t size = grouping.size(g);
      // Making a LifeData and a Fit would take longer than such a fit does.
      const std::optional<PlainWeibull> found =
          plain && size > 0 ? fit_plain_weibull(picked.from(*plain, rows, size), fitter.options.workers)
                            : std::nullopt;
      if (found) {
        append(part, *found, fitter.family);
        continue;
      }
      const auto number = [&](std::size_t row) { return grouping.number(g, row); };
      const auto fit_group = [&] { append(part, g, fitter(data.subset(rows, size))); };
      if (auto reason = failure_of(std::cref(fit_group), std::cref(number)))
        append_failure(part, g, std::move(*reason));
    }
    parts[task] = std::move(part);
  });
  return joined(std::move(parts));
}

}  // namespace pywb::core
