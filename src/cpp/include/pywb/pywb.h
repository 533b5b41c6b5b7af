/* pywb's C interface. It is plain C99, and a program that was compiled against it runs with every later
 * release.
 *
 *   pywb_data* data;
 *   pywb_fit* fit;
 *   pywb_estimate b10;
 *   if (pywb_data_new(time, failed, rows, &data) || pywb_fit_new(data, "weibull", &fit) ||
 *       pywb_fit_quantile(fit, 0.1, 0.9, PYWB_CALIBRATED, PYWB_LOWER, &b10))
 *     puts(pywb_error_message());
 *
 * Errors.  A call returns PYWB_OK, or a negative code. It then leaves NULL in a handle, and NaN in a figure.
 * Handles. They are immutable, so threads can share them. Free those that you make, in any order: each copies
 *          what it needs. Freeing NULL does nothing. A const pointer that a call gives back is valid until
 * its handle is freed. Structs. Set `size` to the struct's sizeof, and the rest to 0, as in `pywb_rows rows =
 * {sizeof rows};`. A field that is 0 has its default, and NULL for a struct of options gives all the
 * defaults. Later releases add fields only at the end, or in the place of `reserved`. Threads. A call stays
 * on its own thread unless its options ask for workers, or its data are very large. Text.    It is UTF-8.
 * Rows and indexes count from 0.
 */
#ifndef PYWB_H
#define PYWB_H

#include <stddef.h>
#include <stdint.h>

#include "pywb/version.h"

/* It rises whenever a release adds to this header. */
#define PYWB_C_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t pywb_status;
enum {
  PYWB_OK = 0,
  PYWB_BAD_ARGUMENT = -1,
  PYWB_BAD_DATA = -2,   /* The message names the row. */
  PYWB_NO_MAXIMUM = -3, /* The data are valid but determine no estimate. */
  PYWB_NO_CONVERGENCE = -4,
  PYWB_NO_MEMORY = -5
};

/* Of the library that is running, which may be later than this header. */
int32_t pywb_c_version(void);
const char* pywb_version(void);

/* The last error on this thread. A call that succeeds leaves them as they were. */
pywb_status pywb_error_code(void);
const char* pywb_error_message(void);

/* The notes of this thread's last call that gave limits, a test, doubts or a forecast. NULL after the last.
 */
const char* pywb_note(size_t index);

/* As `workers`: every CPU that the process may use. The result does not depend on the number. */
enum { PYWB_ALL_WORKERS = -1 };

/* ---- Data */

typedef struct pywb_data pywb_data;

/* Each column has a value for every row, and any but `time` may be NULL. */
typedef struct pywb_rows {
  size_t size;
  size_t rows;
  const double* time;
  const unsigned char* failed; /* 1 for a failure and 0 for a unit still running. Without it, all failed. */
  const double* upper;     /* In the place of `failed`: the unit failed in (time, upper]. Equal ends are an
                              exact time, and INFINITY is a unit still running. */
  const double* count;     /* The units on the row. */
  const double* entry;     /* Left truncation. */
  const double* cutoff;    /* Right truncation. */
  const char* const* mode; /* A failure's cause: "a+b" for one of those, and "" or NULL if unknown. */
} pywb_rows;

pywb_status pywb_data_new(const double* time, const unsigned char* failed, size_t rows, pywb_data** data);
pywb_status pywb_data_from_rows(const pywb_rows* rows, pywb_data** data);
/* A copy with numbered causes. Each row has a bit for each cause that it may have had, or 0 if any. */
pywb_status pywb_data_with_causes(const pywb_data* data, const uint64_t* candidates, size_t causes,
                                  pywb_data** copy);
/* Any of the three may be NULL. */
pywb_status pywb_data_totals(const pywb_data* data, size_t* rows, double* units, double* failures);
/* The label of a mode of a "competing-risks" fit. They are in sorted order, and it is NULL after the last. */
pywb_status pywb_data_cause(const pywb_data* data, size_t index, const char** label);
void pywb_data_free(pywb_data* data);

/* ---- Distributions. Families, compositions and parameters have the names of the Python classes, and an item
 * of a vector has a name such as "shape[0]". */

typedef struct pywb_distribution pywb_distribution;

enum {
  PYWB_PDF = 0,
  PYWB_LOGPDF = 1,
  PYWB_CDF = 2,
  PYWB_LOGCDF = 3,
  PYWB_SF = 4,
  PYWB_LOGSF = 5,
  PYWB_HAZARD = 6,
  PYWB_CUMHAZARD = 7,
  PYWB_PPF = 8,
  PYWB_ISF = 9
};

pywb_status pywb_distribution_new(const char* family, const char* const* names, const double* values,
                                  size_t count, pywb_distribution** distribution);
/* Such as "Series" of several parts, or "Exponentiated" of one with a "power". */
pywb_status pywb_distribution_compose(const char* composition, const pywb_distribution* const* parts,
                                      size_t part_count, const char* const* names, const double* values,
                                      size_t count, pywb_distribution** distribution);
