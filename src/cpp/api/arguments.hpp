// Checks of what a caller gives. Each throws std::invalid_argument, or DataError if it is of a column.
#pragma once

#include <string>
#include <vector>

namespace pywb::arguments {

double positive(const std::string& name, double value);
double finite(const std::string& name, double value);
double share(const std::string& name, double value);  // Strictly between 0 and 1.
double whole(const std::string& name, double value);  // From 1.

void check_length(const std::string& name, std::size_t size, std::size_t rows);

// The column, or `usual` for each row if it is empty.
std::vector<double> filled(const std::string& name, const std::vector<double>& column, std::size_t rows,
                           double usual);

// The distinct labels of a column in the order in which they first appear, and each row's place among them.
struct Labels {
  Labels() = default;
  Labels(const std::string& name, const std::vector<std::string>& column, std::size_t rows);

  std::vector<std::string> names;
  std::vector<std::size_t> places;
};

}  // namespace pywb::arguments
