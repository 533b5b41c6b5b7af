// A thread's own object, for a type that has a destructor.
#pragma once

#ifdef __MINGW32__
#include <cxxabi.h>
#endif

namespace pywb::core {

// There is one for each pair of types, so `Owner` tells apart two uses of a common type.
template <class T, class Owner = T>
T& per_thread() {
#ifdef __MINGW32__
  // MinGW frees a thread's variables before it runs their destructors, so the object must live elsewhere.
  thread_local T* kept = nullptr;
  if (!kept) {
    kept = new T();
    abi::__cxa_thread_atexit([](void* object) { delete static_cast<T*>(object); }, kept, nullptr);
  }
  return *kept;
#else
  thread_local T kept;
  return kept;
#endif
}

}  // namespace pywb::core
