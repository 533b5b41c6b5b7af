// A value made on first use. It takes no lock, so a fork cannot leave one held; racing threads may both make
// it.
#pragma once

#include <atomic>
#include <memory>

namespace pywb::core {

template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(); }

  template <class Make>
  const T& get(const Make& make) const {
    T* known = value_.load(std::memory_order_acquire);
    if (known) return *known;
    std::unique_ptr<T> made(new T(make()));
    return value_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

 private:
  mutable std::atomic<T*> value_{nullptr};
};

// The same for each of any number of keys, in a list that only grows.
template <class Key, class T>
class LazyTable {
 public:
  template <class Make>
  const T& get(const Key& key, const Make& make) const {
    for (const LazyTable* table = this;;) {
      const Entry& entry = table->first_.get([&] { return Entry{key, make(), {}}; });
      if (entry.key == key) return entry.value;
      table = &entry.rest;
    }
  }

 private:
  struct Entry {
    Key key;
    T value;
    LazyTable rest;
  };
  Lazy<Entry> first_;
};

}  // namespace pywb::core
