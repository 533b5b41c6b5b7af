#include "fitting/notes.hpp"

#include <algorithm>

#include "data/causes.hpp"
#include "fitting/mode_rule.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

std::string about_errors(double has_errors) {
  return has_errors != 0 ? " A parameter that is held there has no standard error, and the other standard "
                           "errors take it as known."
                         : " There are no standard errors.";
}

std::string no_maximum_text(const Note& note) {
  const std::string &higher_family = note.subjects[0], &cusp = note.subjects[1], &flattest = note.subjects[2],
                    &as_good = note.subjects[3];
  const std::vector<std::string> at_limit(note.subjects.begin() + 4, note.subjects.end());
  std::string text =
      "the data give no maximum likelihood estimate for this model, because its likelihood has no regular "
      "maximum";
  if (!higher_family.empty()) text += " as high as that of " + higher_family + ", which it contains";
  if (!cusp.empty()) text += " as high as its fit with " + cusp + " held between two failures";
  if (at_limit.empty()) {
    text += ". The likelihood is flat, or still rises";
    if (!flattest.empty()) text += ", as it passes " + flattest;
  } else {
    text += ". The likelihood still rises at the limit of the search, " + listed(at_limit);
  }
  text +=
      ". The best point found is returned, and is not an estimate to rely on." + about_errors(note.values[0]);
  if (as_good.empty()) return text + " Fix a parameter, or try a simpler family.";
  return text + " " + as_good + " fits as well with fewer parameters.";
}

// Advice to fix the shape of the first of so many modes.
std::string advice_to_fix(double shape, double modes) {
  const std::string value = rounded_text(shape, 2);
  std::string shapes = value;
  for (int j = 1; j < modes; ++j) shapes += ", None";
  return "Fix that mode's shape from experience, as in " +
         in_dialect("fixed={\"shape\": [" + shapes + "]}",
                    "--modes " + rounded_text(modes) + " --fix \"shape[0]=" + value + "\"") +
         ", and see how the answer moves with it.";
}

// A number just below 3 must not be rounded up to it.
std::string too_few(double failures) { return rounded_text(std::min(failures, 2.99), 3); }

std::string redundancy_text(const Note& note) {
  std::string held;
  for (std::size_t i = 0; i < note.values.size(); ++i)
    held += (i == 0 ? "" : " and ") + note.subjects[1 + i] + " at " + exact_text(note.values[i]);
  return "no data can separate all the parameters of " + note.subjects[0] + ", so the fit holds " + held +
         " and counts only the rest. Fixing any other value leads to the same distribution.";
}

}  // namespace

