// The steps from the C-level calls of pywb.capi, which cannot throw, to the objects behind their handles.
// Each call stays on its own thread, since the caller's loop is the place for parallel work.
#pragma once

#include <algorithm>
#include <cstdio>
#include <new>

#include "fitting/fitter.hpp"
#include "fitting/likelihood.hpp"
#include "inference/intervals.hpp"
#include "models/properties/moments.hpp"
#include "numerics/per_thread.hpp"
#include "pywb/errors.hpp"

namespace pywb::core::handles {

// As in capi.pxd.
enum Code { bad_argument = -1, bad_data = -2, no_maximum = -3, no_convergence = -4, no_memory = -5 };

// It allocates nothing, so that it can report exhausted memory.
struct Failure {
  int code = 0;
  char message[1024] = "";
};

inline Failure& last_failure() noexcept {
  thread_local Failure failure;
  return failure;
}

inline int error_code() noexcept { return last_failure().code; }
inline const char* error_message() noexcept { return last_failure().message; }

// The result of the work, or `otherwise` once the failure is recorded.
template <class Result, class Work>
Result guarded(Result otherwise, const Work& work) noexcept {
  const auto record = [](Code code, const char* message) {
    last_failure().code = code;
    std::snprintf(last_failure().message, sizeof Failure::message, "%s", message);
  };
  try {
    return work();
  } catch (const std::bad_alloc&) {
    record(no_memory, "there is not enough memory.");
  } catch (const DataError& error) {
    record(bad_data, error.what());
  } catch (const NoMaximumError& error) {
    record(no_maximum, error.what());
  } catch (const ConvergenceError& error) {
    record(no_convergence, error.what());
  } catch (const std::exception& error) {
    record(bad_argument, error.what());
  }
  return otherwise;
}

template <class T>
T* given(T* pointer) {
  if (!pointer) throw std::invalid_argument("a handle or an array is NULL.");
  return pointer;
}

template <class T>
const T& behind(const void* handle) {
  return *static_cast<const T*>(given(handle));
}

template <class Make>
void* made(const Make& make) noexcept {
  return guarded<void*>(nullptr, [&] { return new auto(make()); });
}

inline double evaluate(Function function, double x, const void* model) noexcept {
  return guarded(not_a_number, [&] { return behind<Model>(model)(function, x); });
}

inline double moment_of(double k, const void* model) noexcept {
  return guarded(not_a_number, [&] { return moment(behind<Model>(model), k); });
}

inline void* model_new(const void* like, const double* values) noexcept {
  return made([&] {
    const Model& model = behind<Model>(like);
    const double* const first = given(values);
    return Model(model.shared_family(), Vector(first, first + model.values().size()));
  });
}

inline std::size_t model_size(const void* model) noexcept {
  return guarded<std::size_t>(0, [&] { return behind<Model>(model).values().size(); });
}

inline const double* model_values(const void* model) noexcept {
  return guarded<const double*>(nullptr, [&] { return behind<Model>(model).values().data(); });
}

inline void* data_new(const double* time, const unsigned char* event, const double* count,
                      std::size_t rows) noexcept {
  return made([&] { return LifeData::from_times(given(time), event, rows, {count}); });
}

inline void* data_from_intervals(const double* lower, const double* upper, const double* count,
                                 const double* entry, const double* cutoff, std::size_t rows) noexcept {
  return made(
      [&] { return LifeData::from_intervals(given(lower), given(upper), rows, {count, entry, cutoff}); });
}

inline void* data_with_causes(const void* data, const std::uint64_t* candidates,
                              std::size_t causes) noexcept {
  return made([&] {
    const LifeData& rows = behind<LifeData>(data);
    const std::uint64_t* const first = given(candidates);
    return rows.with_causes({first, first + rows.size()}, causes);
  });
}

inline double loglik_of(const void* model, const void* data) noexcept {
  return guarded(not_a_number, [&] { return loglik(behind<Model>(model), behind<LifeData>(data), 1); });
}

inline double derivatives_of(const void* model, const void* data, double* score,
                             double* information) noexcept {
  return guarded(not_a_number, [&] {
    const Derivatives found = derivatives(behind<Model>(model), behind<LifeData>(data), 1);
    if (score) std::copy(found.score.begin(), found.score.end(), score);
    if (information)
      std::copy(found.information.cells().begin(), found.information.cells().end(), information);
    return found.loglik;
  });
}

// A fit that keeps its notes in words, so that pointers to them stay valid. Its problem has a copy of the
// data, which the caller may free before asking for limits.
struct WordedFit : Fit {
  WordedFit(const Fitter& fitter, const LifeData& data)
      : Fit(fitter(data)),
        sentences(texts_of(notes)),
        problem(life_problem(fitter, std::make_shared<LifeData>(data))) {}
  std::vector<std::string> sentences;
  ProblemPtr problem;
};

inline void* fit_new(const void* fitter, const void* data) noexcept {
  return made([&] { return WordedFit(behind<Fitter>(fitter), behind<LifeData>(data)); });
}

inline int fit_status(const void* fit) noexcept {
  return guarded<int>(bad_argument, [&] { return static_cast<int>(behind<WordedFit>(fit).status); });
}

inline double fit_loglik(const void* fit) noexcept {
  return guarded(not_a_number, [&] { return behind<WordedFit>(fit).loglik; });
}

inline void* fit_model(const void* fit) noexcept {
  return guarded<void*>(nullptr, [&] { return const_cast<Model*>(&behind<WordedFit>(fit).model); });
}

inline const double* fit_se(const void* fit) noexcept {
  return guarded<const double*>(nullptr, [&] { return behind<WordedFit>(fit).se.data(); });
}

inline const char* fit_note(const void* fit, std::size_t index) noexcept {
  return guarded<const char*>(nullptr, [&] {
    const std::vector<std::string>& notes = behind<WordedFit>(fit).sentences;
    return index < notes.size() ? notes[index].c_str() : nullptr;
  });
}

inline std::vector<std::string>& last_limit_notes() {
  return per_thread<std::vector<std::string>, Intervals>();
}

inline int fit_limits(const void* handle, int quantity, double at, double level, int method, int side,
                      double* result) noexcept {
  const bool done = guarded(false, [&] {
    last_limit_notes().clear();
    std::fill_n(given(result), 3, not_a_number);
    const WordedFit& fit = behind<WordedFit>(handle);
    const Quantity all[] = {Quantity::parameter, Quantity::quantile, Quantity::reliability, Quantity::hazard,
                            Quantity::mean};
    if (quantity < 0 || quantity >= int(std::size(all)) || side < 0 || side > int(LimitSide::upper) ||
        method < 0 || method > int(LimitMethod::calibrated) || method == int(LimitMethod::bootstrap))
      throw std::invalid_argument("the quantity, the method or the side is not one of those in capi.pxd.");
    if (all[quantity] == Quantity::parameter &&
        !(at >= 0 && at < double(fit.se.size()) && at == std::floor(at)))
      throw std::invalid_argument("at must be the index of a parameter, below " +
                                  std::to_string(fit.se.size()) + ".");
    const Intervals found = confidence_intervals(
        {fit.problem, fit}, {all[quantity], {at}, LimitMethod(method), deviates_for(level, LimitSide(side))});
    last_limit_notes() = found.notes();
    result[0] = found.value[0], result[1] = found.lower[0], result[2] = found.upper[0];
    return true;
  });
  return done ? 0 : error_code();
}

inline const char* limits_note(std::size_t index) noexcept {
  return index < last_limit_notes().size() ? last_limit_notes()[index].c_str() : nullptr;
}

inline void model_free(void* model) noexcept { delete static_cast<Model*>(model); }
inline void data_free(void* data) noexcept { delete static_cast<LifeData*>(data); }
inline void fit_free(void* fit) noexcept { delete static_cast<WordedFit*>(fit); }

}  // namespace pywb::core::handles
