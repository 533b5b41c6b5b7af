// The table of a fleet's groups, and pooling.
#include "inference/group_table.hpp"

#include <unordered_map>

#include "grouping.hpp"
#include "inference/pooling/pooled_groups.hpp"
#include "inference/prediction/wear_out.hpp"
#include "inference/reporting.hpp"

namespace pywb::core::bindings {
namespace {

// One Python string for each distinct text. An empty one is None.
class Texts {
 public:
  const py::object& operator()(const std::string& text) {
    py::object& kept = kept_[text];
    if (!kept) kept = text.empty() ? py::object(py::none()) : py::cast(text);
    return kept;
  }

 private:
  std::unordered_map<std::string, py::object> kept_;
};

py::dict columns_of(const std::vector<GroupRow>& rows, bool with_remarks) {
  constexpr const char* sides[] = {"both", "lower", "upper"};
  py::dict columns;
  Texts texts;
  const auto add_numbers = [&](const char* name, auto column, auto member) {
    column.resize({py::ssize_t(rows.size())});
    auto* next = column.mutable_data();
    for (const GroupRow& row : rows)
      *next++ = static_cast<std::remove_reference_t<decltype(*next)>>(row.*member);
    columns[name] = column;
  };
  const auto add_list = [&](const char* name, const auto& of_row) {
    py::list column;
    for (const GroupRow& row : rows) column.append(of_row(row));
    columns[name] = column;
  };
  add_numbers("group", Places(), &GroupRow::group);
  add_numbers("question", Places(), &GroupRow::question);
  add_numbers("estimate", Array(), &GroupRow::estimate);
  add_numbers("lower", Array(), &GroupRow::lower);
  add_numbers("upper", Array(), &GroupRow::upper);
  add_list("side", [&](const GroupRow& row) { return texts(sides[static_cast<std::size_t>(row.side)]); });
  add_list("method", [&](const GroupRow& row) { return texts(row.method); });
  add_list("assumes", [&](const GroupRow& row) { return texts(row.assumes); });
  add_list("notes", [&](const GroupRow& row) {
    std::string joined;
    for (const Remark& note : row.notes) joined += (joined.empty() ? "" : " ") + note.text;
    return texts(joined);
  });
  if (!with_remarks) return columns;
  add_list("technique", [&](const GroupRow& row) { return texts(row.technique); });
  add_list("remarks", [&](const GroupRow& row) { return row.notes; });
  return columns;
}

void bind_pooling(py::module_& module) {
  module.def("summarise_groups", [](const LifeData& data, const Places& order, const Places& starts,
                                    int workers) {
    return to_array(released([&] { return summarise_groups(data, grouping_of(order, starts), workers); }));
  });
  module.def("population_of", [](const Array& summaries, double shape, int workers) {
    return released(
        [&] { return numbers_of(population_of(summaries.data(), size_of(summaries), shape, workers)); });
  });
  module.def("describe_population", [](const Vector& numbers) {
    const Population own = read_population(numbers);
    return py::dict("shape"_a = std::exp(own.estimate.log_shape),
                    "scale"_a = std::exp(own.estimate.log_scale),
                    "log_shape_sd"_a = own.estimate.shape_spread, "log_scale_sd"_a = own.scale_spread(),
                    "correlation"_a = own.correlation());
  });
  module.def("pooled_estimates", [](const LifeData& data, const Places& order, const Places& starts,
                                    const Vector& numbers, int workers) {
    PooledEstimates found = released([&] {
      return pooled_estimates(data, grouping_of(order, starts), read_population(numbers), workers);
    });
    return py::make_tuple(to_array(std::move(found.medians)), found.is_outlier, found.failures);
  });
  module.def("pooled_draws", [](std::shared_ptr<LifeData> rows, const Vector& numbers) {
    const Posterior found = released([&] { return pooled_posterior(rows, read_population(numbers)); });
    Vector values;
    for (const Model& draw : found.draws.models)
      values.insert(values.end(), draw.values().begin(), draw.values().end());
    return py::make_tuple(to_array(std::move(values)), found.warnings);
  });
  module.def("outlier_note", outlier_note);
}

}  // namespace

void bind_group_table(py::module_& module) {
  bind_pooling(module);
  py::class_<TableRequest>(module, "TableRequest")
      .def(py::init([](Vector shares, Vector ages, Vector ahead, double level, LimitSide side,
                       std::optional<LimitMethod> method, std::optional<double> given, double warranty,
                       std::optional<double> wear_out, double known_shape, const Vector& population,
                       std::uint64_t seed, bool names_rows) {
        return TableRequest{std::move(shares),
                            std::move(ages),
                            std::move(ahead),
                            level,
                            side,
                            method,
                            given,
                            warranty,
                            wear_out,
                            known_shape,
                            population.empty() ? std::nullopt : std::optional(read_population(population)),
                            seed,
                            names_rows};
      }));
  module.def("group_table", [](const Fitter& fitter, const LifeData& data,
                               const std::optional<Array>& present, const Places& order, const Places& starts,
                               const TableRequest& request, int workers, bool with_remarks) {
    if (present && size_of(*present) != data.size())
      throw std::invalid_argument("each row needs its age now.");
    return columns_of(released([&] {
                        return group_table(fitter, data, present ? present->data() : nullptr,
                                           grouping_of(order, starts), request, workers);
                      }),
                      with_remarks);
  });
  module.def("is_widened", [](const std::array<double, 4>& ends, bool is_reliability) {
    return is_widened({ends[0], ends[1]}, {ends[2], ends[3]}, is_reliability);
  });
  module.def("check_table_request", check_table_request);
  module.def("modes_assumption", modes_assumption);
  module.def("wear_out_assumption", wear_out_assumption);
}

}  // namespace pywb::core::bindings
