#include "api/c/boundary.hpp"
#include "fitting/likelihood.hpp"
#include "models/properties/moments.hpp"

using namespace pywb;
using namespace pywb::c;

namespace {

// The items of a vector are gathered under its name. They must come in order.
Arguments arguments_of(const char* const* names, const double* values, std::size_t count) {
  const std::vector<double> numbers = numbers_of(values, count, "values");
  Arguments all;
  std::size_t place = 0;
  for (const std::string& name : texts_of(names, count, "names")) {
    const double value = numbers[place++];
    const std::string stem = name.substr(0, name.find('['));
    if (stem == name) {
      all.emplace_back(name, value);
      continue;
    }
    auto vector = std::find_if(all.begin(), all.end(),
                               [&](const Argument& one) { return one.is_vector && one.name == stem; });
    if (vector == all.end()) vector = all.emplace(vector, stem, std::vector<double>());
    const std::string next = core::indexed(stem, vector->values.size());
    if (name != next) throw std::invalid_argument("names has " + name + " where " + next + " should come.");
    vector->values.push_back(value);
  }
  return all;
}

// The work fills `out`, which is all NaN if it fails.
template <class Work>
pywb_status filled(double* out, std::size_t count, const Work& work) {
  const pywb_status status = guarded(work);
  if (status != PYWB_OK && out) std::fill_n(out, count, core::not_a_number);
  return status;
}

}  // namespace

pywb_status pywb_distribution_new(const char* family, const char* const* names, const double* values,
                                  size_t count, pywb_distribution** distribution) {
  return pywb_distribution_compose(family, nullptr, 0, names, values, count, distribution);
}

pywb_status pywb_distribution_compose(const char* composition, const pywb_distribution* const* parts,
                                      size_t part_count, const char* const* names, const double* values,
                                      size_t count, pywb_distribution** distribution) {
  return made(distribution, [&] {
    std::vector<Distribution> own;
    for (std::size_t i = 0; i < part_count; ++i)
      own.push_back(Access::wrap(behind((&given(parts, "parts"))[i])));
    return Access::model(
        compose(text_of(composition, "the family"), own, arguments_of(names, values, count)));
  });
}

pywb_status pywb_distribution_with_values(const pywb_distribution* like, const double* values,
                                          pywb_distribution** distribution) {
  return made(distribution, [&] {
    const core::Model& model = behind(like);
    return core::Model(model.shared_family(), numbers_of(values, model.values().size(), "values"));
  });
}

pywb_status pywb_distribution_values(const pywb_distribution* distribution, size_t* count,
                                     const double** values) {
  if (count) *count = 0;
  if (values) *values = nullptr;
  return guarded([&] {
    const core::Vector& own = behind(distribution).values();
    if (count) *count = own.size();
    if (values) *values = own.data();
  });
}

pywb_status pywb_distribution_name(const pywb_distribution* distribution, size_t index, const char** name) {
  return guarded([&] {
    given(name, "name") = nullptr;
    const core::Parameters& parameters = behind(distribution).family().parameters();
    if (index < parameters.size()) *name = parameters[index].name.c_str();
  });
}

pywb_status pywb_distribution_evaluate(const pywb_distribution* distribution, int32_t function,
                                       const double* in, size_t count, double* out) {
  return filled(out, count, [&] {
    const core::Model& model = behind(distribution);
    const Function wanted = chosen(function, Function::isf, "function");
    if (count == 1) given(out, "out") = model(wanted, given(in, "in"));
    if (count > 1) model.evaluate(wanted, &given(in, "in"), count, &given(out, "out"), 1);
  });
}

pywb_status pywb_distribution_moment(const pywb_distribution* distribution, double order, double* moment) {
  return filled(moment, 1, [&] { given(moment, "moment") = core::moment(behind(distribution), order); });
}

pywb_status pywb_distribution_sample(const pywb_distribution* distribution, uint64_t seed, size_t count,
                                     double* draws) {
  return filled(draws, count, [&] {
    const std::vector<double> own = Access::wrap(behind(distribution)).rvs(count, seed);
    if (count) std::copy(own.begin(), own.end(), &given(draws, "draws"));
  });
}

pywb_status pywb_distribution_loglik(const pywb_distribution* distribution, const pywb_data* data,
                                     double* loglik, double* score, double* information) {
  return filled(loglik, 1, [&] {
    double& value = given(loglik, "loglik");
    if (!score && !information) {
      value = core::loglik(behind(distribution), behind(data), 1);
      return;
    }
    const core::Derivatives found = core::derivatives(behind(distribution), behind(data), 1);
    if (score) std::copy(found.score.begin(), found.score.end(), score);
    if (information)
      std::copy(found.information.cells().begin(), found.information.cells().end(), information);
    value = found.loglik;
  });
}

void pywb_distribution_free(pywb_distribution* distribution) {
  delete reinterpret_cast<core::Model*>(distribution);
}
