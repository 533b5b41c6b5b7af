// The few names that the API and the core have in common.
#pragma once

namespace pywb {

enum class Function { pdf, logpdf, cdf, logcdf, sf, logsf, hazard, cumhazard, ppf, isf };

enum class Status {
  converged,  // A regular maximum of the model asked for.
  reduced,    // A simpler model is the maximum.
  bounded,    // Held at a limit.
};

// As `workers`: every CPU that the affinity mask and a container's quota allow, capped by PYWB_NUM_THREADS,
// else by OMP_NUM_THREADS.
constexpr int all_workers = 0;

}  // namespace pywb
