#include "api/c/boundary.hpp"
#include "fitting/catalogue.hpp"

using namespace pywb;
using namespace pywb::c;

namespace {

std::vector<const char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<const char*> all;
  for (const std::string& text : texts) all.push_back(text.c_str());
  return all;
}

core::Fitter fitter_with(const core::Fitter& model, const pywb_fit_options* theirs) {
  const FitOptions options = options_of(theirs);
  core::Fitter fitter = Access::fitter(model, options);
  fitter.options.workers = options.workers;
  return fitter;
}

pywb_fit fitted(const pywb_data* data, const core::Fitter& fitter) {
  const auto rows = std::make_shared<core::LifeData>(behind(data));
  return pywb_fit(Access::wrap(core::solve(core::life_problem(fitter, rows), fitter.options.workers)));
}

const Regression& regression_in(const pywb_fit* fit) {
  if (!given(fit, "regression").regression)
    throw std::invalid_argument("this fit did not come from pywb_regress.");
  return *fit->regression;
}

core::Intervals of_parameter(const pywb_fit& fit, double at, const LimitOptions& options) {
  if (!(at >= 0 && at < double(fit.names.size()) && at == std::floor(at)))
    throw std::invalid_argument("at must be the index of a parameter, below " +
                                std::to_string(fit.names.size()) + ".");
  if (fit.regression) at = double(Access::state(*fit.regression).places[std::size_t(at)]);
  const core::Fitted& own = fit.plain ? Access::fitted(*fit.plain) : Access::state(*fit.regression).fitted();
  return Access::intervals(own, Access::request(core::Quantity::parameter, at, options), options);
}

}  // namespace

pywb_fit::pywb_fit(Fit one) : plain(std::move(one)), life(*plain), notes(pointers_to(plain->notes())) {
  for (const core::Parameter& parameter : Access::model(plain->dist()).family().parameters())
    names.push_back(parameter.name.c_str());
}

pywb_fit::pywb_fit(Regression own, std::optional<Life> at)
    : regression(std::move(own)),
      life(std::move(at)),
      names(pointers_to(regression->names())),
      notes(pointers_to(regression->notes())) {}

const Life& pywb_fit::one_life() const {
  if (!life)
    throw std::invalid_argument("a regression has a life at each setting. Choose one with pywb_fit_at.");
  return *life;
}

pywb_status pywb_fitter_new(const char* model, const pywb_fit_options* options, pywb_fitter** fitter) {
  return made(fitter, [&] { return fitter_with(core::named_model(text_of(model, "model")), options); });
}

pywb_status pywb_fitter_like(const pywb_distribution* model, const pywb_fit_options* options,
                             pywb_fitter** fitter) {
  return made(fitter, [&] { return fitter_with(Access::fitter_like(behind(model)), options); });
}

void pywb_fitter_free(pywb_fitter* fitter) { delete reinterpret_cast<core::Fitter*>(fitter); }

pywb_status pywb_fit_new(const pywb_data* data, const char* model, pywb_fit** fit) {
  return made(fit,
              [&] { return fitted(data, fitter_with(core::named_model(text_of(model, "model")), nullptr)); });
}

pywb_status pywb_fit_with(const pywb_data* data, const pywb_fitter* fitter, pywb_fit** fit) {
  return made(fit, [&] { return fitted(data, behind(fitter)); });
}

pywb_status pywb_fit_describe(const pywb_fit* fit, pywb_fit_info* info) {
  return guarded([&] {
    const std::size_t size = given(info, "info").size, first_size = PYWB_SIZE_THROUGH(pywb_fit_info, aic);
    check_struct(info, size, first_size, size, "pywb_fit_info");
    std::memset(info, 0, size);
    pywb_fit_info own{size,
                      PYWB_BAD_ARGUMENT,
                      0,
                      nullptr,
                      0,
                      nullptr,
                      nullptr,
                      nullptr,
                      core::not_a_number,
                      core::not_a_number};
    const auto describe = [&](const auto& found, const std::vector<double>& values) {
      own = {size,
             static_cast<int>(found.status()),
             fit->notes.size(),
             fit->notes.data(),
             fit->names.size(),
             fit->names.data(),
             values.data(),
             found.se().data(),
             found.loglik(),
             found.aic()};
    };
    if (fit && fit->plain) describe(*fit->plain, fit->plain->dist().values());
    if (fit && fit->regression) describe(*fit->regression, fit->regression->values());
    std::memcpy(info, &own, std::min(size, sizeof own));
    given(fit, "fit");
  });
}

