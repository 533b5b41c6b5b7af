// What every function of pywb.h does at the boundary: it checks pointers and sizes, and catches what is
// thrown.
#pragma once

#include <cstring>
#include <type_traits>

#include "api/access.hpp"
#include "pywb/pywb.h"

namespace pywb::c {

// Records the exception that is being handled, and returns its code.
pywb_status failure() noexcept;

template <class Work>
pywb_status guarded(const Work& work) noexcept {
  try {
    work();
    return PYWB_OK;
  } catch (...) {
    return failure();
  }
}

[[noreturn]] void refuse_null(const char* name);

template <class T>
T& given(T* pointer, const char* name) {
  if (!pointer) refuse_null(name);
  return *pointer;
}

// The handles of data, distributions and fitters are the core's own objects, so that Python can lend its own.
inline const core::LifeData& behind(const pywb_data* data) {
  return given(reinterpret_cast<const core::LifeData*>(data), "data");
}
inline const core::Model& behind(const pywb_distribution* distribution) {
  return given(reinterpret_cast<const core::Model*>(distribution), "distribution");
}
inline const core::Fitter& behind(const pywb_fitter* fitter) {
  return given(reinterpret_cast<const core::Fitter*>(fitter), "fitter");
}

template <class Handle, class Make>
pywb_status made(Handle** out, const Make& make) noexcept {
  return guarded([&] {
    given(out, "the place for the handle") = nullptr;
    *out = reinterpret_cast<Handle*>(new auto(make()));
  });
}

// Throws unless the size is at least that of the struct's first release, and any fields that only a later
// release knows are 0.
void check_struct(const void* bytes, std::size_t size, std::size_t first_size, std::size_t known_size,
                  const char* name);

// The caller's struct, with 0 in the fields that it is too old to have. `first_size` must never change.
template <class Struct>
Struct widened(const Struct* theirs, std::size_t first_size, const char* name) {
  Struct ours{};
  if (!theirs) return ours;
  check_struct(theirs, theirs->size, first_size, sizeof ours, name);
  std::memcpy(&ours, theirs, std::min(theirs->size, sizeof ours));
  return ours;
}

#define PYWB_SIZE_THROUGH(Struct, field) (offsetof(Struct, field) + sizeof(Struct::field))

// One of the values from 0 to `last`.
template <class Enum>
Enum chosen(std::int32_t code, Enum last, const char* name) {
  if (code < 0 || code > static_cast<int>(last))
    throw std::invalid_argument(std::string(name) + " is " + std::to_string(code) +
                                ", which pywb.h does not list.");
  return static_cast<Enum>(code);
}

std::string text_of(const char* text, const char* name);
std::vector<std::string> texts_of(const char* const* texts, std::size_t count, const char* name);
std::vector<double> numbers_of(const double* values, std::size_t count, const char* name);
int workers_of(std::int64_t workers);
FitOptions options_of(const pywb_fit_options* options);

// For pywb_note. It returns their number.
std::int64_t keep_notes(std::vector<std::string> notes);

template <class Find>
pywb_status tested(pywb_test* out, const Find& find) noexcept {
  return guarded([&] {
    keep_notes({});
    given(out, "test") = {core::not_a_number, core::not_a_number, 0, {}};
    Significance found = find(SimulationOptions{1000, 0, 1});
    *out = {found.statistic, found.pvalue, keep_notes(std::move(found.notes)), {}};
  });
}

}  // namespace pywb::c

// One life, a regression, or a regression at some setting.
struct pywb_fit {
  explicit pywb_fit(pywb::Fit one);
  pywb_fit(pywb::Regression regression, std::optional<pywb::Life> at);
  pywb_fit(pywb_fit&&) = default;

  // Throws for a regression with no setting.
  const pywb::Life& one_life() const;

  std::optional<pywb::Fit> plain;
  std::optional<pywb::Regression> regression;
  std::optional<pywb::Life> life;
  std::vector<const char*> names, notes;  // They point into the fit's shared state.
};
