// Answers that rest on several fits: systems, two lives, and the choice of family.
#include "bindings.hpp"
#include "inference/family_choice.hpp"
#include "inference/several/joint_notes.hpp"
#include "inference/several/system.hpp"
#include "inference/several/two_lives.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

// The number that must work, the place of its part, and the blocks inside it.
py::tuple nested(const Block& block) {
  py::list inside;
  for (const Block& one : block.inside) inside.append(nested(one));
  return py::make_tuple(block.needed, block.part, py::tuple(inside));
}

void bind_diagrams(py::module_& module) {
  py::class_<Diagram, std::shared_ptr<Diagram>>(module, "Diagram")
      .def(py::init<std::string>(), Released())
      .def("whole", [](const Diagram& diagram) { return nested(diagram.whole()); })
      .def("parts",
           [](const Diagram& diagram) {
             py::list all;
             for (const NamedPart& part : diagram.parts())
               all.append(py::make_tuple(part.name, part.copies, part.place));
             return all;
           })
      .def("family", [](const std::shared_ptr<Diagram>& diagram, const std::vector<Kept>& kept) {
        Families parts;
        for (const Kept& part : kept) parts.push_back(part.family);
        return Kept{block_diagram(diagram, std::move(parts))};
      });
}

void bind_parts(py::module_& module) {
  py::class_<Source, std::shared_ptr<Source>>(module, "Source")
      .def(py::init([](const Fitted& fitted) { return Source{fitted}; }))
      .def(py::init([](const Weibayes& test) { return Source{{}, test}; }))
      .def(py::init([](const Posterior& own) { return Source{{}, {}, std::make_shared<Posterior>(own)}; }));

  py::class_<Part>(module, "Part")
      .def(py::init([](const Model& life) { return Part{life}; }))
      .def(py::init([](const std::shared_ptr<Source>& source, const Vector& stresses) {
        return part_of(source, {stresses});
      }))
      .def(py::init([](const std::shared_ptr<Diagram>& diagram, std::vector<Part> parts) {
        return assembled(diagram, std::move(parts));
      }))
      .def_readonly("life", &Part::life)
      .def_property_readonly("structure",
                             [](const Part& part) { return tuple_of(part.life.family().structure()); })
      .def_property_readonly("is_known",
                             [](const Part& part) { return sources_of(part.inside).empty() && !part.source; })
      .def("remarks", [](const Part& system) { return remarks_on_parts(system.inside); })
      .def("intervals",
           [](const Part& system, const LimitRequest& request, const py::function& in_batches) {
             return released([&] { return system_intervals(system, request, batcher_of(in_batches)); });
           })
      .def("availability", availability, Released())
      .def("importance",
           [](const Part& system, double age) {
             const Importance found = released([&] { return importance(system, age); });
             return py::make_tuple(to_array(found.reliability), to_array(found.birnbaum),
                                   to_array(found.criticality), to_array(found.variance));
           })
      .def(
          "uncertain", [](const Part& system, std::uint64_t seed) { return uncertain_life(system, seed); },
          Released());

  module.def("joint_method", [](const std::vector<Part>& parts) {
    return has_posterior(parts) ? std::nullopt : std::optional(usual_method(parts));
  });
  module.def("stress_strength_intervals", stress_strength_intervals, Released());
  module.def("life_ratio_intervals", life_ratio_intervals, Released());
}

}  // namespace

void bind_several(py::module_& module) {
  bind_diagrams(module);
  bind_parts(module);
  module.def("supported_fits", supported_fits);
  module.def("widest_intervals", widest_intervals);
  py::class_<RivalLife>(module, "RivalLife");
  module.def("equal_rivals", equal_rivals, Released());
  module.def("remarks_on_rivals", remarks_on_rivals);
}

}  // namespace pywb::core::bindings
