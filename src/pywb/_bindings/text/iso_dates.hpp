// The one form of date that large exports have with a different value on every row.
#pragma once

#include <cstdint>
#include <optional>

#include "fields.hpp"

namespace pywb::text {

// Microseconds since 1970 of a date such as 2020-04-03, 2020-04-03 14:30 or 2020-04-03T14:30:05.25, with no
// time zone. Nothing for any other text, or for a day that the calendar lacks.
inline std::optional<std::int64_t> iso_microseconds(std::string_view text) {
  constexpr std::string_view form = "dddd-dd-dd dd:dd:dd.dddddd";
  const std::size_t size = text.size();
  if (size != 10 && size != 16 && size != 19 && !(size > 20 && size <= form.size())) return std::nullopt;
  for (std::size_t i = 0; i < size; ++i) {
    const bool fits = form[i] == 'd' ? is_digit(text[i]) : text[i] == form[i] || (i == 10 && text[i] == 'T');
    if (!fits) return std::nullopt;
  }
  const auto part = [&](std::size_t first, std::size_t length) {
    std::int64_t value = 0;
    for (std::size_t i = first; i < first + length; ++i) value = 10 * value + (i < size ? text[i] - '0' : 0);
    return value;
  };
  const std::int64_t year = part(0, 4), month = part(5, 2), day = part(8, 2);
  const std::int64_t hour = part(11, 2), minute = part(14, 2), second = part(17, 2);
  if (year < 1 || month < 1 || month > 12 || hour > 23 || minute > 59 || second > 59) return std::nullopt;

  constexpr std::int64_t days_before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  if (day < 1 || day > days_before[month] - days_before[month - 1] + (is_leap && month == 2))
    return std::nullopt;
  constexpr std::int64_t days_before_1970 = 719'162;
  const std::int64_t past = year - 1, days_before_year = 365 * past + past / 4 - past / 100 + past / 400;
  const std::int64_t days = days_before_year + days_before[month - 1] + (is_leap && month > 2) + day - 1;
  return ((((days - days_before_1970) * 24 + hour) * 60 + minute) * 60 + second) * 1'000'000 + part(20, 6);
}

}  // namespace pywb::text
