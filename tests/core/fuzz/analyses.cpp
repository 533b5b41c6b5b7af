#include "analyses.hpp"

namespace {

const pywb::SimulationOptions few{9, 0, 1};

void estimators(const pywb::LifeData& data, std::size_t which) {
  namespace estimate = pywb::nonparametric;
  if (which == 0) {
    for (double share : estimate::kaplan_meier(data).survival)
      require(share >= 0 && share <= 1, "a share is outside [0, 1]");
  }
  if (which == 1) estimate::nelson_aalen(data);
  if (which == 2) estimate::cumulative_incidence(data);
  if (which == 3) estimate::turnbull(data);
  if (which == 4) estimate::rank_regression(data);
  if (which == 5) estimate::ttt(data);
}

void groups(Reader& in, const pywb::LifeData& data, const std::string& model, std::size_t which) {
  const std::vector<std::string> by = read_labels(in, data.size());
  if (which == 0) pywb::fit_groups(data, by, model);
  if (which == 1) pywb::same_life(data, by, model, few);
  if (which == 2) pywb::same_shape(data, by, model, few);
  if (which == 3) pywb::log_rank(data, by);
}

void tests(const pywb::LifeData& data, const std::string& model, std::size_t which) {
  if (which == 0) pywb::gof(pywb::fit(data, model), few);
  if (which == 1)
    pywb::likelihood_ratio(pywb::fit(data, "exponential"), pywb::fit(data, model),
                           pywb::TestMethod::automatic, few);
  if (which == 2) pywb::another_mode(pywb::fit(data, model), few);
  if (which == 3) pywb::compare(data, {"weibull", model}, pywb::Criterion::aicc, 1);
  if (which == 4) pywb::fit(data, model).doubts();
}

void check_forecast(const pywb::Forecast& found) {
  require(found.expected[0] >= 0 && found.expected[0] <= 13 * (1 + 1e-9), "a forecast exceeds the fleet");
  require(found.lower[0] <= found.upper[0], "the limits of a forecast cross");
}

void predictions(Reader& in, const pywb::LifeData& data, const std::string& model, std::size_t which) {
  const double x = in.number(), y = in.number();
  trace("at", {x, y});
  const pywb::Fleet fleet{{0, y}, {10, 3}};
  if (which == 0) check_forecast(pywb::forecast(pywb::fit(data, model), {x}, fleet));
  if (which == 1) pywb::Weibayes(data, y).reliability(x);
  if (which == 2) pywb::required_effectiveness(pywb::fit(data, model), {x}, 0.9);
  if (which < 3) return;
  pywb::bayes::Options options;
  options.draws = 100;
  options.workers = 1;
  const pywb::bayes::Posterior posterior = pywb::bayes::fit(data, model, options);
  if (which == 3) posterior.reliability(x);
  if (which == 4) check_forecast(pywb::forecast(posterior, {x}, fleet));
}

void regression(Reader& in, const pywb::LifeData& data, const std::string& model, std::size_t which) {
  const auto law = [&] { return static_cast<pywb::Law>(in.below(6)); };
  std::vector<pywb::Covariate> covariates{{"x", read_stress(in, data.size()), law()}};
  pywb::RegressionOptions options;
  options.workers = 1;
  const std::size_t form = in.below(8);
  if (form == 1 || form == 2) covariates.push_back({"y", read_stress(in, data.size()), law()});
  if (form == 2) options.interactions = {{"x", "y"}};
  if (form == 3) options.shape = {"x"};
  if (form == 4) options.fixed = {{"x", in.number()}};
  if (form == 5) {
    options.step_starts = {0, in.number()};
    covariates[0] = {"x", read_stress(in, 2), law(), true};
  }
  trace("form, law and steps",
        {double(form), double(covariates[0].law), form == 5 ? options.step_starts[1] : 0});
  const pywb::Regression fit = pywb::regress(data, covariates, model, options);
  require(std::isfinite(fit.loglik()), "a regression's log-likelihood is not finite");
  Numbers at;
  for (const pywb::Covariate& covariate : covariates) at.push_back(covariate.values[0]);
  if (which == 1) fit.reliability(in.number(), at, {0.9, pywb::Method::calibrated});
  if (which == 2) fit.test("x", few);
  if (which == 3) fit.lack_of_fit(few);
  if (which == 4) fit.residuals();
}

}  // namespace

void analysis(Reader& in) {
  constexpr const char* models[] = {"weibull", "exponential", "lognormal", "poly-weibull", "competing-risks"};
  const std::size_t request = in.below(30), kind = request / 6, which = request % 6;
  const std::string model = models[in.below(std::size(models))];
  trace("analysis with " + model, {double(kind), double(which)});
  const pywb::LifeData data = read_data(in);
  if (kind == 0) estimators(data, which);
  if (kind == 1) groups(in, data, model, which);
  if (kind == 2) tests(data, model, which);
  if (kind == 3) predictions(in, data, model, which);
  if (kind == 4) regression(in, data, model, which);
}
