/* The B10 life of six units, two of which are still running. */
#include <pywb/pywb.h>
#include <stdio.h>

int main(void) {
  const double hours[] = {12, 30, 45, 51, 70, 80};
  const unsigned char failed[] = {1, 1, 1, 0, 1, 0};
  pywb_data* data = NULL;
  pywb_fit* fit = NULL;
  pywb_estimate b10;
  if (pywb_data_new(hours, failed, 6, &data) || pywb_fit_new(data, "weibull", &fit) ||
      pywb_fit_quantile(fit, 0.1, 0.9, PYWB_CALIBRATED, PYWB_LOWER, &b10)) {
    fprintf(stderr, "%s\n", pywb_error_message());
  } else {
    printf("B10 life %.6f, at least %.6f\n", b10.value, b10.lower);
    for (size_t i = 0; pywb_note(i); ++i) puts(pywb_note(i));
  }
  pywb_fit_free(fit);
  pywb_data_free(data);
  return pywb_error_code() != PYWB_OK;
}
