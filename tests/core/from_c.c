/* The C interface, from C. The figures are closed forms, most of them for the exponential. */
#include <math.h>
#include <pywb/pywb.h>
#include <stdio.h>
#include <string.h>

static int passed, failed;

static void check(int holds, int line, const char* what) {
  if (!holds) printf("line %d: %s. The last error: %s\n", line, what, pywb_error_message());
  ++*(holds ? &passed : &failed);
}

#define CHECK(condition) check(condition, __LINE__, #condition)
#define DO(call) CHECK((call) == PYWB_OK)
#define CLOSE(got, want) CHECK(fabs((got) - (want)) <= 1e-7 * fabs(want))
#define REFUSED(call, code, words) CHECK((call) == (code) && strstr(pywb_error_message(), words))
#define BLANK(type, name)        \
  type name;                     \
  memset(&name, 0, sizeof name); \
  name.size = sizeof name

/* Four failures in 288 hours. */
static const double hours[] = {12, 30, 45, 51, 70, 80};
static const unsigned char events[] = {1, 1, 1, 0, 1, 0};
static const double z90 = 1.2815515655446004;

static void every_kind_of_row(void) {
  const double lower[] = {2, 5, 0, 3, 4}, upper[] = {2, INFINITY, 1, 6, 4}, count[] = {2, 3, 1, 1, 1};
  const double entry[] = {0, 1, 0, 0, 0}, cutoff[] = {INFINITY, INFINITY, INFINITY, INFINITY, 9}, scale = 10;
  const char *mode[] = {"wear", NULL, "seal", "wear+seal", ""}, *name = "scale", *label;
  pywb_data* data;
  pywb_distribution* life;
  double loglik, units, failures;
  BLANK(pywb_rows, rows);
  rows.rows = 5, rows.time = lower, rows.upper = upper, rows.count = count;
  rows.entry = entry, rows.cutoff = cutoff;
  DO(pywb_data_from_rows(&rows, &data));
  DO(pywb_data_totals(data, NULL, &units, &failures));
  CHECK(units == 8 && failures == 5);
  DO(pywb_distribution_new("Exponential", &name, &scale, 1, &life));
  DO(pywb_distribution_loglik(life, data, &loglik, NULL, NULL));
  CLOSE(loglik, 3 * log(0.1) - 0.4 - 1.2 + log(1 - exp(-0.1)) + log(exp(-0.3) - exp(-0.6)) - 0.4 -
                    log(1 - exp(-0.9)));
  pywb_distribution_free(life), pywb_data_free(data);

  rows.mode = mode;
  DO(pywb_data_from_rows(&rows, &data));
  CHECK(!pywb_data_cause(data, 1, &label) && !strcmp(label, "wear") && !pywb_data_cause(data, 2, &label) &&
        !label);
  pywb_data_free(data);
  rows.failed = events;
  REFUSED(pywb_data_from_rows(&rows, &data), PYWB_BAD_ARGUMENT, "not both");
  rows.failed = NULL, rows.time = upper, rows.upper = lower;
  REFUSED(pywb_data_from_rows(&rows, &data), PYWB_BAD_DATA, "row 1");
  CHECK(!data && pywb_error_code() == PYWB_BAD_DATA);
}

