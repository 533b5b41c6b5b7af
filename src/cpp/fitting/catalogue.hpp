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

// Throws std::invalid_argument, with the names that there are.
const Fitter& named_model(const std::string& name);

// Those that a comparison takes unless it is given others.
const std::vector<std::string>& common_models();

// "BurrXII" is "burr-xii", and "KOutOfN" is "k-out-of-n".
std::string model_name(const std::string& family);

}  // namespace pywb::core
