// Advice must work from where the user is: with keywords in a program, and with flags in the shell.
#pragma once

#include <string>

namespace pywb::core {

// It holds for the whole process, since only the command sets it.
void speak_to_shell(bool is_shell);
bool speaks_to_shell();

inline std::string in_dialect(std::string in_program, std::string in_shell) {
  return speaks_to_shell() ? in_shell : in_program;
}

// How to hold a parameter at a value, and how to ask for a model.
std::string option_to_fix(const std::string& name, const std::string& value);
std::string option_for_model(const std::string& name);

}  // namespace pywb::core