static void distributions(void) {
  const char *names[] = {"shape[0]", "scale[0]", "shape[1]", "scale[1]"}, *name;
  const double values[] = {1, 10, 1, 40}, ages[] = {4, 8}, *own;
  pywb_distribution *modes, *pair;
  const pywb_distribution* parts[2];
  double found[2], again[2];
  size_t count;
  DO(pywb_distribution_new("PolyWeibull", names, values, 4, &modes));
  DO(pywb_distribution_evaluate(modes, PYWB_SF, ages, 2, found));
  CLOSE(found[1], exp(-1));
  CHECK(!pywb_distribution_values(modes, &count, &own) && count == 4 && own[2] == 10);
  CHECK(!pywb_distribution_name(modes, 2, &name) && !strcmp(name, "scale[0]"));
  CHECK(!pywb_distribution_sample(modes, 7, 2, found) && !pywb_distribution_sample(modes, 7, 2, again));
  CHECK(found[0] > 0 && found[1] == again[1]);
  parts[0] = parts[1] = modes;
  DO(pywb_distribution_compose("Parallel", parts, 2, NULL, NULL, 0, &pair));
  pywb_distribution_free(modes);
  DO(pywb_distribution_moment(pair, 1, found));
  CLOSE(found[0], 12.0);
  REFUSED(pywb_distribution_evaluate(pair, 10, ages, 2, found), PYWB_BAD_ARGUMENT, "function is 10");
  CHECK(isnan(found[1]));
  REFUSED(pywb_distribution_new("PolyWeibull", names + 2, values, 2, &modes), PYWB_BAD_ARGUMENT, "shape[0]");
  pywb_distribution_free(pair);
}

static void fits_limits_and_forecasts(const pywb_data* data) {
  const char* held = "shape";
  const double one = 1, given = 40, ahead[] = {36, 72}, age = 5, units = 1000;
  const pywb_distribution* life;
  pywb_fitter* fitter;
  pywb_fit* fit;
  pywb_estimate found;
  pywb_count counts[2];
  BLANK(pywb_fit_options, options);
  BLANK(pywb_fit_info, info);
  BLANK(pywb_limit_options, how);
  BLANK(pywb_fleet, fleet);
  options.fixed_count = 1, options.fixed_names = &held, options.fixed_values = &one;
  DO(pywb_fitter_new("weibull", &options, &fitter));
  DO(pywb_fit_with(data, fitter, &fit));
  pywb_fitter_free(fitter);
  DO(pywb_fit_describe(fit, &info));
  CHECK(info.status == PYWB_CONVERGED && info.parameter_count == 2 && !strcmp(info.names[1], "scale"));
  CLOSE(info.values[1], 72.0);
  CLOSE(info.se[1], 36.0);
  CLOSE(info.loglik, -4 * log(72) - 4);
  DO(pywb_fit_quantile(fit, 0.5, 0.9, PYWB_WALD, PYWB_LOWER, &found));
  CLOSE(found.lower, 72 * log(2) * exp(-z90 / 2));
  CHECK(isinf(found.upper) && !pywb_note((size_t)found.note_count));
  how.given = &given;
  DO(pywb_fit_limits(fit, PYWB_OF_RELIABILITY, 112, 0.9, PYWB_PROFILE, PYWB_BOTH, &how, &found));
  CLOSE(found.value, exp(-1));
  REFUSED(pywb_fit_quantile(fit, 10, 0.9, PYWB_WALD, PYWB_BOTH, &found), PYWB_BAD_ARGUMENT, "10");
  CHECK(isnan(found.value));

  DO(pywb_fit_forecast(fit, NULL, ahead, 2, 0.9, PYWB_BOTH, counts));
  CHECK(counts[0].expected < counts[1].expected && counts[1].upper == 2);
  fleet.cohort_count = 1, fleet.ages = &age, fleet.units = &units, fleet.warranty = 41;
  DO(pywb_fit_distribution(fit, &life));
  DO(pywb_distribution_forecast(life, &fleet, ahead, 2, 0.9, PYWB_BOTH, counts));
  CLOSE(counts[1].expected, 1000 * (1 - exp(-0.5)));
  pywb_fit_free(fit);
}

