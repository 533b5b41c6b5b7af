// What pywb throws. A bad argument is a std::invalid_argument, and exhausted memory a std::bad_alloc.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace pywb {

// A value in the data is impossible. Rows count from 0; `row` is -1 if no single row is at fault.
struct DataError : std::invalid_argument {
  explicit DataError(const std::string& why) : std::invalid_argument(why), cause(why) {}
  DataError(std::size_t at, const std::string& why)
      : std::invalid_argument("row " + std::to_string(at) + ": " + why),
        row(static_cast<std::ptrdiff_t>(at)),
        cause(why) {}

  std::ptrdiff_t row = -1;
  std::string cause;
};

// The data are valid but determine no estimate.
struct NoMaximumError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A series, root or integral cannot meet its tolerance.
struct ConvergenceError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace pywb
