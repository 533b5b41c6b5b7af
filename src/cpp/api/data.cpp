#include <set>

#include "api/access.hpp"
#include "fitting/problems/causes/likelihood.hpp"

namespace pywb {
namespace {

void check_length(const char* name, std::size_t size, std::size_t rows) {
  if (size != rows) {
    throw DataError(std::string(name) + " has " + std::to_string(size) + " values, but there are " +
                    std::to_string(rows) + " rows.");
  }
}

core::ExtraColumns extras(const Columns& columns, std::size_t rows) {
  const auto optional = [rows](const char* name, const std::vector<double>& column) -> const double* {
    if (column.empty()) return nullptr;
    check_length(name, column.size(), rows);
    return column.data();
  };
  return {optional("count", columns.count), optional("entry", columns.entry),
          optional("cutoff", columns.cutoff)};
}

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first == text.npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first);
}

std::vector<std::string> candidates_in(const std::string& text, std::size_t row) {
  std::vector<std::string> labels;
  if (trimmed(text).empty()) return labels;
  for (std::size_t from = 0, end; from <= text.size(); from = end + 1) {
    end = std::min(text.find('+', from), text.size());
    labels.push_back(trimmed(text.substr(from, end - from)));
    if (labels.back().empty())
      throw DataError(row,
                      "mode is \"" + text + "\", but \"+\" must stand between two labels, as in \"a+b\".");
  }
  return labels;
}

// Gives the rows their causes and returns the labels. Only failures name causes.
std::vector<std::string> label(core::LifeData& rows, const std::vector<std::string>& mode) {
  if (mode.empty()) return {};
  check_length("mode", mode.size(), rows.size());
  const auto named = [&](std::size_t i) {
    return rows[i].failed() && rows[i].count > 0 ? candidates_in(mode[i], i) : std::vector<std::string>();
  };
  std::set<std::string> found;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::string& name : named(i)) found.insert(name);
  }
  const std::vector<std::string> labels(found.begin(), found.end());
  // Other models ignore the labels, so only a fit of competing risks refuses too many.
  if (labels.size() > core::max_causes) return labels;
  std::vector<std::uint64_t> candidates(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::string& name : named(i))
      candidates[i] |= std::uint64_t{1}
                       << (std::lower_bound(labels.begin(), labels.end(), name) - labels.begin());
  }
  rows = rows.with_causes(std::move(candidates), labels.size());
  return labels;
}

}  // namespace

LifeData::LifeData(const std::vector<double>& time, const std::vector<bool>& event, const Columns& columns) {
  if (!event.empty()) check_length("event", event.size(), time.size());
  const std::vector<std::uint8_t> failed(event.begin(), event.end());
  core::LifeData rows = core::LifeData::from_times(time.data(), event.empty() ? nullptr : failed.data(),
                                                   time.size(), extras(columns, time.size()));
  std::vector<std::string> labels = label(rows, columns.mode);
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

std::size_t LifeData::size() const { return state_->rows.size(); }
double LifeData::n() const { return state_->rows.units(); }
double LifeData::n_failures() const { return state_->rows.failures(); }
const std::vector<std::string>& LifeData::labels() const { return state_->labels; }

}  // namespace pywb
