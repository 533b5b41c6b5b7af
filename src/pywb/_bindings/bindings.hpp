// What the binding files share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "fitting/problem.hpp"

// A remark reaches Python as the tuple of its fields.
template <>
struct pybind11::detail::type_caster<pywb::core::Remark> {
  PYBIND11_TYPE_CASTER(pywb::core::Remark, const_name("tuple[str, bool, str]"));
  bool load(handle, bool) { return false; }
  static handle cast(const pywb::core::Remark& remark, return_value_policy, handle) {
    return pybind11::make_tuple(remark.code, remark.is_caution, remark.text).release();
  }
};

namespace pywb::core::bindings {

namespace py = pybind11;
using namespace py::literals;

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Indexes = py::array_t<std::size_t, py::array::c_style | py::array::forcecast>;

inline void poll_signals() {
  py::gil_scoped_acquire hold;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

// Releases the GIL, and lets Ctrl-C stop the work.
struct Working {
  // Without this, Clang refuses the `Working{}` in pybind11, as `release` has an explicit constructor.
  Working() {}

  py::gil_scoped_release release;
  InterruptScope interrupts{poll_signals};
};
using Released = py::call_guard<Working>;

template <class Work>
auto released(const Work& work) {
  const Working working;
  return work();
}

// For the handles of pywb.capi.
template <class T>
std::uintptr_t address_of(const T& object) {
  return reinterpret_cast<std::uintptr_t>(&object);
}

inline const char* name_of(Status status) {
  return status == Status::converged ? "converged" : status == Status::reduced ? "reduced" : "bounded";
}

inline py::list names_of(const Family& family) {
  py::list names;
  for (const Parameter& parameter : family.parameters()) names.append(parameter.name);
  return names;
}

inline std::size_t size_of(const py::array& array) { return static_cast<std::size_t>(array.size()); }
inline std::vector<py::ssize_t> shape_of(const py::array& array) {
  return {array.shape(), array.shape() + array.ndim()};
}
inline Array to_array(const Vector& values) {
  return Array(static_cast<py::ssize_t>(values.size()), values.data());
}
inline Array to_array(const Matrix& matrix) { return Array({matrix.size(), matrix.size()}, matrix.data()); }

// It takes over the vector's memory.
inline Array to_array(Vector&& values) {
  auto* const kept = new Vector(std::move(values));
  const py::capsule owner(kept, [](void* own) { delete static_cast<Vector*>(own); });
  return Array(static_cast<py::ssize_t>(kept->size()), kept->data(), owner);
}

inline Vector to_vector(const Array& array) { return Vector(array.data(), array.data() + array.size()); }

// A family, kept by Python so that its programs are compiled once.
struct Kept {
  FamilyPtr family;
};

// A structure as nested tuples of name, count and parts. In the place of the count, a joint model has its
// layout and a Custom its recipe.
py::tuple tuple_of(const Structure& structure);

// A problem, as Python holds it.
struct HeldProblem {
  ProblemPtr problem;
};

void bind_properties(py::module_& module, py::class_<Model>& model_class);
void bind_numerics(py::module_& module);
void bind_data(py::module_& module);
void bind_reading(py::module_& module);
void bind_models(py::module_& module);
void bind_poly_weibull(py::module_& module);
void bind_fitting(py::module_& module);
void bind_competing_risks(py::module_& module);
void bind_nonparametric(py::module_& module);
void bind_inference(py::module_& module);
void bind_posterior(py::module_& module);
void bind_significance(py::module_& module);
void bind_prediction(py::module_& module);
void bind_warranty(py::module_& module);
void bind_scoring(py::module_& module);
void bind_groups(py::module_& module);
void bind_group_table(py::module_& module);
void bind_latent(py::module_& module);
void bind_several(py::module_& module);
void bind_degradation(py::module_& module);
void bind_repairs(py::module_& module);
void bind_accelerated(py::module_& module);
void bind_planning(py::module_& module);
void bind_growth(py::module_& module);
void bind_custom(py::module_& module);
void bind_multivariate(py::module_& module);

}  // namespace pywb::core::bindings
