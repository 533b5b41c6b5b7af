// Numbers as they appear in messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pywb::core {

// The fewest digits that give `value` back, so that a user can find it in their data.
std::string exact_text(double value);

std::string rounded_text(double value, int digits = 4);

// "a, b and c".
std::string listed(const std::vector<std::string>& items);

// "1 mode", "2 modes".
std::string counted(double count, const std::string& noun);

// "12,345".
std::string grouped_digits(std::size_t count);

// These take UTF-8.

// Without the white space at its ends.
std::string_view trimmed(std::string_view text);

// A user's text as a message shows it: in quotes, and with control characters written as escapes.
std::string in_quotes(std::string_view text);

// The same for texts that differ only in the case of Latin, Greek or Cyrillic letters.
std::u32string without_case(std::string_view text);

}  // namespace pywb::core
