// Working memory that a thread keeps from one use to the next, since a small fit would otherwise spend a
// third of its time allocating.
#pragma once

#include <memory>

#include "numerics/per_thread.hpp"

namespace pywb::core {

// Owns a T that still holds whatever its last user left in it. Uses may nest: the inner one gets a new T.
template <class T>
class Recycled {
 public:
  Recycled() : held_(std::move(spare())) {
    if (!held_) held_ = std::make_unique<T>();
  }
  Recycled(const Recycled&) = delete;
  Recycled& operator=(const Recycled&) = delete;
  ~Recycled() { spare() = std::move(held_); }

  T& operator*() const { return *held_; }
  T* operator->() const { return held_.get(); }

 private:
  static std::unique_ptr<T>& spare() { return per_thread<std::unique_ptr<T>, Recycled>(); }

  std::unique_ptr<T> held_;
};

}  // namespace pywb::core
