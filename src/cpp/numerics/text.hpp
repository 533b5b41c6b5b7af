// Numbers as they appear in messages.
#pragma once

#include <string>
#include <vector>

namespace pywb::core {

// The fewest digits that give `value` back, so that a user can find it in their data.
std::string exact_text(double value);

std::string rounded_text(double value, int digits = 4);

// "a, b and c".
std::string listed(const std::vector<std::string>& items);

// "1 mode", "2 modes".
std::string counted(double count, const std::string& noun);

}  // namespace pywb::core
