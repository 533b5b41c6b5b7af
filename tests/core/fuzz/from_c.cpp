#include <pywb/pywb.h>

#include "analyses.hpp"

namespace {

// Each call goes ahead whatever came of those before it, as a careless caller's would.
void checked(pywb_status status) {
  trace(status ? pywb_error_message() : "done");
  require(status == PYWB_OK || (status == pywb_error_code() && pywb_error_message()[0]),
          "an error has no message");
  require(status <= 0 && status > PYWB_NO_MEMORY, "a status is out of range");
}

// Now and then it is one of an earlier release, or was never set.
template <class Struct>
Struct sized(Reader& in) {
  Struct made{};
  made.size = in.below(64) == 1 ? in.below(sizeof made) : sizeof made;
  return made;
}

std::int32_t read_code(Reader& in, std::size_t count) {
  return std::int32_t((in.below(count + 2) + 1) % (count + 2)) - 1;
}

void ask(Reader& in, const pywb_fit* fit) {
  auto info = sized<pywb_fit_info>(in);
  if (pywb_fit_describe(fit, &info) == PYWB_OK) {
    for (std::size_t i = 0; i < info.parameter_count; ++i) trace(info.names[i], {info.values[i], info.se[i]});
    for (std::size_t i = 0; i < info.note_count; ++i) trace(info.notes[i]);
  }
  const double x = in.number(), y = in.number();
  const std::int32_t side = read_code(in, 3);
  if (in.below(4) == 1) {
    auto fleet = sized<pywb_fleet>(in);
    fleet.cohort_count = in.below(2), fleet.ages = &y, fleet.units = in.below(8) == 1 ? nullptr : &y;
    pywb_count count;
    return checked(pywb_fit_forecast(fit, &fleet, &x, 1, 0.9, side, &count));
  }
  auto options = sized<pywb_limit_options>(in);
  options.replicates = 9;
  options.given = in.below(4) == 1 ? &y : nullptr;
  const std::int32_t quantity = read_code(in, 5), method = read_code(in, 4);
  trace("limits", {double(quantity), double(method), double(side), x, y});
  pywb_estimate found;
  checked(pywb_fit_limits(fit, quantity, x, 0.9, method, side, &options, &found));
  require(!pywb_note(std::size_t(found.note_count)), "the notes are miscounted");
}

}  // namespace

void from_c(Reader& in) {
  constexpr const char *models[] = {"weibull", "lognormal", "poly-weibull", "competing-risks", "?", nullptr},
                       *labels[] = {"a", "b", "a", "b", "a+b", "", "+", nullptr},
                       *names[] = {"shape", "scale", "shape[0]", "scale[0]", "shape[", nullptr};
  const std::size_t request = in.below(24), task = request % 4;
  const char* const model = models[request / 4];
  auto rows = sized<pywb_rows>(in);
  rows.rows = in.below(most_rows);
  Numbers time, upper, stress;
  std::vector<const char*> by;
  for (std::size_t i = 0; i < rows.rows; ++i) {
    time.push_back(in.number());
    upper.push_back(in.below(4) == 1 ? infinity : time.back());
    stress.push_back(double(1 + i % 3));
    by.push_back(labels[(i + in.below(64) / 56 * 4) % 4 + in.below(64) / 63 * 4]);
  }
  trace("time", time), trace("upper", upper);
  rows.time = time.data(), rows.upper = upper.data(), rows.mode = request / 4 == 3 ? by.data() : nullptr;
  auto options = sized<pywb_fit_options>(in);
  const double values[] = {in.number(), in.number()};
  options.fixed_count = in.below(4) == 1, options.fixed_names = names + in.below(5),
  options.fixed_values = values;

  pywb_data* data;
  pywb_fitter* fitter;
  pywb_fit *fit = nullptr, *at = nullptr;
  pywb_groups* groups = nullptr;
  pywb_distribution* life = nullptr;
  pywb_test test;
  checked(pywb_data_from_rows(&rows, &data));
  checked(pywb_fitter_new(model, &options, &fitter));
  if (task == 0) checked(pywb_fit_with(data, fitter, &fit));
  const pywb_fit* asked = fit;
  if (task == 1) {
    checked(pywb_groups_new(data, by.data(), fitter, &groups));
    checked(pywb_groups_get(groups, in.below(3), nullptr, &asked, nullptr));
    checked(pywb_groups_test(data, by.data(), PYWB_LOG_RANK, nullptr, &test));
  }
  if (task == 2) {
    auto covariates = sized<pywb_covariates>(in);
    const std::int32_t law = read_code(in, 6);
    covariates.count = 1, covariates.names = labels, covariates.values = stress.data(),
    covariates.laws = &law;
    checked(pywb_regress(data, &covariates, model, &options, &fit));
    checked(pywb_fit_at(fit, values, 1 + in.below(8) / 7, &at));
    asked = at ? at : fit;
  }
  if (task == 3) {
    double loglik, score[3], out[2];
    checked(pywb_distribution_new(in.below(2) ? "PolyWeibull" : "Weibull", options.fixed_names, values, 2,
                                  &life));
    checked(pywb_distribution_evaluate(life, read_code(in, 10), values, in.below(3), out));
    checked(pywb_distribution_loglik(life, data, &loglik, score, nullptr));
  }
  pywb_data_free(data);
  pywb_fitter_free(fitter);
  ask(in, asked);
  pywb_fit_free(fit), pywb_fit_free(at), pywb_groups_free(groups), pywb_distribution_free(life);
}
