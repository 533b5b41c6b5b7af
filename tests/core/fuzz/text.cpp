#include "text.hpp"

#include <map>

#include "text/grid.hpp"
#include "text/iso_dates.hpp"
#include "text/spellings.hpp"

namespace {

using namespace pywb::text;

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

// A number in the plainest form must have the value that the C library gives it.
void check_number(std::string_view cell) {
  const std::optional<Number> number = parse_number(cell, '.');
  if (!number || cell.find_first_not_of("0123456789.eE+-") != std::string_view::npos) return;
  const double expected = std::strtod(std::string(cell).c_str(), nullptr);
  const bool is_out_of_range = std::isnan(number->value) && (expected == 0 || std::isinf(expected));
  require(number->value == expected || is_out_of_range, "a number has the wrong value");
}

void check_column(const Grid& grid, std::size_t column, std::string_view content) {
  Spellings spellings;
  std::map<std::string_view, std::size_t> expected;
  NumberReader by_point, by_comma;
  by_comma.mark = ',';
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const Field field = grid.cell(column, row);
    const std::string_view cell = field.text;
    require(field.end <= content.size() && cell.size() <= field.end, "a cell lies outside the text");
    require(field.value().size() <= cell.size(), "a cell grew");
    const std::size_t code = expected.try_emplace(cell, expected.size()).first->second;
    require(spellings.code_of(cell) == code, "two spellings were merged, or one was split");
    check_number(cell);
    std::int8_t sign = 0;
    const double with_point = by_point.read(cell, row, sign), with_comma = by_comma.read(cell, row, sign);
    const bool is_read = !std::isnan(with_point) || !std::isnan(with_comma);
    require(!is_read || is_number(cell), "a cell was read as a number, but is none");
    iso_microseconds(cell);
  }
}

}  // namespace

void exercise_text(const std::uint8_t* bytes, std::size_t size) {
  const std::string separators[] = {",", ";", "\t", {spaces}, {no_separator}, "\xc2\xa7"};
  const std::string_view content(reinterpret_cast<const char*>(bytes), size);
  for (const std::string& separator : separators) {
    const Splitter splitter(content, separator);
    for (const RowRules& rules : {RowRules{}, RowRules{2, 3}}) {
      const Grid grid(splitter, 0, 1, rules, [] {});
      require(grid.rows() <= line_ends(content) + 1, "there are more rows than lines");
      require(std::is_sorted(grid.jump_lines.begin(), grid.jump_lines.end()), "the lines are out of order");
      require(grid.fault_line <= line_ends(content) + 1, "a line is beyond the end");
      for (std::size_t column = 0; column < grid.columns(); ++column) check_column(grid, column, content);
    }
  }
}
