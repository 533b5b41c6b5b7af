#include <filesystem>
#include <fstream>
#include <random>

#include "check.hpp"
#include "numerics/cpu_quota.hpp"

TEST(the_least_quota_of_a_group_and_those_above_it_counts) {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / ("pywb" + std::to_string(std::random_device()()));
  const auto write = [&](const char* name, const char* text) {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name, std::ios::binary) << text;
  };
  const auto quota = [&](const char* membership) {
    write("membership", membership);
    return pywb::core::cpu_quota((root / "membership").string(), root.string());
  };
  write("free/cpu.max", "max 100000\n");
  write("pod/cpu.max", "250000 100000\n");
  write("pod/job/cpu.max", "800000 100000\n");
  write("cpu/cpu.cfs_quota_us", "50000\n");
  write("cpu/cpu.cfs_period_us", "100000\n");
  const long free = quota("0::/free\n"), nested = quota("0::/pod/job\n"),
             first_version = quota("5:cpuset:/pod\n4:cpu,cpuacct:/docker/unseen\n"),
             other = quota("5:cpuset:/pod\n");
  fs::remove_all(root);
  CHECK(free > 1'000'000 && other > 1'000'000 && nested == 3 && first_version == 1);
}
