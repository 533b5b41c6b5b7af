// Reads the labels of causes.
#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

#include "data/causes.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

bool names_a_cause(const Row& row) { return row.failed() && row.count > 0; }

// Calls `use` with each label of a text. A text that is blank has none.
template <class Use>
void each_label(std::string_view text, const Use& use) {
  if (trimmed(text).empty()) return;
  for (std::size_t from = 0, end; from <= text.size(); from = end + 1) {
    end = std::min(text.find('+', from), text.size());
    use(trimmed(text.substr(from, end - from)));
  }
}

// A column repeats a few texts, so most rows need only be matched with one that was read before.
class RecentTexts {
 public:
  const Causes* find(std::string_view text) const {
    if (text.empty()) return nullptr;
    const auto& [kept, causes] = slots_[slot_of(text)];
    return kept == text ? &causes : nullptr;
  }
  void keep(std::string_view text, Causes causes) {
    if (!text.empty()) slots_[slot_of(text)] = {text, causes};
  }

 private:
  static constexpr std::size_t slot_count = 61;
  static std::size_t slot_of(std::string_view text) {
    return (text.size() + 7u * static_cast<unsigned char>(text.front()) +
            17u * static_cast<unsigned char>(text.back())) %
           slot_count;
  }
  std::array<std::pair<std::string_view, Causes>, slot_count> slots_{};
};

std::vector<std::string> sorted(const std::unordered_set<std::string_view>& texts) {
  std::vector<std::string_view> views(texts.begin(), texts.end());
  std::sort(views.begin(), views.end());
  return {views.begin(), views.end()};
}

}  // namespace

CauseLabels read_labels(const LifeData& data, const CauseTexts& texts) {
  CauseLabels labels;
  std::unordered_set<std::string_view> names, ignored;
  RecentTexts seen;
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    const Row row = data[i];
    const std::string_view text = texts.at(i);
    if (row.failed() && seen.find(text)) continue;
    if (trimmed(text).empty()) {
      if (row.failed()) labels.unlabelled_failures += row.count;
    } else if (!row.failed()) {
      ignored.insert(text);
    } else if (names_a_cause(row)) {
      seen.keep(text, 0);
      each_label(text, [&](std::string_view label) {
        if (!label.empty()) names.insert(label);
        if (label.empty() && !labels.malformed_row) labels.malformed_row = i;
      });
    }
  }
  labels.names = sorted(names);
  labels.on_suspensions = sorted(ignored);
  return labels;
}

void require_well_formed(const CauseLabels& labels, const CauseTexts& texts) {
  if (!labels.malformed_row) return;
  throw DataError(*labels.malformed_row,
                  "mode is " + in_quotes(texts[*labels.malformed_row]) +
                      ", but \"+\" must stand between two labels, as in \"a+b\". Rename the cause.");
}

void require_fittable(const CauseLabels& labels) {
  if (labels.names.empty()) {
    throw DataError(
        "competing-risks needs the causes of some failures, but no failure has a label. Fit "
        "\"poly-weibull\", which needs no labels.");
  }
  if (labels.names.size() <= max_causes) return;
  throw DataError("mode has " + grouped_digits(labels.names.size()) + " different labels (" +
                  listed_labels(labels.names) + "), but a fit can have at most " +
                  std::to_string(max_causes) + ". Merge the rare causes.");
}

LifeData with_labels(const LifeData& data, const CauseTexts& texts, CauseLabels labels) {
  std::unordered_map<std::string_view, Causes> bit_of;
  for (std::size_t j = 0; j < labels.names.size(); ++j) bit_of[labels.names[j]] = only(j);
  std::vector<Causes> candidates(data.size());
  RecentTexts seen;
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    if (!names_a_cause(data[i])) continue;
    if (const Causes* known = seen.find(texts[i])) {
      candidates[i] = *known;
      continue;
    }
    each_label(texts[i], [&](std::string_view label) { candidates[i] |= bit_of.at(label); });
    seen.keep(texts[i], candidates[i]);
  }
  const std::size_t count = labels.names.size();
  return data.with_causes(std::move(candidates), count, std::make_shared<CauseLabels>(std::move(labels)));
}

std::string cause_name(const LifeData& data, std::size_t cause) {
  if (!data.labels()) return "cause[" + std::to_string(cause) + "]";
  return "cause " + in_quotes(data.labels()->names.at(cause));
}

std::string listed_labels(const std::vector<std::string>& labels) {
  std::string text;
  for (std::size_t i = 0; i < std::min(labels.size(), max_listed_labels); ++i)
    text += (i == 0 ? "" : ", ") + in_quotes(labels[i]);
  return labels.size() > max_listed_labels ? text + ", ..." : text;
}

}  // namespace pywb::core
