// A recorded formula, compiled for the vector interpreter. Immutable, so threads can share it.
//
//   Recording recording;
//   const Expr t = recording.column(), rate = recording.settings(1)[0];
//   const Program survival({exp(-rate * t)}, Program::Output::each_point);
//   survival.map(&rate_value, {times}, count, {out});
#pragma once

#include <initializer_list>

#include "numerics/tape/recording.hpp"

namespace pywb::core {

class Program {
 public:
  enum class Output { each_point, weighted_sum };
  using Columns = std::initializer_list<const double*>;

  // Compiles what the results need from the current Recording.
  Program(const Exprs& results, Output output);

  // Writes each result at each point. A result may overwrite a column.
  void map(const double* settings, Columns columns, std::size_t points,
           std::initializer_list<double*> results) const {
    map_columns(settings, columns.begin(), points, results.begin());
  }
  void map_columns(const double* settings, const double* const* columns, std::size_t points,
                   double* const* results) const;

  // Adds each result's weighted sum over the points to `sums`. Null weights are all 1.
  void sum(const double* settings, Columns columns, const double* weight, std::size_t points,
           double* sums) const {
    sum_columns(settings, columns.begin(), weight, points, sums);
  }
  void sum_columns(const double* settings, const double* const* columns, const double* weight,
                   std::size_t points, double* sums) const;

  // The results of a formula that has no columns.
  std::vector<double> values(const double* settings) const;

  std::size_t size() const { return code_.size(); }

 private:
  friend class Compiler;
  static constexpr std::uint32_t unused = ~std::uint32_t{0};

  struct Place {
    std::uint32_t offset = unused;
    std::uint8_t stride = 0;
  };
  // One call gives all the derivatives that are wanted of it.
  struct Call {
    const SpecialFunction* function;
    const Procedure* procedure;  // Only one of the two.
    int order = 0;
    std::vector<Place> in{};
    std::vector<std::pair<int, std::uint32_t>> out{};  // Which derivative, and its offset.
  };
  // What is the same at every point is computed once, in scalars.
  struct Step {
    Op op;
    std::uint32_t out, in[4];
    double constant;
  };

  double* prepare(const double* settings) const;
  void load(const double* const* columns, std::size_t from, std::size_t points, double* memory) const;
  void run(double* memory, std::size_t points) const;
  static void run_procedure(const Call& call, double* memory, std::size_t points);
  static void run_call(const Call& call, double* memory, std::size_t points);

  std::vector<Step> steps_;
  std::vector<simd::Instruction> code_;
  std::vector<Call> calls_;
  std::vector<Place> columns_, results_;
  std::vector<std::uint32_t> broadcasts_;
  std::vector<double> signs_;
  std::uint32_t weights_ = unused, memory_size_ = 0;
};

}  // namespace pywb::core
