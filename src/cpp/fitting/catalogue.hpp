// The models that can be fitted by name.
#pragma once

#include "fitting/fitter.hpp"

namespace pywb::core {

struct NamedModel {
  std::string name;
  Fitter fitter;
};

// Every model that needs no instance to give its structure.
const std::vector<NamedModel>& named_models();

// "BurrXII" is "burr-xii", and "KOutOfN" is "k-out-of-n".
std::string model_name(const std::string& family);

}  // namespace pywb::core
