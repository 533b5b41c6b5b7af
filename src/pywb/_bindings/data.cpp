#include "bindings.hpp"
#include "data/life_data.hpp"

namespace pywb::core::bindings {
namespace {

using Flags = py::array_t<bool, py::array::c_style | py::array::forcecast>;
using OptionalArray = std::optional<Array>;

template <class T>
auto column_of(const std::optional<T>& column, const Array& first) -> decltype(column->data()) {
  if (column && column->size() != first.size()) throw py::value_error("the columns differ in length.");
  return column ? column->data() : nullptr;
}

template <double Row::* field>
Array read_column(const LifeData& data) {
  Array out(static_cast<py::ssize_t>(data.size()));
  double* const values = out.mutable_data();
  for (std::size_t i = 0; i < data.size(); ++i) values[i] = data[i].*field;
  return out;
}

}  // namespace

void bind_data(py::module_& module) {
  py::class_<LifeData, std::shared_ptr<LifeData>>(module, "LifeData")
      .def("__len__", &LifeData::size)
      .def_property_readonly("address", address_of<LifeData>)
      .def_property_readonly("units", &LifeData::units)
      .def_property_readonly("failures", &LifeData::failures)
      .def("lower", read_column<&Row::lower>)
      .def("upper", read_column<&Row::upper>)
      .def("count", read_column<&Row::count>)
      .def("entry", read_column<&Row::entry>)
      .def("cutoff", read_column<&Row::cutoff>);

  module.def(
      "from_times", [](const Array& time, const std::optional<Flags>& failed, const OptionalArray& count,
                       const OptionalArray& entry, const OptionalArray& cutoff) {
        const ExtraColumns extra{column_of(count, time), column_of(entry, time), column_of(cutoff, time)};
        const auto* const flags = reinterpret_cast<const std::uint8_t*>(column_of(failed, time));
        // Letting other threads run would take longer than copying a few rows does.
        constexpr std::size_t few_rows = 4096;
        std::optional<Working> working;
        if (size_of(time) > few_rows) working.emplace();
        return LifeData::from_times(time.data(), flags, size_of(time), extra);
      });
  module.def("from_intervals", [](const Array& lower, const Array& upper, const OptionalArray& count,
                                  const OptionalArray& entry, const OptionalArray& cutoff) {
    const ExtraColumns extra{column_of(count, lower), column_of(entry, lower), column_of(cutoff, lower)};
    const double* const ends = column_of(OptionalArray(upper), lower);
    const Working working;
    return LifeData::from_intervals(lower.data(), ends, size_of(lower), extra);
  });
}

}  // namespace pywb::core::bindings
