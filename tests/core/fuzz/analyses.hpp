#pragma once

#include "reader.hpp"

// Reads some data, and one thing to ask of them beyond a single fit.
void analysis(Reader& in);

// The same for systems, maintenance, plans, growth, repairs, warranty, batches, degradation and fatigue.
void study(Reader& in);

// A run of calls to the C interface, which must never throw.
void from_c(Reader& in);
