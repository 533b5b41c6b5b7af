// Several models on one sample.
#pragma once

#include "fitting/fitter.hpp"

namespace pywb::core {

// A fit, or why there is none.
struct Attempt {
  std::optional<Fit> fit;
  std::string reason;
};

// Catches what the data can cause, and lets bad options through. `renumber` gives a row's number in a
// message.
Attempt attempt(const Fitter& fitter, const LifeData& data,
                const std::function<std::size_t(std::size_t)>& renumber = {});

std::vector<Attempt> attempt_all(const std::vector<Fitter>& fitters, const LifeData& data, int workers);

// How the first family lies within the second, if it does: as a member only if every step to it is one.
std::optional<Contained::Relation> nesting(const Family& inner, const Family& outer);

}  // namespace pywb::core
