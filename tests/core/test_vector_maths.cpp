// The vector functions of the instruction set in use, against the C library in long double.
#include <cstdlib>
#include <limits>

#include "check.hpp"
#include "numerics/random.hpp"
#include "numerics/simd/dispatch.hpp"

namespace {

using namespace pywb::core;
constexpr double most_ulps = 2;

void check_function(simd::Elementary function, long double (*exact)(long double), const std::string& name) {
  Random random(1, 0);
  std::vector<double> x{0, 1, -1, infinity, -infinity, not_a_number, 5e-324, 1e-310, largest, -745, 709.7};
  for (int i = 0; i < 20000; ++i) {
    const double sign = i % 2 ? 1 : -1;
    x.insert(x.end(),
             {sign * std::exp2(2090 * random.uniform() - 1070), 1450 * random.uniform() - 745,
              sign * std::exp2(-30 * random.uniform()), 1 + sign * std::exp2(-30 * random.uniform())});
  }
  std::vector<double> got(x.size());
  function(x.data(), x.size(), got.data());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const long double want = exact(x[i]);
    const double size = std::abs(double(want)), ulp = std::nextafter(size, infinity) - size;
    const bool close = std::isnan(size)
                           ? std::isnan(got[i])
                           : got[i] == double(want) || std::abs(got[i] - want) <= most_ulps * ulp;
    if (!close) check_close(got[i], double(want), 0, name + " of " + std::to_string(x[i]));
  }
}

}  // namespace

TEST(vector_functions_are_within_two_ulps) {
  const simd::Kernels& set = simd::kernels();
  check_function(set.exp, [](long double x) { return std::exp(x); }, "exp");
  check_function(set.log, [](long double x) { return std::log(x); }, "log");
  check_function(set.expm1, [](long double x) { return std::expm1(x); }, "expm1");
  check_function(set.log1p, [](long double x) { return std::log1p(x); }, "log1p");
}

// A vector with an extreme value in any lane takes another path.
TEST(an_exponential_does_not_depend_on_its_neighbours) {
  Random random(2, 0);
  std::vector<double> plain{-708, 708}, mixed;
  while (plain.size() < 4000) plain.push_back(1416 * random.uniform() - 708);
  for (double x : plain) mixed.insert(mixed.end(), {x, -800});
  simd::kernels().exp(plain.data(), plain.size(), plain.data());
  simd::kernels().exp(mixed.data(), mixed.size(), mixed.data());
  for (std::size_t i = 0; i < plain.size(); ++i) check_close(mixed[2 * i], plain[i], 0, "exp");
}

TEST(a_run_between_bounds_ends_at_the_first_value_outside) {
  constexpr std::size_t size = 19;
  const double cases[][3] = {{0, 5e-324, infinity}, {0, 1, infinity}, {-infinity, 0, infinity}, {-2, 1, 3}};
  for (const auto& [low, inside, high] : cases) {
    for (double outside : {low, high, low - 1, high + 1, not_a_number}) {
      for (std::size_t place = 0; place <= size; ++place) {
        std::vector<double> x(size, inside);
        if (place < size) x[place] = outside;
        check(simd::kernels().run_between(x.data(), size, low, high) == place,
              "the run does not end at " + std::to_string(place));
      }
    }
  }
}

// A run on an emulator says which set it expects, so that it cannot pass on another.
TEST(the_expected_instruction_set_is_in_use) {
  const char* const expected = std::getenv("PYWB_EXPECT_SIMD");
  const std::string used = simd::kernels().name;
  check(expected ? used == expected : std::getenv("PYWB_SIMD") || used == simd::available().back(),
        "it is " + used);
}
