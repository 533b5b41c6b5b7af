#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "fitting/problems/causes/likelihood.hpp"
#include "models/families/families.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb {
namespace {

// The core calls causes by their numbers.
std::string with_labels(std::string text, const std::vector<std::string>& labels) {
  const std::string opening = "cause[";
  for (std::size_t at = 0; (at = text.find(opening, at)) != text.npos;) {
    const std::string called = "cause '" + labels.at(std::stoul(text.substr(at + opening.size()))) + "'";
    text.replace(at, text.find(']', at) + 1 - at, called);
    at += called.size();
  }
  return text;
}

// The one number of modes that the model, `modes`, the labels and the vectors in `fixed` agree on, or 0.
std::size_t agreed_modes(const core::Fitter& fitter, const FitOptions& options, const LifeData& data) {
  std::vector<std::size_t> counts{fitter.options.modes, options.modes,
                                  fitter.by_causes ? data.labels().size() : 0};
  for (const Argument& argument : options.fixed)
    counts.push_back(argument.is_vector ? argument.values.size() : 0);
  const std::size_t most = *std::max_element(counts.begin(), counts.end());
  for (std::size_t count : counts) {
    if (count != 0 && count != most) {
      throw std::invalid_argument("the number of modes is unclear: it is given as " + std::to_string(count) +
                                  " and as " + std::to_string(most) + ".");
    }
  }
  return most;
}

Fit run(core::Fitter fitter, const LifeData& data, const FitOptions& options) {
  if (fitter.by_modes) {
    fitter.options.modes = agreed_modes(fitter, options, data);
  } else if (options.modes > 1 && options.modes != fitter.family->structure().parts.size()) {
    throw std::invalid_argument("modes is " + std::to_string(options.modes) + ", but " +
                                fitter.family->name() + " has no modes to count. Try \"poly-weibull\".");
  }
  for (const Argument& argument : options.fixed) {
    for (const auto& held : Access::flattened({argument})) {
      if (!argument.is_vector || !std::isnan(held.second)) fitter.options.fixed.push_back(held);
    }
  }
  fitter.options.max_shape = options.max_shape;
  fitter.options.workers = options.workers;
  if (!fitter.by_causes) return Access::wrap(fitter, fitter(Access::rows(data)), data);
  if (data.labels().size() > core::max_causes) {
    throw DataError("mode has " + std::to_string(data.labels().size()) +
                    " different labels, but a fit can have " + std::to_string(core::max_causes) +
                    ". Merge the rare causes.");
  }
  try {
    core::Fit result = fitter(Access::rows(data));
    for (std::string& note : result.notes) note = with_labels(note, data.labels());
    return Access::wrap(fitter, result, data);
  } catch (const NoMaximumError& error) {
    throw NoMaximumError(with_labels(error.what(), data.labels()));
  }
}

}  // namespace

std::vector<std::string> model_names() {
  std::vector<std::string> names;
  for (const core::NamedModel& model : core::named_models()) names.push_back(model.name);
  std::sort(names.begin(), names.end());
  return names;
}

Fit fit(const LifeData& data, const std::string& model, const FitOptions& options) {
  for (const core::NamedModel& known : core::named_models()) {
    if (known.name == model) return run(known.fitter, data, options);
  }
  std::string names;
  for (const std::string& name : model_names()) names += (names.empty() ? "" : ", ") + name;
  throw std::invalid_argument("there is no model called \"" + model + "\". The models are " + names + ".");
}

Fit fit(const LifeData& data, const Distribution& model, const FitOptions& options) {
  core::Fitter fitter{Access::model(model).shared_family()};
  fitter.options.start = model.values();
  if (core::is_poly_weibull(*fitter.family)) {
    fitter.by_modes = true;
    fitter.options.modes = model.values().size() / 2;
  }
  return run(fitter, data, options);
}

Fit::Fit(const State& state) : state_(std::make_shared<State>(state)) {}

const Distribution& Fit::dist() const { return state_->dist; }
Status Fit::status() const { return state_->result.status; }
const std::vector<std::string>& Fit::notes() const { return state_->result.notes; }
const std::vector<double>& Fit::se() const { return state_->result.se; }
std::vector<double> Fit::cov() const { return state_->result.covariance.cells(); }
double Fit::loglik() const { return state_->result.loglik; }
std::size_t Fit::n_params() const { return state_->result.free.size(); }
double Fit::aic() const { return state_->result.aic(); }
double Fit::aicc() const { return state_->result.aicc(); }
double Fit::bic() const { return state_->result.bic(); }
double Fit::hqic() const { return state_->result.hqic(); }

std::vector<std::string> Fit::names() const {
  std::vector<std::string> names;
  for (std::size_t i : state_->result.free)
    names.push_back(state_->result.model.family().parameters()[i].name);
  return names;
}

}  // namespace pywb
