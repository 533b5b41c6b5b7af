// Checks of a model of degradation against its residuals.
#pragma once

#include <vector>

#include "fitting/fitted_paths.hpp"

namespace pywb::core {

// Each says what was tested and what came of it. It is a caution if the model failed.
Remarks path_checks(const Fitted& fitted);

// Whether the law of stress holds, against the same model with a rate for each setting.
Remarks law_check(const Fitted& fitted, const Fitted& by_setting);

}  // namespace pywb::core
