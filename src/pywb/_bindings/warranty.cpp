// Warranty claims.
#include "fitting/warranty.hpp"

#include "bindings.hpp"
#include "inference/claim_checks.hpp"

namespace pywb::core::bindings {
namespace {

// A model as its structure and its values.
py::object described(const std::optional<Model>& model) {
  if (!model) return py::none();
  return py::make_tuple(tuple_of(model->family().structure()), model->values());
}

}  // namespace

void bind_warranty(py::module_& module) {
  py::class_<WarrantyTerms>(module, "WarrantyTerms")
      .def(py::init([](double warranty, double usage_limit, bool has_usage, std::optional<Model> delay,
                       std::optional<Model> usage_rate) {
        return WarrantyTerms{warranty, usage_limit, has_usage, std::move(delay), std::move(usage_rate)};
      }));
  module.def("warranty_problem", [](const Fitter& fitter, std::shared_ptr<LifeData> rows, const Array& now,
                                    const Array& delay, const Array& usage, bool is_daily,
                                    const WarrantyTerms& terms) {
    if (size_of(now) != rows->size() || size_of(delay) != rows->size() || size_of(usage) != rows->size())
      throw std::invalid_argument("each row needs its details.");
    ClaimDetails details{to_vector(now), to_vector(delay), to_vector(usage), is_daily};
    return HeldProblem{released([&] { return warranty_problem(fitter, rows, std::move(details), terms); })};
  });
  module.def("parts_of_claims", [](const Fitted& fitted) {
    const Problem& problem = *fitted.problem;
    const Model& model = fitted.fit.model;
    return py::make_tuple(described(problem.life(model, {})), described(delay_of(problem, model)),
                          described(usage_rate_of(problem, model)));
  });
  module.def(
      "equivalent_lives",
      [](const Fitted& fitted) {
        return std::make_shared<LifeData>(equivalent_lives(*fitted.problem, fitted.fit.model));
      },
      Released());
  module.def("age_where_failures_stop", age_where_failures_stop, Released());
  module.def("check_sales", [](const Fitted& fitted, double warranty, const Vector& ages, const Vector& sold,
                               const std::vector<std::size_t>& periods, const Vector& claims) {
    const SalesCheck found =
        released([&] { return check_sales(fitted, warranty, ages, sold, periods, claims); });
    return py::make_tuple(to_array(found.expected), to_array(found.lower), to_array(found.upper),
                          to_array(found.pvalue));
  });
}

}  // namespace pywb::core::bindings
