#include "api/c/boundary.hpp"

#include <cstdio>
#include <new>

#include "numerics/per_thread.hpp"

namespace pywb::c {
namespace {

// It allocates nothing, so that it can report exhausted memory.
struct Failure {
  pywb_status code = PYWB_OK;
  char message[1024] = "";
};

thread_local Failure last_failure;

pywb_status record(pywb_status code, const char* message) noexcept {
  std::size_t length = std::strlen(message);
  if (length >= sizeof Failure::message) {
    // It is cut between two characters of UTF-8.
    length = sizeof Failure::message - 1;
    while (length > 0 && (message[length] & 0xc0) == 0x80) --length;
  }
  std::memcpy(last_failure.message, message, length);
  last_failure.message[length] = 0;
  return last_failure.code = code;
}

std::vector<std::string>& last_notes() { return core::per_thread<std::vector<std::string>, Failure>(); }

}  // namespace

pywb_status failure() noexcept {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return record(PYWB_NO_MEMORY, "there is not enough memory.");
  } catch (const std::length_error&) {
    return record(PYWB_NO_MEMORY, "there is not enough memory for so many items.");
  } catch (const DataError& error) {
    return record(PYWB_BAD_DATA, error.what());
  } catch (const NoMaximumError& error) {
    return record(PYWB_NO_MAXIMUM, error.what());
  } catch (const ConvergenceError& error) {
    return record(PYWB_NO_CONVERGENCE, error.what());
  } catch (const std::exception& error) {
    return record(PYWB_BAD_ARGUMENT, error.what());
  } catch (...) {
    return record(PYWB_BAD_ARGUMENT, "a function that the caller gave has failed.");
  }
}

void refuse_null(const char* name) { throw std::invalid_argument(std::string(name) + " is NULL."); }

void check_struct(const void* bytes, std::size_t size, std::size_t first_size, std::size_t known_size,
                  const char* name) {
  // A greater size is one that was never set.
  constexpr std::size_t largest_size = 4096;
  if (size < first_size || size > largest_size) {
    throw std::invalid_argument("the size of the " + std::string(name) + " is " + std::to_string(size) +
                                ", but it must be set to its sizeof.");
  }
  for (std::size_t i = known_size; i < size; ++i) {
    if (static_cast<const unsigned char*>(bytes)[i]) {
      throw std::invalid_argument("the " + std::string(name) +
                                  " uses a field that pywb " PYWB_VERSION_STRING
                                  " does not have. Install a later release.");
    }
  }
}

std::string text_of(const char* text, const char* name) { return &given(text, name); }

std::vector<std::string> texts_of(const char* const* texts, std::size_t count, const char* name) {
  std::vector<std::string> all;
  for (std::size_t i = 0; i < count; ++i) {
    if (!(&given(texts, name))[i]) refuse_null(core::indexed(name, i).c_str());
    all.emplace_back(texts[i]);
  }
  return all;
}

std::vector<double> numbers_of(const double* values, std::size_t count, const char* name) {
  std::vector<double> all(count);
  if (count) std::copy_n(&given(values, name), count, all.begin());
  return all;
}

int workers_of(std::int64_t workers) {
  constexpr std::int64_t most_workers = 4096;
  if (workers < PYWB_ALL_WORKERS)
    throw std::invalid_argument("workers is negative, and is not PYWB_ALL_WORKERS.");
  return workers == PYWB_ALL_WORKERS ? all_workers : int(std::clamp<std::int64_t>(workers, 1, most_workers));
}

FitOptions options_of(const pywb_fit_options* theirs) {
  const auto own = widened(theirs, PYWB_SIZE_THROUGH(pywb_fit_options, workers), "pywb_fit_options");
  FitOptions options{
      own.modes, {}, own.max_shape == 0 ? core::infinity : own.max_shape, workers_of(own.workers)};
  const std::vector<double> values = numbers_of(own.fixed_values, own.fixed_count, "fixed_values");
  for (const std::string& name : texts_of(own.fixed_names, own.fixed_count, "fixed_names"))
    options.fixed.emplace_back(name, values[options.fixed.size()]);
  return options;
}

std::int64_t keep_notes(std::vector<std::string> notes) {
  last_notes() = std::move(notes);
  return std::int64_t(last_notes().size());
}

}  // namespace pywb::c

int32_t pywb_c_version(void) { return PYWB_C_VERSION; }
const char* pywb_version(void) { return PYWB_VERSION_STRING; }
pywb_status pywb_error_code(void) { return pywb::c::last_failure.code; }
const char* pywb_error_message(void) { return pywb::c::last_failure.message; }

const char* pywb_note(size_t index) {
  const char* note = nullptr;
  pywb::c::guarded([&] {
    if (index < pywb::c::last_notes().size()) note = pywb::c::last_notes()[index].c_str();
  });
  return note;
}
