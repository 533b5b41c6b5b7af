#include "text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  exercise_text(bytes, size);
  return 0;
}
