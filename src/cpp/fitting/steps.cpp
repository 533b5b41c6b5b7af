#include "fitting/steps.hpp"

#include <stdexcept>

#include "numerics/constants.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

Steps::Steps(Vector starts, Vector of_row) : starts_(std::move(starts)), of_row_(std::move(of_row)) {
  for (std::size_t s = 0; s < size(); ++s) {
    if (starts_[s] == 0 && (s == 0 || !of_row_.empty())) {
      firsts_.push_back(s);
    } else if (s == 0 || !(starts_[s] > starts_[s - 1] && starts_[s] < infinity)) {
      throw DataError("step " + std::to_string(s) + ": start is " + exact_text(starts_[s]) +
                      ", but the first step must start at 0, and each other one after the one before.");
    }
  }
  for (std::size_t p = 0; p < profiles(); ++p) {
    if (end(p) - first(p) > most_profile_steps)
      throw std::invalid_argument("there are " + counted(double(end(p) - first(p)), "step") +
                                  ", but the most is 256.");
  }
  for (double p : of_row_) {
    if (!(p >= 0 && p < double(profiles()))) throw std::invalid_argument("a row has no profile of steps.");
  }
}

Steps Steps::at_rows(const std::vector<std::size_t>& rows) const {
  Steps picked = *this;
  if (of_row_.empty()) return picked;
  picked.of_row_.clear();
  for (std::size_t row : rows) picked.of_row_.push_back(of_row_[row]);
  return picked;
}

}  // namespace pywb::core
