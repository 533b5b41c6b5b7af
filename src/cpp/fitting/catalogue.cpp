#include "fitting/catalogue.hpp"

#include "models/compositions/compositions.hpp"
#include "models/families/families.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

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
    return models;
  }();
  return all;
}

}  // namespace pywb::core
