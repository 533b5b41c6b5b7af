

#include "api/access.hpp"

namespace pywb {
namespace {

using arguments::check_length;

core::ExtraColumns extras(const Columns& columns, std::size_t rows) {
  const auto optional = [rows](const char* name, const std::vector<double>& column) -> const double* {
    if (column.empty()) return nullptr;
    check_length(name, column.size(), rows);
    return column.data();
  };
  return {optional("count", columns.count), optional("entry", columns.entry),
          optional("cutoff", columns.cutoff)};
}

// Gives the rows their causes and returns the labels.
core::CauseLabels label(core::LifeData& rows, const std::vector<std::string>& mode) {
  if (mode.empty()) return {};
  check_length("mode", mode.size(), rows.size());
  const core::CauseTexts texts(mode.begin(), mode.end());
  core::CauseLabels labels = core::read_labels(rows, texts);
  core::require_well_formed(labels, texts);
  // Other models ignore the labels, so only a fit of competing risks refuses too many.
  if (labels.names.size() <= core::max_causes) rows = core::with_labels(rows, texts, labels);
  return labels;
}

}  // namespace

LifeData::LifeData(const std::vector<double>& time, const std::vector<bool>& event, const Columns& columns) {
  if (!event.empty()) check_length("event", event.size(), time.size());
  const std::vector<std::uint8_t> failed(event.begin(), event.end());
  core::LifeData rows = core::LifeData::from_times(time.data(), event.empty() ? nullptr : failed.data(),
                                                   time.size(), extras(columns, time.size()));
  core::CauseLabels labels = label(rows, columns.mode);
  state_ = std::make_shared<State>(State{std::move(rows), std::move(labels)});
}

LifeData LifeData::from_intervals(const std::vector<double>& lower, const std::vector<double>& upper,
                                  const Columns& columns) {
  check_length("upper", upper.size(), lower.size());
  State state{
      core::LifeData::from_intervals(lower.data(), upper.data(), lower.size(), extras(columns, lower.size())),
      {}};
  state.labels = label(state.rows, columns.mode);
  return LifeData(std::make_shared<State>(std::move(state)));
}

LifeData Access::wrap(core::LifeData rows) {
  core::CauseLabels labels = rows.labels() ? *rows.labels() : core::CauseLabels{};
  return LifeData(std::make_shared<LifeData::State>(LifeData::State{std::move(rows), std::move(labels)}));
}

std::size_t LifeData::size() const { return state_->rows.size(); }
double LifeData::n() const { return state_->rows.units(); }
double LifeData::n_failures() const { return state_->rows.failures(); }
const std::vector<std::string>& LifeData::labels() const { return state_->labels.names; }

}  // namespace pywb