/* The two halves have the mean lives 29 and 201. */
static void groups_and_a_regression(const pywb_data* data) {
  const char *by[] = {"new", "new", "new", "old", "old", "old"}, *name = "x", *label, *reason;
  const double x[] = {0, 0, 0, 1, 1, 1};
  pywb_fitter* fitter;
  pywb_groups* groups;
  pywb_fit *fit, *at;
  const pywb_fit* own;
  pywb_estimate found;
  pywb_test test;
  size_t count;
  BLANK(pywb_covariates, covariates);
  DO(pywb_fitter_new("exponential", NULL, &fitter));
  DO(pywb_groups_new(data, by, fitter, &groups));
  CHECK(!pywb_groups_count(groups, &count) && count == 2);
  CHECK(!pywb_groups_get(groups, 1, &label, &own, &reason) && !strcmp(label, "old") && !reason[0]);
  DO(pywb_fit_limits(own, PYWB_OF_MEAN, 0, 0.9, PYWB_WALD, PYWB_BOTH, NULL, &found));
  CLOSE(found.value, 201.0);
  DO(pywb_groups_test(data, by, PYWB_SAME_LIFE, "exponential", &test));
  CLOSE(test.statistic, 2 * (4 * log(72) - 3 * log(29) - log(201)));
  pywb_groups_free(groups), pywb_fitter_free(fitter);

  covariates.count = 1, covariates.names = &name, covariates.values = x;
  DO(pywb_regress(data, &covariates, "exponential", NULL, &fit));
  DO(pywb_fit_limits(fit, PYWB_OF_PARAMETER, 1, 0.9, PYWB_WALD, PYWB_LOWER, NULL, &found));
  CLOSE(found.lower, log(201.0 / 29) - z90 * sqrt(4.0 / 3));
  DO(pywb_fit_test(fit, "x", &test));
  CLOSE(test.statistic, 2 * (4 * log(72) - 3 * log(29) - log(201)));
  REFUSED(pywb_fit_reliability(fit, 29, 0.9, PYWB_WALD, PYWB_BOTH, &found), PYWB_BAD_ARGUMENT, "pywb_fit_at");
  DO(pywb_fit_at(fit, x, 1, &at));
  pywb_fit_free(fit);
  DO(pywb_fit_reliability(at, 29, 0.9, PYWB_CALIBRATED, PYWB_BOTH, &found));
  CLOSE(found.value, exp(-1));
  pywb_fit_free(at);
}

static void structs_of_a_later_release(const pywb_data* data) {
  struct {
    pywb_fit_options known;
    double added;
  } options;
  struct {
    pywb_fit_info known;
    double added;
  } info;
  pywb_fitter* fitter;
  pywb_fit* fit;
  memset(&options, 0, sizeof options);
  REFUSED(pywb_fitter_new("weibull", &options.known, &fitter), PYWB_BAD_ARGUMENT, "sizeof");
  options.known.size = sizeof options;
  DO(pywb_fitter_new("weibull", &options.known, &fitter));
  DO(pywb_fit_with(data, fitter, &fit));
  info.known.size = sizeof info, info.added = 7;
  CHECK(!pywb_fit_describe(fit, &info.known) && info.known.parameter_count == 2 && info.added == 0);
  pywb_fit_free(fit), pywb_fitter_free(fitter);
  options.added = 1;
  REFUSED(pywb_fitter_new("weibull", &options.known, &fitter), PYWB_BAD_ARGUMENT, "later release");
}

int main(void) {
  pywb_data* data;
  pywb_fit* fit;
  CHECK(pywb_c_version() == PYWB_C_VERSION && !strcmp(pywb_version(), PYWB_VERSION_STRING));
  DO(pywb_data_new(hours, events + 5, 1, &data));
  REFUSED(pywb_fit_new(data, "weibull", &fit), PYWB_NO_MAXIMUM, "failures");
  REFUSED(pywb_fit_new(data, "weibull", NULL), PYWB_BAD_ARGUMENT, "NULL");
  pywb_data_free(data), pywb_fit_free(fit);
  DO(pywb_data_new(hours, events, 6, &data));
  REFUSED(pywb_fit_new(data, "competing-risks", &fit), PYWB_BAD_DATA, "cause");
  every_kind_of_row();
  distributions();
  fits_limits_and_forecasts(data);
  groups_and_a_regression(data);
  structs_of_a_later_release(data);
  pywb_data_free(data);
  printf("%d passed, %d failed\n", passed, failed);
  return failed > 0;
}