std::string Note::text() const {
  // Two maxima that are closer than this in log-likelihood are equally high.
  constexpr double same_height = 1e-6;
  const Vector& v = values;
  switch (code) {
    case no_regular_maximum:
      return no_maximum_text(*this);
    case at_max_shape:
      return listed(subjects) + (subjects.size() > 1 ? " are" : " is") +
             " held at max_shape = " + rounded_text(v[0], 6) + ", where the likelihood still rises." +
             about_errors(v[1]) + " Raise " + in_dialect("max_shape", "--max-shape") +
             ", or leave it out to get the highest regular maximum.";
    case on_edge:
      return "the maximum is on the edge of the range, at " + listed(subjects) +
             ", so a simpler model fits as well." + about_errors(v[0]) + " Fix it there to fit that model.";
    case fewer_modes:
      return "the data support " + counted(v[0], "mode") + ", not " + rounded_text(v[1]) +
             ": adding one gives no regular maximum with a higher likelihood. The " + rounded_text(v[0]) +
             "-mode fit is returned. To have the number chosen from the data, do not give a number of modes.";
    case fewer_parts:
      return "the data support " + counted(v[0], "part") + ", not " + rounded_text(v[1]) +
             ": adding one gives no regular maximum with a higher likelihood. The fit with " +
             counted(v[0], "part") + " is returned.";
    case at_corner:
      return "the maximum is where the hazard reaches 1 at the last failure, " + exact_text(v[0]) +
             ", so that no unit could outlast it. The likelihood has a corner there, and there are no "
             "standard errors. \"weibull-i\" and \"weibull-iii\" have no last count.";
    case singular_information:
      return "the data barely determine some of the parameters (the information matrix is singular), so "
             "there are no standard errors.";
    case weak_mode:
      return subjects[0] + " rests on only " +
             (has_enough_failures(v[0]) ? rounded_text(v[0], 3) + " failures"
                                        : too_few(v[0]) + " failures, fewer than 3") +
             ", and may be chance. Try fewer modes.";
    case weak_cause:
      return subjects[0] + " rests on only " + too_few(v[0]) +
             " of the failures, fewer than 3, so its estimate and standard errors are rough.";
    case never_sole_cause:
      return "no failure is known to be from " + subjects[0] +
             ", so its estimate depends heavily on the other causes being Weibull.";
    case rival_maximum:
      return "another maximum, which shares out the uncertain failures differently, is " +
             (v[0] < same_height ? "as high" : "only " + rounded_text(v[0], 2) + " lower in log-likelihood") +
             ". The standard errors do not allow for it.";
    case redundant:
      return redundancy_text(*this);
    case unit_dependent:
      return subjects[0] + " has no scale, so this fit depends on the unit of time.";
    case negative_threshold:
      return "the threshold " + subjects[0] + " is negative, at " + rounded_text(v[0]) +
             ", although every time is positive. So the model gives a probability of " +
             rounded_text(v[1], 2) +
             " to failure before age 0. Unless the units had aged before their clock started, fix " +
             subjects[0] + " at 0.";
    case higher_towards_limit:
      return "this is the highest regular maximum, but the log-likelihood is higher by " +
             rounded_text(v[0], 3) +
             " towards a spike on a few failures, or a limit of the family. Check the fit against the data "
             "on a probability plot.";
    case higher_with_sharp_part:
      return Note{higher_towards_limit, {}, v}.text() +
             " A further part may be sharper than the search allows: give a large " +
             in_dialect("max_shape.", "--max-shape.");
    case higher_with_weak_mode:
      return "a higher maximum with " + counted(v[0], "mode") + ", at log-likelihood " +
             rounded_text(v[1], 7) + ", has a mode that rests on fewer than 3 failures. Give " +
             in_dialect("modes=", "--modes ") + rounded_text(v[0]) + " to see it.";
    case higher_out_of_range:
      return "a higher maximum was left out, because one of its scales is beyond the range of floating "
             "point.";
    case early_mode_left_out:
      return "there are signs of an early failure mode that this fit leaves out: the log-likelihood is "
             "higher by " +
             rounded_text(v[0], 3) + " with a mode whose shape falls to 0, so that it cannot be estimated. " +
             (v[3] != 0
                  ? "Units that entered late cannot show how many others failed before observation began"
                  : "The data cannot show how early the first failures came") +
             ", so early lives such as B10 may be far too optimistic. " + advice_to_fix(v[1], v[2]);
    case sharp_mode_left_out:
      return "there are signs of a sharp wear-out mode that this fit leaves out: the log-likelihood is "
             "higher by " +
             rounded_text(v[0], 3) +
             " with a mode whose shape grows without limit, so that it cannot be estimated. The inspections "
             "are too far apart to show how sharp it is. " +
             advice_to_fix(v[1], v[2]);
    case tied_at_largest_time:
      return counted(v[0], "failure") + " are tied at the largest time, " + exact_text(v[1]) +
             ", where a very sharp mode could fit them alone. Were they survivors, still running when the "
             "test ended? If so, mark them as suspensions.";
    case scale_rounded:
      return "the times differ only in their last digits, so floating point cannot hold the best scale "
             "exactly. The log-likelihood is that of the rounded scale. Measure the times from a later "
             "origin.";
    case parameters_rounded:
      return "the best parameters have more digits than floating point holds, which lowers the "
             "log-likelihood by " +
             rounded_text(v[0], 2) + ". Measure the times from a later origin.";
    case rescaled:
      return "a parameter is beyond the range of floating point in this unit of time, so the fit is of the "
             "times divided by " +
             rounded_text(v[0], 6) +
             ". The distribution is wrapped in Scaled, which converts it back to your unit.";
    case unlabelled_failures:
      return "the cause is taken as unknown for " + grouped_digits(static_cast<std::size_t>(v[0])) +
             (v[0] == 1 ? " failure" : " failures") + " with no label.";
    case labels_on_suspensions:
      return "labels on units that are still running are ignored: " + listed_labels(subjects) +
             ". If those units failed, mark them as failures.";
    case label_means_unknown:
      return in_quotes(subjects[0]) +
             " is fitted as a cause of its own. If it means that the cause is not known, leave it empty.";
    case labels_differ_in_case:
      return "labels that differ only in case are fitted as different causes: " + listed_labels(subjects) +
             ".";
  }
  return {};
}

Remark Note::remark() const {
  switch (code) {
    case no_regular_maximum:
      return Remark::caution("no_regular_maximum", text());
    case at_max_shape:
      return Remark::caution("at_max_shape", text());
    case on_edge:
      return Remark::caution("on_edge", text());
    case fewer_modes:
      return Remark::caution("fewer_modes", text());
    case fewer_parts:
      return Remark::caution("fewer_parts", text());
    case at_corner:
      return Remark::caution("at_corner", text());
    case singular_information:
      return Remark::caution("singular_information", text());
    case weak_mode:
      return Remark::caution("weak_mode", text());
    case weak_cause:
      return Remark::caution("weak_cause", text());
    case never_sole_cause:
      return Remark::caution("never_sole_cause", text());
    case rival_maximum:
      return Remark::caution("rival_maximum", text());
    case redundant:
      return Remark::aside("redundant", text());
    case unit_dependent:
      return Remark::aside("unit_dependent", text());
    case negative_threshold:
      return Remark::caution("negative_threshold", text());
    case higher_towards_limit:
      return Remark::caution("higher_towards_limit", text());
    case higher_with_sharp_part:
      return Remark::caution("higher_with_sharp_part", text());
    case higher_with_weak_mode:
      return Remark::aside("higher_with_weak_mode", text());
    case higher_out_of_range:
      return Remark::aside("higher_out_of_range", text());
    case early_mode_left_out:
      return Remark::caution("early_mode_left_out", text());
    case sharp_mode_left_out:
      return Remark::caution("sharp_mode_left_out", text());
    case tied_at_largest_time:
      return Remark::caution("tied_at_largest_time", text());
    case scale_rounded:
      return Remark::aside("scale_rounded", text());
    case parameters_rounded:
      return Remark::aside("parameters_rounded", text());
    case rescaled:
      return Remark::aside("rescaled", text());
    case unlabelled_failures:
      return Remark::aside("unlabelled_failures", text());
    case labels_on_suspensions:
      return Remark::caution("labels_on_suspensions", text());
    case label_means_unknown:
      return Remark::caution("label_means_unknown", text());
    case labels_differ_in_case:
      return Remark::caution("labels_differ_in_case", text());
  }
  return {};
}

std::vector<std::string> texts_of(const std::vector<Note>& notes) {
  std::vector<std::string> texts;
  for (const Note& note : notes) texts.push_back(note.text());
  return texts;
}

}  // namespace pywb::core
