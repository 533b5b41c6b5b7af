#include "numerics/threads.hpp"

#include <algorithm>
#include <atomic>
#include <cfenv>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#include <sys/mman.h>
#endif

#include "numerics/cpu_quota.hpp"
#include "numerics/environment.hpp"

namespace pywb::core {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds poll_period{100};

// Unwinds a task whose sibling has failed.
struct Cancelled {};

thread_local void (*current_poll)() = nullptr;
thread_local Clock::time_point last_poll;
thread_local const std::atomic<bool>* team_failed = nullptr;

// glibc allocates a loaded library's thread-local data on first use, and aborts the process if it cannot. So
// a thread uses the core's and the C++ runtime's at once, and not first while it throws std::bad_alloc.
void claim_thread_storage() {
  [[maybe_unused]] thread_local volatile int unwinding;
  unwinding = std::uncaught_exceptions();
}

// For the same reason, threads are started only if there is room for each one's stack and heap.
bool has_room_for([[maybe_unused]] std::size_t threads) {
#ifdef __linux__
  constexpr std::size_t stack_and_heap = std::size_t{160} << 20;
  void* const room = mmap(nullptr, threads * stack_and_heap, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) return false;
  munmap(room, threads * stack_and_heap);
#endif
  return true;
}

long positive_setting(const char* name) {
  return std::max(0L, std::strtol(environment_variable(name).c_str(), nullptr, 10));
}

long usable_cpus() {
#ifdef __linux__
  cpu_set_t mask;
  static const long quota = cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
  if (sched_getaffinity(0, sizeof mask, &mask) == 0) return std::min<long>(CPU_COUNT(&mask), quota);
#endif
  return static_cast<long>(std::max(1u, std::thread::hardware_concurrency()));
}

}  // namespace

int default_workers() {
  long cap = positive_setting("PYWB_NUM_THREADS");
  if (cap == 0) cap = positive_setting("OMP_NUM_THREADS");
  return static_cast<int>(cap > 0 ? std::min(cap, usable_cpus()) : usable_cpus());
}

InterruptScope::InterruptScope(void (*poll)()) : outer_(current_poll) {
  claim_thread_storage();
  current_poll = poll;
  last_poll = {};
}

InterruptScope::~InterruptScope() { current_poll = outer_; }

void check_interrupt() {
  if (team_failed && team_failed->load(std::memory_order_relaxed)) throw Cancelled{};
  if (!current_poll) return;
  const Clock::time_point now = Clock::now();
  if (last_poll == Clock::time_point{}) last_poll = now;
  if (now - last_poll < poll_period) return;
  last_poll = now;
  current_poll();
}

void parallel_for(std::size_t count, int workers, std::size_t tasks_per_thread,
                  const std::function<void(std::size_t)>& task) {
  std::size_t threads = team_failed ? 1 : count / tasks_per_thread;
  if (threads > 1) {
    threads = std::min(threads, static_cast<std::size_t>(workers > 0 ? workers : default_workers()));
  }
  while (threads > 1 && !has_room_for(threads - 1)) threads /= 2;
  if (threads <= 1) {
    for (std::size_t i = 0; i < count; ++i) {
      if (i > 0) check_interrupt();
      task(i);
    }
    return;
  }

  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr error;
  const auto attempt = [&](const auto& step) {
    try {
      step();
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
  };
  const auto work = [&] {
    team_failed = &failed;
    attempt([&] {
      for (std::size_t i = next++; i < count; i = next++) {
        check_interrupt();
        task(i);
      }
    });
    team_failed = nullptr;
  };
  std::mutex guard;
  std::condition_variable finished;
  std::size_t done = 0;
  std::vector<std::thread> team;
  // On Windows a new thread does not inherit the precision of floating point, and its results would differ.
  std::fenv_t arithmetic;
  std::fegetenv(&arithmetic);
  try {
    team.reserve(threads);
    while (team.size() + 1 < threads) {
      team.emplace_back([&] {
        claim_thread_storage();
        std::fesetenv(&arithmetic);
        work();
        const std::lock_guard<std::mutex> lock(guard);
        ++done;
        finished.notify_one();
      });
    }
  } catch (const std::exception&) {
    // The system has no more threads or memory to give. Those that started share the work.
  }
  work();
  // Only this thread can poll, so it goes on doing that while the others finish their last tasks.
  attempt([&] {
    for (bool waiting = current_poll != nullptr; waiting && !failed; check_interrupt()) {
      std::unique_lock<std::mutex> lock(guard);
      waiting = !finished.wait_for(lock, poll_period, [&] { return done == team.size(); });
    }
  });
  for (std::thread& thread : team) thread.join();
  if (error) std::rethrow_exception(error);
}

}  // namespace pywb::core
