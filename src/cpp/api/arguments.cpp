#include "api/arguments.hpp"

#include <cmath>
#include <string_view>
#include <unordered_map>

#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::arguments {
namespace {

double checked(bool holds, const std::string& name, double value, const char* wanted) {
  if (holds) return value;
  throw std::invalid_argument(name + " is " + core::exact_text(value) + ", but it must be " + wanted + ".");
}

}  // namespace

double positive(const std::string& name, double value) {
  return checked(value > 0 && std::isfinite(value), name, value, "positive and finite");
}

double finite(const std::string& name, double value) {
  return checked(std::isfinite(value), name, value, "a finite number");
}

double share(const std::string& name, double value) {
  return checked(value > 0 && value < 1, name, value, "between 0 and 1, such as 0.1");
}

double whole(const std::string& name, double value) {
  return checked(value >= 1 && value <= 1e15 && value == std::floor(value), name, value,
                 "a whole number from 1 to 1e15");
}

void check_length(const std::string& name, std::size_t size, std::size_t rows) {
  if (size != rows) {
    throw DataError(name + " has " + std::to_string(size) + " values, but there are " + std::to_string(rows) +
                    " rows.");
  }
}

std::vector<double> filled(const std::string& name, const std::vector<double>& column, std::size_t rows,
                           double usual) {
  if (column.empty()) return std::vector<double>(rows, usual);
  check_length(name, column.size(), rows);
  return column;
}

Labels::Labels(const std::string& name, const std::vector<std::string>& column, std::size_t rows) {
  check_length(name, column.size(), rows);
  std::unordered_map<std::string_view, std::size_t> known;
  for (const std::string& label : column) {
    const auto [place, is_new] = known.try_emplace(label, names.size());
    if (is_new) names.push_back(label);
    places.push_back(place->second);
  }
}

}  // namespace pywb::arguments
