// Reads the bytes of a fuzzer's input as choices, numbers and data.
#pragma once

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <pywb/pywb.hpp>

using Numbers = std::vector<double>;
constexpr double infinity = std::numeric_limits<double>::infinity();

// Data stay this small so that a slow input is a fault, and not merely a large problem.
constexpr std::size_t most_rows = 24;

class Reader {
 public:
  Reader(const std::uint8_t* bytes, std::size_t size) : next_(bytes), end_(bytes + size) {}

  std::size_t below(std::size_t count) { return (next_ < end_ ? *next_++ : 0) % count; }

  bool has_sum = false, has_slow_limits = false;

  // Raw bits are nearly all huge or tiny, so most numbers are drawn from ordinary ranges.
  double number() {
    const std::size_t form = below(8);
    if (form < 2) return double(1 + below(256)) / 16;
    if (form == 2) return double(1 + below(255)) / 256;
    if (form == 3) return std::exp2(double(below(256)) / 4 - 32);
    if (form == 4) return std::pow(10, 2.45 * double(below(256)) - 318);
    if (form == 5) return double(below(17)) - 8;
    constexpr double edges[] = {0,         1,        -1, infinity, -infinity, 5e-324, 1.7976931348623157e308,
                                1 + 3e-16, 1 - 1e-16};
    if (form == 6) return edges[below(std::size(edges))];
    std::uint64_t raw = 0;
    for (int shift = 0; shift < 64; shift += 8) raw |= std::uint64_t{below(256)} << shift;
    double value;
    std::memcpy(&value, &raw, sizeof value);
    return value;
  }

 private:
  const std::uint8_t *next_, *end_;
};

inline void trace(const std::string& what, const Numbers& values = {}) {
  static const bool wanted = std::getenv("PYWB_FUZZ_TRACE");
  if (!wanted) return;
  std::fprintf(stderr, "%s", what.c_str());
  for (double value : values) std::fprintf(stderr, " %.17g", value);
  std::fprintf(stderr, "\n");
}

// Some requests are so slow that they would take the time of all the others, so they have a run of their own.
inline bool is_slow_run() { return std::getenv("PYWB_FUZZ_SLOW"); }

inline void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

inline pywb::LifeData read_data(Reader& in) {
  const std::size_t rows = 1 + in.below(most_rows), extras = in.below(16);
  Numbers lower, upper;
  pywb::Columns columns;
  for (std::size_t i = 0; i < rows; ++i) {
    const std::size_t form = in.below(8);
    const double t = in.number();
    lower.push_back(form == 5 ? -infinity : t);
    upper.push_back(form == 6 ? infinity : form == 7 ? t + in.number() : t);
    if (extras & 1) columns.count.push_back(in.below(4) ? 1 : std::floor(in.number()));
    if (extras & 2) columns.entry.push_back(in.below(4) ? -infinity : in.number());
    if (extras & 4) columns.cutoff.push_back(in.below(4) ? infinity : in.number());
    constexpr const char* labels[] = {"a", "b", "c", "a+b", ""};
    if (extras & 8) columns.mode.push_back(labels[in.below(std::size(labels))]);
  }
  trace("lower", lower), trace("upper", upper), trace("count", columns.count);
  trace("entry", columns.entry), trace("cutoff", columns.cutoff);
  for (const std::string& label : columns.mode) trace("mode " + label);
  return pywb::LifeData::from_intervals(lower, upper, columns);
}

// One of three settings for each row.
inline Numbers read_stress(Reader& in, std::size_t rows) {
  const double settings[] = {in.number(), in.number(), in.number()};
  Numbers stress;
  for (std::size_t i = 0; i < rows; ++i) stress.push_back(settings[(i + in.below(3)) % 3]);
  trace("stress", stress);
  return stress;
}

// One of so many labels for each row.
inline std::vector<std::string> read_labels(Reader& in, std::size_t rows, std::size_t count = 3) {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < rows; ++i) labels.push_back(std::to_string((i + in.below(count)) % count));
  return labels;
}
