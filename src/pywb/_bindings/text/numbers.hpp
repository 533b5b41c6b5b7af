// Numbers as people write them: with either decimal mark, thousands in groups, and a sign for censoring.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <optional>

#include "fields.hpp"

namespace pywb::text {

// Longer text is no number. The exact value of a double can have 767 significant digits.
constexpr std::size_t longest_number = 1100;

struct Number {
  double value;             // NaN if it is beyond the range of a double.
  bool is_grouped_by_mark;  // Its thousands are set off by the other mark, as in 1,234.5.
  bool has_mark;            // It has a decimal mark.
  bool has_spare_digits;    // It has an exponent, or is a fraction that ends in 0, as 1.10 is.
  std::size_t decimals;
  bool looks_like_label;  // It has a leading zero, as 007 has, or more digits than a double holds.
};

// The correctly rounded value of digits * 10^exponent. NaN if that overflows, or underflows to 0.
inline double decimal_value(char* digits, std::size_t count, std::uint64_t whole, long exponent) {
  constexpr double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                               1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  if (count == 0) return 0;
  // Both factors are exact, so one operation rounds correctly.
  if (count <= 15 && exponent >= -22 && exponent <= 22)
    return exponent < 0 ? double(whole) / powers[-exponent] : double(whole) * powers[exponent];
  // With no decimal mark in it, the text means the same in every locale.
  digits[count] = 'e';
  char* const end = std::to_chars(digits + count + 1, digits + count + 24, exponent).ptr;
  *end = '\0';
  double value = 0;
#ifdef __cpp_lib_to_chars
  if (std::from_chars(digits, end, value).ec == std::errc()) return value;
#endif
  value = std::strtod(digits, nullptr);
  return value == 0 || std::isinf(value) ? std::numeric_limits<double>::quiet_NaN() : value;
}

// The length of what may set off thousands here: the other mark, a space of some width, or an apostrophe.
inline std::size_t group_mark_length(std::string_view text, char other) {
  if (text[0] == other || text[0] == ' ' || text[0] == '\'') return 1;
  for (std::string_view mark : {"\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"}) {
    if (starts_with(text, mark)) return mark.size();
  }
  return 0;
}

// Narrower than strtod, which also takes "nan" and hexadecimal. `mark` is '.' or ','.
inline std::optional<Number> parse_number(std::string_view text, char mark) {
  if (text.empty() || text.size() > longest_number) return std::nullopt;
  char digits[longest_number + 32];  // The significant ones.
  std::size_t count = 0, at = 0;
  std::uint64_t whole = 0;  // Their value, if they are few.
  const auto take_digits = [&] {
    const std::size_t first = at;
    for (; at < text.size() && is_digit(text[at]); ++at) {
      digits[count] = text[at];
      count += count > 0 || text[at] != '0';
      whole = 10 * whole + std::uint64_t(text[at] - '0');
    }
    return at - first;
  };
  const auto take_sign = [&] {
    const bool is_signed = at < text.size() && (text[at] == '-' || text[at] == '+');
    at += is_signed;
    return is_signed && text[at - 1] == '-' ? -1 : 1;
  };

  Number number{};
  const int sign = take_sign();
  const std::size_t leading = take_digits();
  number.looks_like_label = (leading > 1 && text[0] == '0') || (leading > 15 && leading == text.size());
  if (at < text.size() && text[at] != mark && leading > 0 && leading <= 3 && count == leading) {
    const std::string_view group =
        text.substr(at, group_mark_length(text.substr(at), mark == '.' ? ',' : '.'));
    number.is_grouped_by_mark = group == "," || group == ".";
    while (!group.empty() && starts_with(text.substr(at), group)) {
      at += group.size();
      if (take_digits() != 3) return std::nullopt;
    }
  }
  std::size_t decimals = 0;
  if (at < text.size() && text[at] == mark) {
    ++at;
    decimals = take_digits();
    number.has_mark = true;
    number.decimals = decimals;
    const auto is_zero = [](char digit) { return digit == '0'; };
    number.has_spare_digits =
        text[at - 1] == '0' && !std::all_of(&text[at - 1] + 1 - decimals, &text[at - 1], is_zero);
  }
  if (leading + decimals == 0) return std::nullopt;

  long exponent = 0;
  if (at < text.size() && (text[at] == 'e' || text[at] == 'E')) {
    constexpr long far_beyond_range = 100'000;
    ++at;
    const int exponent_sign = take_sign();
    if (at == text.size()) return std::nullopt;
    for (; at < text.size() && is_digit(text[at]); ++at)
      exponent = std::min(10 * exponent + (text[at] - '0'), far_beyond_range);
    exponent *= exponent_sign;
    number.has_spare_digits = true;
  }
  if (at != text.size()) return std::nullopt;
  number.value = sign * decimal_value(digits, count, whole, exponent - long(decimals));
  return number;
}

// Takes the sign of censoring off the text. It is 1 for a survivor, as in "300+" or ">300"; -1 for a unit
// that had already failed, as in "<5"; and otherwise 0.
inline int take_censoring_sign(std::string_view& text) {
  if (text.empty() || (is_digit(text.front()) && is_digit(text.back()))) return 0;
  if (text.back() == '+') {
    text = trimmed(text.substr(0, text.size() - 1));
    return 1;
  }
  constexpr std::pair<std::string_view, int> signs[] = {{">=", 1},  {">", 1},  {"\xe2\x89\xa5", 1},
                                                        {"<=", -1}, {"<", -1}, {"\xe2\x89\xa4", -1}};
  for (const auto& [written, sign] : signs) {
    if (!starts_with(text, written)) continue;
    text = trimmed(text.substr(written.size()));
    return sign;
  }
  return 0;
}

// With either decimal mark, and with or without a sign of censoring.
inline bool is_number(std::string_view text) {
  take_censoring_sign(text);
  return parse_number(text, '.') || parse_number(text, ',');
}

// Reads a column of cells with one decimal mark, and gathers what they show of how they were written.
struct NumberReader {
  static constexpr std::ptrdiff_t none = -1;

