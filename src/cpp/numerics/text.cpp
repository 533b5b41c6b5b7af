#include "numerics/text.hpp"

#include <cmath>
#include <locale>
#include <sstream>

namespace pywb::core {

std::string rounded_text(double value, int digits) {
  if (std::isnan(value)) return "nan";
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  std::ostringstream out;
  out.imbue(std::locale::classic());
  // An age of 60000 is easier to read than one of 6e+04.
  const bool is_long = digits > 1 && std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e9;
  out.precision(is_long ? 0 : digits);
  out << (is_long ? std::fixed : std::defaultfloat) << value;
  return out.str();
}

std::string exact_text(double value) {
  std::string text;
  for (int digits = 15; digits <= 17; ++digits) {
    text = rounded_text(value, digits);
    std::istringstream in(text);
    in.imbue(std::locale::classic());
    double read = 0;
    if (in >> read && read == value) break;
  }
  return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
}

std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  return text;
}

std::string counted(double count, const std::string& noun) {
  return rounded_text(count, 15) + " " + noun + (count == 1 ? "" : "s");
}

std::string grouped_digits(std::size_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

}  // namespace pywb::core
