#include "check.hpp"

int main() {
  int failed = 0;
  for (const Test& test : all_tests()) {
    try {
      test.run();
      continue;
    } catch (const Failed& failure) {
      std::printf("FAILED %s: %s\n", test.name, failure.why.c_str());
    } catch (const std::exception& error) {
      std::printf("FAILED %s: it threw \"%s\"\n", test.name, error.what());
    }
    ++failed;
  }
  std::printf("%d passed, %d failed\n", int(all_tests().size()) - failed, failed);
  return failed != 0;
}
