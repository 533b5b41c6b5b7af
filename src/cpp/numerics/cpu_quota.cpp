// Version 2 of control groups has "quota period" in cpu.max, or "max period". Version 1 has a file for each,
// and -1 for no quota.
#include "numerics/cpu_quota.hpp"

#include <algorithm>
#include <fstream>
#include <limits>

namespace pywb::core {
namespace {

constexpr long no_quota = std::numeric_limits<long>::max();

long quota_in(const std::string& folder) {
  long quota = 0, period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? 1 + (quota - 1) / period : no_quota;
}

}  // namespace

long cpu_quota(const std::string& membership, const std::string& root) {
  long least = no_quota;
  std::ifstream groups(membership);
  // Each line is "number:controllers:path", with no controllers in version 2.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    const std::string mount = controllers.empty() ? root : root + "/cpu";
    // A container may see only its own group, at the root, so each folder above the path is tried too.
    for (std::size_t end = path.size(); end != std::string::npos; end = path.rfind('/')) {
      path.resize(end);
      least = std::min(least, quota_in(mount + path));
    }
  }
  return least;
}

}  // namespace pywb::core
