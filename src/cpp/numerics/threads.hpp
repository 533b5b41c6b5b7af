// Threads and interruption. Threads live for one call, so a forked child inherits no pool.
#pragma once

#include <cstddef>
#include <functional>

#include "pywb/terms.hpp"

namespace pywb::core {

int default_workers();

// Runs task(0) ... task(count - 1) in any order, and rethrows a task's exception. A thread is started only
// for each `tasks_per_thread` tasks, and never from inside another task.
void parallel_for(std::size_t count, int workers, std::size_t tasks_per_thread,
                  const std::function<void(std::size_t)>& task);

// While one exists, long work on this thread calls `poll` some ten times a second. It stops the work by
// throwing.
class InterruptScope {
 public:
  explicit InterruptScope(void (*poll)());
  ~InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

 private:
  void (*outer_)();
};

// Long loops call this. It costs one reading of the clock.
void check_interrupt();

// For a loop whose steps cost less than that.
inline void check_interrupt_at(std::size_t step) {
  constexpr std::size_t period = std::size_t{1} << 18;
  if (step % period == period - 1) check_interrupt();
}

}  // namespace pywb::core
