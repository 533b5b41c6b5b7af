#include "api/c/boundary.hpp"

using namespace pywb;
using namespace pywb::c;

struct pywb_groups {
  std::vector<GroupFit> each;
  std::vector<std::optional<pywb_fit>> fits{};
};

pywb_status pywb_groups_new(const pywb_data* data, const char* const* by, const pywb_fitter* fitter,
                            pywb_groups** groups) {
  return made(groups, [&] {
    const std::vector<std::string> labels = texts_of(by, behind(data).size(), "by");
    pywb_groups all{Access::fit_groups(behind(data), labels, behind(fitter), behind(fitter).options.workers)};
    for (const GroupFit& one : all.each)
      all.fits.push_back(one.fit ? std::optional(pywb_fit(*one.fit)) : std::nullopt);
    return all;
  });
}

pywb_status pywb_groups_count(const pywb_groups* groups, size_t* count) {
  return guarded([&] {
    given(count, "count") = 0;
    *count = given(groups, "groups").each.size();
  });
}

pywb_status pywb_groups_get(const pywb_groups* groups, size_t index, const char** label, const pywb_fit** fit,
                            const char** reason) {
  if (label) *label = nullptr;
  if (fit) *fit = nullptr;
  if (reason) *reason = nullptr;
  return guarded([&] {
    if (const std::size_t count = given(groups, "groups").each.size(); index >= count)
      throw std::invalid_argument("index must be that of a group, below " + std::to_string(count) + ".");
    if (label) *label = groups->each[index].group.c_str();
    if (fit && groups->fits[index]) *fit = &*groups->fits[index];
    if (reason) *reason = groups->each[index].reason.c_str();
  });
}

pywb_status pywb_groups_test(const pywb_data* data, const char* const* by, int32_t kind, const char* model,
                             pywb_test* test) {
  return tested(test, [&](const SimulationOptions& options) {
    const std::vector<std::string> labels = texts_of(by, behind(data).size(), "by");
    const LifeData rows = Access::wrap(behind(data));
    if (chosen<int>(kind, PYWB_LOG_RANK, "kind") == PYWB_LOG_RANK) return log_rank(rows, labels);
    return (kind == PYWB_SAME_LIFE ? same_life : same_shape)(rows, labels, text_of(model, "model"), options);
  });
}

void pywb_groups_free(pywb_groups* groups) { delete groups; }
