// The loops over the cells of a text file. What the cells mean is decided in pywb._reading.
#include "bindings.hpp"
#include "text/grid.hpp"
#include "text/iso_dates.hpp"
#include "text/spellings.hpp"

namespace pywb::core::bindings {
namespace {

using RowList = py::array_t<std::ptrdiff_t, py::array::c_style | py::array::forcecast>;

constexpr std::int64_t not_a_time = std::numeric_limits<std::int64_t>::min();  // As in NumPy.

py::str text_of(const text::Field& field) {
  if (field.is_quoted) return field.value();
  return {field.text.data(), field.text.size()};
}

// Text that cannot be put in UTF-8 is no number and no date, so it may as well be empty.
std::string_view view_of(py::handle text) {
  py::ssize_t size = 0;
  const char* const bytes = PyUnicode_Check(text.ptr()) ? PyUnicode_AsUTF8AndSize(text.ptr(), &size) : "";
  if (bytes) return {bytes, static_cast<std::size_t>(size)};
  PyErr_Clear();
  return {};
}

std::vector<std::string_view> views_of(const py::list& texts) {
  std::vector<std::string_view> views;
  views.reserve(texts.size());
  for (py::handle text : texts) views.push_back(view_of(text));
  return views;
}

// The values, the signs of censoring, and the reader with what it gathered.
template <class Cell>
py::tuple read_numbers(std::size_t rows, char mark, const Cell& cell) {
  Array values(static_cast<py::ssize_t>(rows));
  py::array_t<std::int8_t> signs(static_cast<py::ssize_t>(rows));
  double* const value = values.mutable_data();
  std::int8_t* const sign = signs.mutable_data();
  text::NumberReader reader;
  reader.mark = mark;
  released([&] {
    std::fill_n(sign, rows, 0);
    for (std::size_t i = 0; i < rows; ++i) {
      check_interrupt_at(i);
      value[i] = reader.read(cell(i), i, sign[i]);
    }
  });
  return py::make_tuple(values, signs, reader);
}

template <class Cell>
py::array_t<std::int64_t> read_iso_dates(std::size_t rows, const Cell& cell) {
  py::array_t<std::int64_t> moments(static_cast<py::ssize_t>(rows));
  std::int64_t* const moment = moments.mutable_data();
  const Working working;
  for (std::size_t i = 0; i < rows; ++i) {
    check_interrupt_at(i);
    moment[i] = text::iso_microseconds(cell(i)).value_or(not_a_time);
  }
  return moments;
}

// A grid, and the bytes that it points into.
struct TextGrid {
  py::bytes content;
  text::Grid grid;

  auto column(std::size_t k) const {
    if (k >= grid.columns()) throw py::index_error("there is no such column.");
    return [this, k](std::size_t row) { return grid.cell(k, row).text; };
  }

  std::size_t checked_row(std::ptrdiff_t row) const {
    if (row < 0 || std::size_t(row) >= grid.rows()) throw py::index_error("there is no such row.");
    return std::size_t(row);
  }

  py::list cells(std::size_t k, const RowList& rows) const {
    column(k);
    py::list texts(size_of(rows));
    for (std::size_t i = 0; i < size_of(rows); ++i)
      texts[i] = text_of(grid.cell(k, checked_row(rows.data()[i])));
    return texts;
  }