pywb_status pywb_fit_distribution(const pywb_fit* fit, const pywb_distribution** distribution) {
  return guarded([&] {
    given(distribution, "distribution") = nullptr;
    *distribution =
        reinterpret_cast<const pywb_distribution*>(&Access::part(given(fit, "fit").one_life()).life);
  });
}

pywb_status pywb_fit_doubts(const pywb_fit* fit, size_t* count) {
  return guarded([&] {
    given(count, "count") = std::size_t(keep_notes({}));
    if (!given(fit, "fit").plain) throw std::invalid_argument("for a regression, use pywb_fit_test.");
    *count = std::size_t(keep_notes(fit->plain->doubts()));
  });
}

void pywb_fit_free(pywb_fit* fit) { delete fit; }

pywb_status pywb_fit_quantile(const pywb_fit* fit, double p, double level, int32_t method, int32_t side,
                              pywb_estimate* estimate) {
  return pywb_fit_limits(fit, PYWB_OF_QUANTILE, p, level, method, side, nullptr, estimate);
}

pywb_status pywb_fit_reliability(const pywb_fit* fit, double t, double level, int32_t method, int32_t side,
                                 pywb_estimate* estimate) {
  return pywb_fit_limits(fit, PYWB_OF_RELIABILITY, t, level, method, side, nullptr, estimate);
}

pywb_status pywb_fit_limits(const pywb_fit* fit, int32_t quantity, double at, double level, int32_t method,
                            int32_t side, const pywb_limit_options* options, pywb_estimate* estimate) {
  return guarded([&] {
    using core::Quantity;
    given(estimate, "estimate") = {core::not_a_number, core::not_a_number, core::not_a_number, 0, {}};
    keep_notes({});
    const auto own = widened(options, PYWB_SIZE_THROUGH(pywb_limit_options, workers), "pywb_limit_options");
    LimitOptions how{level, chosen(method, Method::calibrated, "method"), chosen(side, Side::upper, "side")};
    if (own.replicates) how.replicates = own.replicates;
    if (own.given) how.given = *own.given;
    how.seed = own.seed;
    how.workers = workers_of(own.workers);
    const Quantity all[] = {Quantity::parameter, Quantity::quantile, Quantity::reliability, Quantity::hazard,
                            Quantity::mean};
    const Quantity wanted = all[chosen<int>(quantity, PYWB_OF_MEAN, "quantity")];
    const core::Intervals found = wanted == Quantity::parameter
                                      ? of_parameter(given(fit, "fit"), at, how)
                                      : Access::intervals(given(fit, "fit").one_life(), wanted, at, how);
    *estimate = {found.value[0], found.lower[0], found.upper[0], keep_notes(found.notes()), {}};
  });
}

pywb_status pywb_regress(const pywb_data* data, const pywb_covariates* covariates, const char* model,
                         const pywb_fit_options* options, pywb_fit** fit) {
  return made(fit, [&] {
    const auto own = widened(&given(covariates, "covariates"), PYWB_SIZE_THROUGH(pywb_covariates, batch),
                             "pywb_covariates");
    const std::size_t rows = behind(data).size();
    std::vector<Covariate> all;
    for (const std::string& name : texts_of(own.names, own.count, "names")) {
      const std::size_t k = all.size();
      all.push_back({name, numbers_of(&given(own.values, "values") + k * rows, rows, "values"),
                     chosen(own.laws ? own.laws[k] : PYWB_LINEAR, Law::effectiveness, "a law")});
    }
    const FitOptions usual = options_of(options);
    if (usual.max_shape != core::infinity) throw std::invalid_argument("a regression takes no max_shape.");
    RegressionOptions how;
    how.fixed = usual.fixed;
    how.modes = usual.modes;
    how.workers = usual.workers;
    if (own.batch) how.batch = texts_of(own.batch, rows, "batch");
    return pywb_fit(regress(Access::wrap(behind(data)), all, text_of(model, "model"), how), {});
  });
}

pywb_status pywb_fit_at(const pywb_fit* regression, const double* values, size_t count, pywb_fit** fit) {
  return made(fit, [&] {
    const Regression& own = regression_in(regression);
    return pywb_fit(own, Life(own, numbers_of(values, count, "values")));
  });
}

pywb_status pywb_fit_test(const pywb_fit* regression, const char* covariate, pywb_test* test) {
  return tested(test, [&](const SimulationOptions& options) {
    const Regression& own = regression_in(regression);
    return covariate ? own.test(covariate, options) : own.lack_of_fit(options);
  });
}
