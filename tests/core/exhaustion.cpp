// Allocations are made to fail, one after another. Each call must then throw std::bad_alloc or give its usual
// answer, and leave nothing behind that changes a later one.
#include <atomic>
#include <cstdlib>
#include <new>

#include "check.hpp"
#include "samples.hpp"

namespace {

std::atomic<long> allowed{-1}, alive{0};

template <class Work>
void check_every_failure(const Work& work) {
  std::vector<double> answers;
  int refusals = 0;
  // Every one of the first allocations, and then ever fewer.
  for (long place = 0;; place += 1 + place / 40) {
    allowed = place;
    try {
      const double answer = work();
      const bool unhindered = allowed.exchange(-1) >= 0;
      answers.push_back(answer);
      if (unhindered) break;
    } catch (const std::bad_alloc&) {
      allowed = -1, ++refusals;
    }
  }
  CHECK(refusals > 0);
  for (double answer : answers) CHECK(answer == work());
}

}  // namespace

// Not inlined, or GCC takes the pair of malloc and delete for a mistake.
[[gnu::noinline]] void* operator new(std::size_t size) {
  void* const memory = allowed >= 0 && allowed-- == 0 ? nullptr : std::malloc(size + !size);
  if (!memory) throw std::bad_alloc();
  ++alive;
  return memory;
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return ++alive, std::malloc(size + !size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
  alive -= memory != nullptr;
  std::free(memory);
}
void operator delete(void* memory, std::size_t) noexcept { operator delete(memory); }

TEST(a_fit_survives_any_failed_allocation) {
  check_every_failure([] { return pywb::fit(aarset()).loglik(); });
  check_every_failure([] { return pywb::fit(mixed_rows(24, 1), "burr-xii").loglik(); });
}

TEST(moments_and_limits_survive_any_failed_allocation) {
  check_every_failure([] { return pywb::compose("Odd", {weibull(2, 3)}, {{"power", 2}}).var(); });
  const pywb::Fit fit = pywb::fit(aarset(), "weibull");
  check_every_failure([&] { return fit.quantile(0.1, {0.9, pywb::Method::profile}).lower; });
  check_every_failure(
      [&] { return fit.mean({0.9, pywb::Method::bootstrap, pywb::Side::both, 40, 1, 3}).lower; });
}

TEST(repeated_fits_keep_no_memory) {
  const auto fit_many = [] {
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
      pywb::fit(mixed_rows(24, seed)).quantile(0.1);
      pywb::fit(mixed_rows(24, seed), pywb::compose("Odd", {weibull(2, 3)}, {{"power", 2}}));
    }
    return alive.load();
  };
  const long first = fit_many(), second = fit_many();
  CHECK(second == first);
}
