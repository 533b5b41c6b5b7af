// What the user is told beside confidence limits.
#pragma once

#include "inference/intervals.hpp"

namespace pywb::core {

// Adds a warning for each reason why a limit is not an ordinary number.
void note_caveats(Intervals& found, const std::vector<Limits>& limits, const Model& fitted,
                  const LimitRequest& request);

// Names the technique, and remarks on whatever makes the limits less trustworthy than they look.
void add_remarks(Intervals& found, const std::vector<Limits>& limits, const Fitted& fitted,
                 const LimitRequest& request);

// One of those remarks: that a figure lies far beyond the data.
void remark_on_extrapolation(Intervals& found, const Problem& problem, const Model& fitted,
                             const LimitRequest& request);

// The greatest age that any unit was seen to reach, and whether a figure at some age lies far beyond it.
double greatest_age(const LifeData& data);
bool is_far_beyond(double age, double oldest);
std::string extrapolation_note(const std::string& subject, bool plural, double oldest);

}  // namespace pywb::core
