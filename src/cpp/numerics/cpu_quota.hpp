// The CPUs' worth of time that Linux's control groups allow this process, as in a container.
#pragma once

#include <string>

namespace pywb::core {

// The least quota of the process's groups and those above them, rounded up. It is huge if there is none.
// `membership` is the file that lists those groups, and `root` the folder where they are mounted.
long cpu_quota(const std::string& membership, const std::string& root);

}  // namespace pywb::core
