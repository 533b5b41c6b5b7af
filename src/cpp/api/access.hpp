// What the public classes hold.
#pragma once

#include "fitting/fitter.hpp"
#include "pywb/pywb.hpp"

namespace pywb {

struct LifeData::State {
  core::LifeData rows;
  std::vector<std::string> labels;
};

struct Distribution::State {
  core::Model model;
};

struct Fit::State {
  core::Fitter fitter;
  core::Fit result;
  LifeData data;
  Distribution dist;
};

struct Access {
  static const core::LifeData& rows(const LifeData& data) { return data.state_->rows; }
  static const core::Model& model(const Distribution& dist) { return dist.state_->model; }
  static const Fit::State& state(const Fit& fit) { return *fit.state_; }

  static Distribution wrap(core::Model model) { return Distribution({std::move(model)}); }
  static Fit wrap(const core::Fitter& fitter, const core::Fit& result, const LifeData& data) {
    return Fit({fitter, result, data, wrap(result.model)});
  }

  // The arguments by their flat names.
  static std::vector<std::pair<std::string, double>> flattened(const Arguments& arguments);

  // Throws std::invalid_argument, with the names that there are.
  static std::size_t place_of(const core::Family& family, const std::string& name);
};

}  // namespace pywb
