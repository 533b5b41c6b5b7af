// pywb's C++ API. Its objects are immutable, cheap to copy and safe to share between threads. Nothing here
// prints or exits: what cannot be done is an exception.
#pragma once

#include "pywb/bayes.hpp"
#include "pywb/data.hpp"
#include "pywb/distribution.hpp"
#include "pywb/errors.hpp"
#include "pywb/fit.hpp"
#include "pywb/forecast.hpp"
#include "pywb/groups.hpp"
#include "pywb/inference.hpp"
#include "pywb/nonparametric.hpp"
#include "pywb/regression.hpp"