/* The same structure with other values, in the order of its parameters. */
pywb_status pywb_distribution_with_values(const pywb_distribution* like, const double* values,
                                          pywb_distribution** distribution);
/* Either of the two may be NULL. */
pywb_status pywb_distribution_values(const pywb_distribution* distribution, size_t* count,
                                     const double** values);
/* The name of a parameter. It is NULL after the last. */
pywb_status pywb_distribution_name(const pywb_distribution* distribution, size_t index, const char** name);
/* NaN gives NaN, as does a probability outside [0, 1]. `out` must not overlap `in`. */
pywb_status pywb_distribution_evaluate(const pywb_distribution* distribution, int32_t function,
                                       const double* in, size_t count, double* out);
pywb_status pywb_distribution_moment(const pywb_distribution* distribution, double order, double* moment);
/* The draws depend only on the seed. */
pywb_status pywb_distribution_sample(const pywb_distribution* distribution, uint64_t seed, size_t count,
                                     double* draws);
/* For k parameters, `score` gets k values and `information` k * k, unless they are NULL. */
pywb_status pywb_distribution_loglik(const pywb_distribution* distribution, const pywb_data* data,
                                     double* loglik, double* score, double* information);
void pywb_distribution_free(pywb_distribution* distribution);

/* ---- Fits */

typedef struct pywb_fitter pywb_fitter; /* A model with its options, for any number of fits. */
typedef struct pywb_fit pywb_fit;

typedef struct pywb_fit_options {
  size_t size;
  size_t modes;       /* The most modes to fit. By default, from 1 to 4 are chosen. */
  size_t fixed_count; /* The parameters to hold. */
  const char* const* fixed_names;
  const double* fixed_values;
  double max_shape;
  int64_t workers;
} pywb_fit_options;

enum {
  PYWB_CONVERGED = 0,
  PYWB_REDUCED = 1, /* A simpler model is the maximum. */
  PYWB_BOUNDED = 2  /* It was held at a limit. */
};

/* Set only its size, and pywb_fit_describe fills in the rest. */
typedef struct pywb_fit_info {
  size_t size;
  int64_t status; /* Check this. Unless it is PYWB_CONVERGED, the first note says why. */
  size_t note_count;
  const char* const* notes;
  size_t parameter_count; /* It can have fewer modes than were asked for. */
  const char* const* names;
  const double* values;
  const double* se; /* 0 for one that was held, and NaN if there is none. */
  double loglik;
  double aic;
} pywb_fit_info;

/* The model is a name such as "weibull", "lognormal", "poly-weibull" or "competing-risks". */
pywb_status pywb_fitter_new(const char* model, const pywb_fit_options* options, pywb_fitter** fitter);
/* The distribution gives the structure, and one more starting point. */
pywb_status pywb_fitter_like(const pywb_distribution* model, const pywb_fit_options* options,
                             pywb_fitter** fitter);
void pywb_fitter_free(pywb_fitter* fitter);

pywb_status pywb_fit_new(const pywb_data* data, const char* model, pywb_fit** fit);
pywb_status pywb_fit_with(const pywb_data* data, const pywb_fitter* fitter, pywb_fit** fit);
pywb_status pywb_fit_describe(const pywb_fit* fit, pywb_fit_info* info);
pywb_status pywb_fit_distribution(const pywb_fit* fit, const pywb_distribution** distribution);
/* The number of reasons to doubt the model of one life, such as that another fits clearly better. See
 * pywb_note. */
pywb_status pywb_fit_doubts(const pywb_fit* fit, size_t* count);
void pywb_fit_free(pywb_fit* fit);

/* ---- Limits */

/* Calibrated limits hold their level with few failures, and allow for a number of modes that was chosen. */
enum { PYWB_WALD = 0, PYWB_PROFILE = 1, PYWB_BOOTSTRAP = 2, PYWB_CALIBRATED = 3 };
enum { PYWB_BOTH = 0, PYWB_LOWER = 1, PYWB_UPPER = 2 };
enum {
  PYWB_OF_PARAMETER = 0,
  PYWB_OF_QUANTILE = 1,
  PYWB_OF_RELIABILITY = 2,
  PYWB_OF_HAZARD = 3,
  PYWB_OF_MEAN = 4
};

/* A side that was not asked for, or never closes, is the end of the range. One that does not exist is NaN. */
typedef struct pywb_estimate {
  double value;
  double lower;
  double upper;
  int64_t
      note_count; /* They say why a limit is not an ordinary number, or should be doubted. See pywb_note. */
  double reserved[4];
} pywb_estimate;

typedef struct pywb_limit_options {
  size_t size;
  const double* given; /* The age that the unit has survived to. A quantile or the mean is then of the life
                          that remains, while the age of a reliability is still counted from new. */
  size_t replicates;   /* Of the bootstrap. The default is 1,000. */
  uint64_t seed;
  int64_t workers;
} pywb_limit_options;

