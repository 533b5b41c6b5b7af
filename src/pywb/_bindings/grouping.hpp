// The rows of groups, as Python holds them.
#pragma once

#include "bindings.hpp"
#include "inference/groups.hpp"

namespace pywb::core::bindings {

// Signed, as NumPy's indices are: with size_t, every batch would convert a copy of all the rows.
using Places = py::array_t<std::make_signed_t<std::size_t>, py::array::c_style | py::array::forcecast>;

inline const std::size_t* indices(const Places& places) {
  return reinterpret_cast<const std::size_t*>(places.data());
}

inline Grouping grouping_of(const Places& order, const Places& starts) {
  return {indices(order), indices(starts), size_of(starts) - 1};
}

}  // namespace pywb::core::bindings
