#include "fitting/catalogue.hpp"

#include <algorithm>
#include <stdexcept>

#include "models/compositions/compositions.hpp"
#include "models/families/families.hpp"
#include "models/poly_weibull/poly_weibull.hpp"
#include "numerics/text.hpp"

namespace pywb::core {

std::string model_name(const std::string& family) {
  // Not <cctype>, whose answers depend on the locale.
  const auto small = [&](std::size_t i) { return i < family.size() && family[i] >= 'a' && family[i] <= 'z'; };
  std::string name;
  for (std::size_t i = 0; i < family.size(); ++i) {
    const bool capital = family[i] >= 'A' && family[i] <= 'Z';
    if (capital && i > 0 && (small(i - 1) || small(i + 1))) name += '-';
    name += capital ? static_cast<char>(family[i] - 'A' + 'a') : family[i];
  }
  return name;
}

const std::vector<NamedModel>& named_models() {
  static const std::vector<NamedModel> all = [] {
    std::vector<NamedModel> models;
    for (const FamilyPtr& family : named_families()) models.push_back({model_name(family->name()), {family}});
    const auto with_modes = [](FamilyPtr one_mode, std::size_t modes, bool by_causes = false) {
      Fitter fitter{std::move(one_mode), {}, true, by_causes};
      fitter.options.modes = modes;
      return fitter;
    };
    Fitter rayleigh{weibull()};
    rayleigh.options.fixed = {{"shape", 2}};
    models.insert(models.end(), {{"poly-weibull", with_modes(poly_weibull(1), 0)},
                                 {"bi-weibull", with_modes(poly_weibull(1), 2)},
                                 {"tri-weibull", with_modes(poly_weibull(1), 3)},
                                 {"competing-risks", with_modes(poly_weibull(1), 0, true)},
                                 {"weibull-3p", {weibull_3p()}},
                                 {"rayleigh", rayleigh},
                                 {"zero-inflated-weibull", {zero_inflated(weibull())}},
                                 {"limited-failure-weibull", {limited_failure(weibull())}},
                                 {"weibull-mixture", with_modes(mixture({weibull()}), 0)}});
    for (NamedModel& model : models) model.fitter.name = model.name;
    return models;
  }();
  return all;
}

const Fitter& named_model(const std::string& name) {
  std::vector<std::string> names;
  for (const NamedModel& model : named_models()) {
    if (model.name == name) return model.fitter;
  }
  for (const NamedModel& model : named_models()) names.push_back(model.name);
  std::sort(names.begin(), names.end());
  throw std::invalid_argument("there is no model called \"" + name + "\". The models are " + listed(names) +
                              ".");
}

const std::vector<std::string>& common_models() {
  static const std::vector<std::string> names{"exponential",
                                              "weibull",
                                              "lognormal",
                                              "log-logistic",
                                              "gamma",
                                              "weibull-3p",
                                              "generalized-gamma",
                                              "exponentiated-weibull",
                                              "modified-weibull",
                                              "bi-weibull",
                                              "tri-weibull"};
  return names;
}

}  // namespace pywb::core