/* The age by which the share p has failed, and the chance of surviving to the age t. */
pywb_status pywb_fit_quantile(const pywb_fit* fit, double p, double level, int32_t method, int32_t side,
                              pywb_estimate* estimate);
pywb_status pywb_fit_reliability(const pywb_fit* fit, double t, double level, int32_t method, int32_t side,
                                 pywb_estimate* estimate);
/* Any quantity. `at` is the index of a parameter, a share or an age, and the mean ignores it. */
pywb_status pywb_fit_limits(const pywb_fit* fit, int32_t quantity, double at, double level, int32_t method,
                            int32_t side, const pywb_limit_options* options, pywb_estimate* estimate);

/* ---- Groups. `by` has the label of each row's group. */

typedef struct pywb_groups pywb_groups;

/* A p-value that has to be simulated takes 1,000 samples, with a fixed seed. */
typedef struct pywb_test {
  double statistic;
  double pvalue;
  int64_t note_count;
  double reserved[5];
} pywb_test;

/* Against a life for each group: one life for all, or one shape for all. The log-rank test needs no model. */
enum { PYWB_SAME_LIFE = 0, PYWB_SAME_SHAPE = 1, PYWB_LOG_RANK = 2 };

/* A fit for each group, in the order in which they first appear. */
pywb_status pywb_groups_new(const pywb_data* data, const char* const* by, const pywb_fitter* fitter,
                            pywb_groups** groups);
pywb_status pywb_groups_count(const pywb_groups* groups, size_t* count);
/* If the group has no fit, `fit` is NULL and `reason` says why. Any of the three may be NULL. */
pywb_status pywb_groups_get(const pywb_groups* groups, size_t index, const char** label, const pywb_fit** fit,
                            const char** reason);
pywb_status pywb_groups_test(const pywb_data* data, const char* const* by, int32_t kind, const char* model,
                             pywb_test* test);
void pywb_groups_free(pywb_groups* groups);

/* ---- Regression: log scale = intercept + the sum of coefficient * g(covariate) */

/* The function g. Temperatures are in degrees Celsius, and each value of a categorical covariate is a level.
 */
enum {
  PYWB_LINEAR = 0,
  PYWB_POWER = 1,
  PYWB_ARRHENIUS = 2,
  PYWB_CATEGORICAL = 3,
  PYWB_EYRING = 4,
  PYWB_EFFECTIVENESS = 5
};

typedef struct pywb_covariates {
  size_t size;
  size_t count;
  const char* const* names;
  const double* values;     /* A column for each covariate, one after another, with a value for every row. */
  const int32_t* laws;      /* Without it, all are linear. */
  const char* const* batch; /* The label of each row's batch, if the units come in batches. */
} pywb_covariates;

/* Its parameters have limits. For anything about a life, take pywb_fit_at first. The options take no
 * max_shape. */
pywb_status pywb_regress(const pywb_data* data, const pywb_covariates* covariates, const char* model,
                         const pywb_fit_options* options, pywb_fit** fit);
/* The regression at a value of each covariate. It has limits, a distribution and forecasts, as any fit has.
 */
pywb_status pywb_fit_at(const pywb_fit* regression, const double* values, size_t count, pywb_fit** fit);
/* Whether the covariate of this name matters. With NULL, whether the laws fit. */
pywb_status pywb_fit_test(const pywb_fit* regression, const char* covariate, pywb_test* test);

/* ---- Forecasts of the failures among units in service. A unit that fails is not replaced. */

/* With no cohorts and no sales, a fit of one life takes the units of its own data that are still running. */
typedef struct pywb_fleet {
  size_t size;
  size_t cohort_count; /* So many units have each age now. */
  const double* ages;
  const double* units;
  size_t sale_count; /* So many new ones enter service at each time from now. */
  const double* sale_times;
  const double* sold;
  double warranty; /* A failure after this age is not counted. */
  uint64_t seed;
} pywb_fleet;

/* The running total by one time ahead, with its prediction limits. */
typedef struct pywb_count {
  double expected;
  double lower;
  double upper;
  double
      upper_if_wear_out; /* If the number of modes was chosen, it allows for a wear-out unseen. Else NaN. */
  int64_t note_count;
  double reserved[3];
} pywb_count;

/* `ahead` has rising times from now, and `counts` gets one for each. A fit's limits include its own error. */
pywb_status pywb_fit_forecast(const pywb_fit* fit, const pywb_fleet* fleet, const double* ahead, size_t count,
                              double level, int32_t side, pywb_count* counts);
pywb_status pywb_distribution_forecast(const pywb_distribution* distribution, const pywb_fleet* fleet,
                                       const double* ahead, size_t count, double level, int32_t side,
                                       pywb_count* counts);

#ifdef __cplusplus
}
#endif

#endif
