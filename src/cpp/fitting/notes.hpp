// What the user of a fit should know, as data. notes.cpp is the one place that puts it into words.
//
//   Note note{Note::weak_mode, {"parts[1]"}, {2.4}};
//   note.text();  // "parts[1] rests on only 2.4 failures, fewer than 3, and may be chance. Try fewer modes."
#pragma once

#include <string>

#include "numerics/matrix.hpp"
#include "numerics/remark.hpp"

namespace pywb::core {

struct Note {
  // Beside each code are its subjects and then, after a semicolon, its values.
  enum Code {
    // Why the status is not "converged". `has_errors` is 1 if the other parameters have standard errors.
    no_regular_maximum,  // The fields of NoMaximum, then those at a limit; has_errors.
    at_max_shape,        // The shapes; max_shape and has_errors.
    on_edge,             // Each parameter with its value; has_errors.
    fewer_modes,         // ; the modes kept, and those asked for.
    fewer_parts,         // ; the parts kept, and those asked for.
    at_corner,           // ; the last count.

    // How well the estimate is determined.
    singular_information,
    weak_mode,           // The mode; its failures.
    weak_cause,          // The cause; its failures.
    never_sole_cause,    // The cause.
    rival_maximum,       // ; how much lower it is.
    redundant,           // The family, then each parameter that is held; their values.
    unit_dependent,      // The family.
    negative_threshold,  // The parameter; its value, and the probability before age 0.

    // What the search saw and did not return.
    higher_towards_limit,    // ; the gain.
    higher_with_sharp_part,  // ; the gain.
    higher_with_weak_mode,   // ; the modes, and the log-likelihood.
    higher_out_of_range,
    early_mode_left_out,   // ; the gain, a shape to try, the modes, and 1 if units entered late.
    sharp_mode_left_out,   // ; the gain, a shape to try, and the modes.
    tied_at_largest_time,  // ; the failures, and the time.

    // The limits of floating point.
    scale_rounded,
    parameters_rounded,  // ; the log-likelihood that is lost.
    rescaled,            // ; the factor.

    // How the labels of causes were read.
    unlabelled_failures,    // ; their number.
    labels_on_suspensions,  // The labels.
    label_means_unknown,    // The label.
    labels_differ_in_case,  // The labels.
  };

  Code code;
  std::vector<std::string> subjects{};
  Vector values{};

  std::string text() const;
  Remark remark() const;
};

std::vector<std::string> texts_of(const std::vector<Note>& notes);

}  // namespace pywb::core
