// What the user is told beside confidence limits.
#pragma once

#include "data/extent.hpp"
#include "inference/intervals.hpp"

namespace pywb::core {

// Adds a warning for each reason why a limit is not an ordinary number, and a remark if any leaves out its
// estimate.
void note_caveats(Intervals& found, const std::vector<Limits>& limits, const Model& fitted,
                  const LimitRequest& request);

// Names the technique, and remarks on whatever makes the limits less trustworthy than they look.
void add_remarks(Intervals& found, const std::vector<Limits>& limits, const Fitted& fitted,
                 const LimitRequest& request);

// Those on a small-sample correction that was left out or held at its bound, from the techniques that were
// used.
Remarks remarks_on_correction(unsigned used);

// One of those remarks: that a figure lies far beyond the data.
void remark_on_extrapolation(Intervals& found, const Problem& problem, const Model& fitted,
                             const LimitRequest& request);

// The last guard on every kind of limit: a remark if those of any point leave out their own estimate.
// `subject` is what they are for.
std::optional<Remark> note_if_outside(const std::string& subject, double value, double lower, double upper);

// Whether a figure at some age lies far beyond the greatest age of the data.
bool is_far_beyond(double age, double oldest);
Remark extrapolation_note(const std::string& subject, bool plural, double oldest);

// The greatest age that a unit was seen to reach, in the unit of the life, which may be a usage.
double oldest_life_seen(const Problem& problem, const Model& fitted);

// What must be said of any Wald limit on the life of this fit.
Remarks wald_remarks(const Fitted& fitted);

}  // namespace pywb::core
