#include "api/c/boundary.hpp"

using namespace pywb;
using namespace pywb::c;

pywb_status pywb_data_new(const double* time, const unsigned char* failed, size_t rows, pywb_data** data) {
  return made(data, [&] { return core::LifeData::from_times(&given(time, "time"), failed, rows); });
}

pywb_status pywb_data_from_rows(const pywb_rows* rows, pywb_data** data) {
  return made(data, [&] {
    const pywb_rows own = widened(&given(rows, "rows"), PYWB_SIZE_THROUGH(pywb_rows, mode), "pywb_rows");
    if (own.upper && own.failed) throw std::invalid_argument("give failed or upper, but not both.");
    const double* const time = &given(own.time, "time");
    const core::ExtraColumns extra{own.count, own.entry, own.cutoff};
    core::LifeData plain = own.upper ? core::LifeData::from_intervals(time, own.upper, own.rows, extra)
                                     : core::LifeData::from_times(time, own.failed, own.rows, extra);
    if (!own.mode) return plain;
    core::CauseTexts texts;
    for (std::size_t i = 0; i < own.rows; ++i) texts.push_back(own.mode[i] ? own.mode[i] : "");
    core::CauseLabels labels = core::read_labels(plain, texts);
    core::require_well_formed(labels, texts);
    if (labels.names.empty()) return plain;
    core::require_fittable(labels);
    return core::with_labels(plain, texts, std::move(labels));
  });
}

pywb_status pywb_data_with_causes(const pywb_data* data, const uint64_t* candidates, size_t causes,
                                  pywb_data** copy) {
  return made(copy, [&] {
    const std::uint64_t* const first = &given(candidates, "candidates");
    return behind(data).with_causes({first, first + behind(data).size()}, causes);
  });
}

pywb_status pywb_data_totals(const pywb_data* data, size_t* rows, double* units, double* failures) {
  if (rows) *rows = 0;
  for (double* total : {units, failures}) {
    if (total) *total = core::not_a_number;
  }
  return guarded([&] {
    const core::LifeData& own = behind(data);
    if (rows) *rows = own.size();
    if (units) *units = own.units();
    if (failures) *failures = own.failures();
  });
}

pywb_status pywb_data_cause(const pywb_data* data, size_t index, const char** label) {
  return guarded([&] {
    given(label, "label") = nullptr;
    const auto& labels = behind(data).labels();
    if (labels && index < labels->names.size()) *label = labels->names[index].c_str();
  });
}

void pywb_data_free(pywb_data* data) { delete reinterpret_cast<core::LifeData*>(data); }