  char mark = '.';
  // The first cell with a point, or a comma, that only that decimal mark can read; and the first that both
  // can.
  std::ptrdiff_t needs_point = none, needs_comma = none, doubtful_point = none, doubtful_comma = none;
  bool has_spare_digits = false, has_labels = false;
  bool has_uneven_decimals = false;  // Otherwise one format wrote them all, and no value has two spellings.

  // NaN for a cell that is no number in range.
  double read(std::string_view text, std::size_t row, std::int8_t& sign) {
    const int censoring = take_censoring_sign(text);
    const std::optional<Number> number = parse_number(text, mark);
    if (!number || number->has_mark || number->is_grouped_by_mark) judge_mark(text, row, number.has_value());
    if (!number) return std::numeric_limits<double>::quiet_NaN();
    sign = static_cast<std::int8_t>(censoring);
    has_spare_digits = has_spare_digits || number->has_spare_digits;
    has_labels = has_labels || number->looks_like_label;
    has_uneven_decimals = has_uneven_decimals || (decimals_ && *decimals_ != number->decimals);
    decimals_ = number->decimals;
    return number->value;
  }

 private:
  std::optional<std::size_t> decimals_;  // Of the last number.

  void judge_mark(std::string_view text, std::size_t row, bool is_read) {
    std::ptrdiff_t &needs_own = mark == '.' ? needs_point : needs_comma,
                   &needs_other = mark == '.' ? needs_comma : needs_point;
    // Once a cell has shown the mark, those that both marks can read no longer matter.
    if ((is_read ? needs_own : needs_other) != none) return;
    const bool other_reads = parse_number(text, mark == '.' ? ',' : '.').has_value();
    if (!is_read && !other_reads) return;
    std::ptrdiff_t& doubtful = text.find(',') == std::string_view::npos ? doubtful_point : doubtful_comma;
    std::ptrdiff_t& first = is_read && other_reads ? doubtful : is_read ? needs_own : needs_other;
    if (first == none) first = std::ptrdiff_t(row);
  }
};

}  // namespace pywb::text
