#include "numerics/dialect.hpp"

#include <atomic>

namespace pywb::core {
namespace {

std::atomic<bool> in_shell{false};

}  // namespace

void speak_to_shell(bool is_shell) { in_shell = is_shell; }
bool speaks_to_shell() { return in_shell; }

std::string option_to_fix(const std::string& name, const std::string& value) {
  return in_dialect("fixed={\"" + name + "\": " + value + "}", "--fix " + name + "=" + value);
}

std::string option_for_model(const std::string& name) {
  return in_dialect("the model \"" + name + "\"", "--model " + name);
}

}  // namespace pywb::core
