// The rows of a text table. It keeps only where each cell starts, and a cell is read when it is asked for.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

#include "numbers.hpp"

namespace pywb::text {

// As in a spreadsheet. A longer row is far more likely a whole sample written on one line.
constexpr std::size_t max_columns = 16'384;

// What stopped the reading of a table.
enum class Fault { none, open_quote, stray_quote, short_row, long_row, too_wide, too_sparse };

// What the header asks of the rows.
struct RowRules {
  std::size_t least_cells = 0;
  std::size_t named_columns = 0;  // No cell beyond these may be filled. With no header it is 0.
};

class Grid {
 public:
  // Reads the records from `start`, which is on this line, and leaves out those with no filled cell. It stops
  // at the first fault. `poll` is called now and then, and may throw to stop the work.
  Grid(Splitter splitter, std::size_t start, std::size_t line, const RowRules& rules, void (*poll)())
      : splitter_(std::move(splitter)), starts_(rules.named_columns) {
    const std::string_view content = splitter_.content();
    if (content.size() > std::numeric_limits<std::uint32_t>::max())
      throw std::length_error("the text is too long.");
    constexpr std::size_t bytes_between_polls = 1 << 22;
    // Room for a few more rows than the first ones suggest.
    const std::string_view first_rows = content.substr(std::min(start, content.size()), 1 << 16);
    const std::size_t lines = std::min(line_ends(first_rows), first_rows.size() / (rules.named_columns + 1));
    const std::size_t room = (lines + lines / 8) * (1 + content.size() / (first_rows.size() + 1));
    for (auto& column : starts_) column.reserve(room);
    for (std::size_t polled = start; start < content.size() && fault == Fault::none;) {
      start = add_record(start, line, rules);
      if (start - polled < bytes_between_polls) continue;
      polled = start;
      poll();
    }
  }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return starts_.size(); }
  Field cell(std::size_t column, std::size_t row) const { return splitter_.field_at(starts_[column][row]); }

  // Each row that is not on the line after the row before it, with its line.
  std::vector<std::size_t> jump_rows, jump_lines;

  Fault fault = Fault::none;
  std::size_t fault_line = 0, fault_cells = 0;

 private:
  // Returns where the next record starts, and moves `line` there.
  std::size_t add_record(std::size_t start, std::size_t& line, const RowRules& rules) {
    const std::string_view content = splitter_.content();
    std::size_t cells = 0, filled = 0, inner_lines = 0;  // `filled` reaches to the last cell that is.
    record_.clear();
    const std::size_t next = splitter_.read_record(start, [&](std::size_t at, const Field& field) {
      if (++cells <= max_columns) record_.push_back(static_cast<std::uint32_t>(at));
      if (!field.text.empty()) filled = cells;
      if (field.is_malformed) fault = Fault::open_quote;
      if (field.is_quoted) inner_lines += line_ends(content.substr(at, field.end - at));
    });
    if (fault == Fault::none && inner_lines > 0 && swallows_rows()) fault = Fault::stray_quote;
    if (fault == Fault::none && filled > 0) fault = fault_of(cells, filled, rules);
    fault_line = line;
    fault_cells = cells;
    if (fault == Fault::none && filled > 0) add_row(filled, line);
    line += 1 + inner_lines;
    return next;
  }

  Fault fault_of(std::size_t cells, std::size_t filled, const RowRules& rules) const {
    if (filled > max_columns) return Fault::too_wide;
    if (cells < rules.least_cells) return Fault::short_row;
    if (rules.named_columns > 0 && filled > rules.named_columns) return Fault::long_row;
    // Short rows are filled out with empty cells, which must not take far more memory than the file.
    constexpr std::size_t cells_always_allowed = 1 << 22;
    const std::size_t grid_cells = (rows_ + 1) * std::max(filled, columns());
    return grid_cells > cells_always_allowed + 2 * splitter_.content().size() ? Fault::too_sparse
                                                                              : Fault::none;
  }

  void add_row(std::size_t filled, std::size_t line) {
    const auto empty = static_cast<std::uint32_t>(splitter_.content().size());
    while (columns() < filled) starts_.emplace_back(rows_, empty);
    for (std::size_t k = 0; k < columns(); ++k) starts_[k].push_back(k < filled ? record_[k] : empty);
    if (rows_ == 0 || line != last_line_ + 1) {
      jump_rows.push_back(rows_);
      jump_lines.push_back(line);
    }
    last_line_ = line;
    ++rows_;
  }

  // Two stray quotes, such as ditto marks, are valid CSV that swallows the rows between them. That shows when
  // the lines inside a quoted cell would be whole rows, with numbers in them, if the quotes were plain text.
  bool swallows_rows() const {
    const std::size_t width = record_.size();
    for (std::size_t k = 0; k < width; ++k) {
      const Field field = splitter_.field_at(record_[k]);
      if (!field.is_quoted) continue;
      const std::string_view whole = splitter_.content().substr(record_[k], field.end - record_[k]);
      const std::size_t first_end = whole.find_first_of("\r\n"), last_end = whole.find_last_of("\r\n");
      if (first_end == std::string_view::npos) continue;
      // The opening line would hold the cells after this one, and the closing line those before it.
      if (k > 0 ? is_row_part(whole.substr(last_end + 1), k)
                : is_row_part(whole.substr(0, first_end), width - 1))
        return true;
      for (std::size_t from = first_end; from < last_end;) {
        const std::size_t to = whole.find_first_of("\r\n", from + 1);
        if (is_row_part(whole.substr(from + 1, to - from - 1), width - 1)) return true;
        from = to;
      }
    }
    return false;
  }

  // Whether the line has just so many separators, and a number or a date among its cells.
  bool is_row_part(std::string_view line, std::size_t separators) const {
    const std::string& separator = splitter_.separator();
    bool has_value = false;
    for (std::size_t count = 0;; ++count) {
      const std::size_t end = line.find(separator);
      const std::string_view cell = trimmed(line.substr(0, end));
      has_value = has_value || is_number(cell) ||
                  (cell.size() >= 8 && is_digit(cell.front()) && is_digit(cell.back()));
      if (end == std::string_view::npos) return count == separators && has_value;
      line.remove_prefix(end + separator.size());
    }
  }

  Splitter splitter_;
  std::vector<std::vector<std::uint32_t>> starts_;  // By column and row.
  std::vector<std::uint32_t> record_;
  std::size_t rows_ = 0, last_line_ = 0;
};

}  // namespace pywb::text