  // A code for each of the rows, and the first row with each code. None if there are more than `most`.
  py::object encode(std::size_t k, const std::optional<RowList>& rows, std::size_t most) const {
    const auto cell = column(k);
    const std::size_t count = rows ? size_of(*rows) : grid.rows();
    const std::ptrdiff_t* const chosen = rows ? rows->data() : nullptr;
    py::array_t<std::uint32_t> codes(static_cast<py::ssize_t>(count));
    std::uint32_t* const code = codes.mutable_data();
    std::vector<std::ptrdiff_t> firsts;
    released([&] {
      text::Spellings spellings;
      for (std::size_t i = 0; i < count && firsts.size() <= most; ++i) {
        check_interrupt_at(i);
        const std::size_t row = chosen ? checked_row(chosen[i]) : i;
        code[i] = spellings.code_of(cell(row));
        if (code[i] == firsts.size()) firsts.push_back(std::ptrdiff_t(row));
      }
    });
    if (firsts.size() > most) return py::none();
    return py::make_tuple(codes, RowList(static_cast<py::ssize_t>(firsts.size()), firsts.data()));
  }
};

// The first records that have a filled cell: each one's line, start and cells. A quote that does not close is
// plain text here, since a title may have one. A row that is too wide for a grid is cut short.
py::list first_records(const py::bytes& content, const std::string& separator, std::size_t start,
                       std::size_t line, std::size_t most) {
  const std::string_view whole = content;
  const text::Splitter splitter(whole, separator);
  py::list records;
  for (std::size_t seen = 0; start < whole.size() && records.size() < most; ++seen) {
    if (seen % (1 << 20) == 0) poll_signals();
    std::vector<text::Field> fields;
    bool is_filled = false;
    const std::size_t next = splitter.read_record(start, [&](std::size_t, const text::Field& field) {
      if (fields.size() <= text::max_columns) fields.push_back(field);
      is_filled = is_filled || !field.text.empty();
    });
    if (is_filled) {
      py::list cells;
      for (const text::Field& field : fields) cells.append(text_of(field));
      records.append(py::make_tuple(line, start, cells));
    }
    line += text::line_ends(whole.substr(start, next - start));
    start = next;
  }
  return records;
}

}  // namespace

void bind_reading(py::module_& module) {
  module.attr("max_columns") = text::max_columns;
  module.def("first_records", first_records);
  module.attr("longest_number") = text::longest_number;
  module.def("is_number", [](const py::str& cell) { return text::is_number(view_of(cell)); });
  module.def("read_numbers", [](const py::list& cells, char mark) {
    const std::vector<std::string_view> views = views_of(cells);
    return read_numbers(views.size(), mark, [&](std::size_t i) { return views[i]; });
  });
  module.def("read_iso_dates", [](const py::list& cells) {
    const std::vector<std::string_view> views = views_of(cells);
    return read_iso_dates(views.size(), [&](std::size_t i) { return views[i]; });
  });

  py::class_<text::NumberReader>(module, "NumberReader")
      .def_readonly("needs_point", &text::NumberReader::needs_point)
      .def_readonly("needs_comma", &text::NumberReader::needs_comma)
      .def_readonly("doubtful_point", &text::NumberReader::doubtful_point)
      .def_readonly("doubtful_comma", &text::NumberReader::doubtful_comma)
      .def_readonly("has_spare_digits", &text::NumberReader::has_spare_digits)
      .def_readonly("has_uneven_decimals", &text::NumberReader::has_uneven_decimals)
      .def_readonly("has_labels", &text::NumberReader::has_labels);

  py::enum_<text::Fault>(module, "TextFault")
      .value("none", text::Fault::none)
      .value("open_quote", text::Fault::open_quote)
      .value("stray_quote", text::Fault::stray_quote)
      .value("short_row", text::Fault::short_row)
      .value("long_row", text::Fault::long_row)
      .value("too_wide", text::Fault::too_wide)
      .value("too_sparse", text::Fault::too_sparse);

  py::class_<TextGrid>(module, "TextGrid")
      .def(
          py::init([](const py::bytes& content, const std::string& separator, std::size_t start,
                      std::size_t end, std::size_t line, std::size_t least_cells, std::size_t named_columns) {
            const text::Splitter splitter(std::string_view(content).substr(0, end), separator);
            const text::RowRules rules{least_cells, named_columns};
            return TextGrid{
                content, released([&] { return text::Grid(splitter, start, line, rules, check_interrupt); })};
          }))
      .def_property_readonly("rows", [](const TextGrid& of) { return of.grid.rows(); })
      .def_property_readonly("columns", [](const TextGrid& of) { return of.grid.columns(); })
      .def_property_readonly("fault", [](const TextGrid& of) { return of.grid.fault; })
      .def_property_readonly("fault_line", [](const TextGrid& of) { return of.grid.fault_line; })
      .def_property_readonly("fault_cells", [](const TextGrid& of) { return of.grid.fault_cells; })
      .def("jumps",
           [](const TextGrid& of) {
             const auto array = [](const std::vector<std::size_t>& list) {
               return py::array_t<std::size_t>(static_cast<py::ssize_t>(list.size()), list.data());
             };
             return py::make_tuple(array(of.grid.jump_rows), array(of.grid.jump_lines));
           })
      .def("cells", &TextGrid::cells)
      .def("encode", &TextGrid::encode)
      .def("read_numbers", [](const TextGrid& of, std::size_t k,
                              char mark) { return read_numbers(of.grid.rows(), mark, of.column(k)); })
      .def("read_iso_dates",
           [](const TextGrid& of, std::size_t k) { return read_iso_dates(of.grid.rows(), of.column(k)); });
}

}  // namespace pywb::core::bindings
