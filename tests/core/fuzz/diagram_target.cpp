// Any text is a block diagram or is refused, and a diagram that is accepted must mean what its blocks say.
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "models/diagrams/diagram.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace pywb::core;
  try {
    const Diagram diagram(std::string(bytes, bytes + size));
    std::vector<Chances> states;
    Vector ages;
    for (std::size_t i = 0; i < diagram.parts().size(); ++i) {
      const double works = bytes[i % size] >> (i % 3) & 1;
      states.push_back({1 - works, works});
      ages.push_back(works);
    }
    if (diagram.at(states).whole.working != diagram.age_of_failure(ages)) std::abort();
  } catch (const std::invalid_argument&) {
    return 0;
  }
  return 0;
}
