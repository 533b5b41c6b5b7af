#include "bindings.hpp"
#include "models/families/families.hpp"

namespace pywb::core::bindings {

py::tuple tuple_of(const Structure& structure) {
  py::list parts;
  for (const Structure& part : structure.parts) parts.append(tuple_of(part));
  py::object form = py::int_(structure.count);
  if (!structure.layout.empty()) form = py::tuple(py::cast(structure.layout));
  if (!structure.diagram.empty()) form = py::str(structure.diagram);
  if (structure.source) form = *static_cast<const py::object*>(structure.source.get());
  return py::make_tuple(structure.name, form, py::tuple(parts));
}

void bind_models(py::module_& module) {
  py::class_<Kept>(module, "Family")
      .def(py::init([](const std::string& name, std::size_t count, const std::vector<Kept>& kept) {
        Families parts;
        for (const Kept& part : kept) parts.push_back(part.family);
        return Kept{make_family(name, count, parts)};
      }))
      .def_property_readonly("size", [](const Kept& kept) { return kept.family->size(); })
      .def_property_readonly("names", [](const Kept& kept) { return names_of(*kept.family); })
      .def_property_readonly("is_mixture", [](const Kept& kept) { return kept.family->is_mixture(); })
      .def_property_readonly("is_life", [](const Kept& kept) { return kept.family->is_life(); })
      .def_property_readonly("discrete", [](const Kept& kept) { return kept.family->traits().discrete; })
      .def("model", [](const Kept& kept, Vector values) { return Model(kept.family, std::move(values)); });

  py::class_<Model> model_class(module, "Model");
  model_class.def_property_readonly("family", [](const Model& model) { return model.family().name(); })
      .def_property_readonly("values", &Model::values)
      .def_property_readonly("names", [](const Model& model) { return names_of(model.family()); })
      .def_property_readonly("address", address_of<Model>)
      .def("support",
           [](const Model& model) { return std::pair(model.support().lower, model.support().upper); })
      .def("evaluate",
           [](const Model& model, int function, const Array& in) {
             Array out(shape_of(in));
             double* const values = out.mutable_data();
             const Working working;
             model.evaluate(static_cast<Function>(function), in.data(), size_of(in), values);
             return out;
           })
      .def("sample", [](const Model& model, Array draws) {
        double* const values = draws.mutable_data();
        const Working working;
        model.sample(values, size_of(draws));
      });
  bind_properties(module, model_class);
}

}  // namespace pywb::core::bindings
