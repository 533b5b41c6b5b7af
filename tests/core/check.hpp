// As much of a test framework as the core needs, so that it cross-compiles with no dependencies.
#pragma once

#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

struct Test {
  const char* name;
  void (*run)();
};

inline std::vector<Test>& all_tests() {
  static std::vector<Test> tests;
  return tests;
}

#define TEST(name)                                                                                 \
  static void name();                                                                              \
  [[maybe_unused]] static const bool name##_listed = (all_tests().push_back({#name, name}), true); \
  static void name()

struct Failed {
  std::string why;
};

inline void check(bool holds, const std::string& what) {
  if (!holds) throw Failed{what};
}
#define CHECK(condition) check(condition, "line " + std::to_string(__LINE__) + ": " #condition)

inline void check_close(double got, double want, double relative, const std::string& what,
                        double absolute = 0) {
  char values[80];
  std::snprintf(values, sizeof values, " is %.17g, not %.17g", got, want);
  check(got == want || std::abs(got - want) <= absolute + relative * std::abs(want), what + values);
}
#define CHECK_CLOSE(got, want, relative) check_close(got, want, relative, #got)

template <class Error, class Work>
void check_throws(const std::string& words, const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return check(std::string(error.what()).find(words) != std::string::npos, error.what());
  }
  throw Failed{"nothing was thrown about " + words};
}
