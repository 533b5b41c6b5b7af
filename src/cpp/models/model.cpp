#include "models/model.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/discrete/counts.hpp"
#include "models/edges.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// Points are done in chunks that stay in the cache, and a thread is worth starting for this many chunks.
constexpr std::size_t chunk_points = 2048, chunks_per_thread = 16;

template <class Work>
void in_chunks(std::size_t n, int workers, const Work& work) {
  if (n <= chunk_points) return work(0, n);
  parallel_for((n + chunk_points - 1) / chunk_points, workers, chunks_per_thread, [&](std::size_t chunk) {
    work(chunk * chunk_points, std::min(chunk_points, n - chunk * chunk_points));
  });
}

Expr formula(Function function, const Family& family, const Curves& curves) {
  const Expr log_sf = curves.upper.log_tail;
  // Where S is 0 because H overflows, log h may be infinite too, and their sum NaN.
  const Expr log_pdf =
      family.traits().discrete
          ? curves.log_pdf
          : select_less(log_sf, -largest, -infinity,
                        select_less(curves.lower.log_tail, -largest, -infinity, curves.log_pdf));
  switch (function) {
    case Function::pdf:
      return exp(log_pdf);
    case Function::logpdf:
      return log_pdf;
    case Function::cdf:
      return -expm1(log_sf);
    case Function::logcdf:
      return curves.lower.log_tail;
    case Function::sf:
      return exp(log_sf);
    case Function::logsf:
      return log_sf;
    case Function::hazard:
      return exp(curves.upper.log_rate);
    default:
      return -log_sf;
  }
}

}  // namespace

Model::Model(FamilyPtr family, Vector values) : family_(std::move(family)), values_(std::move(values)) {
  if (values_.size() != family_->size()) {
    throw std::invalid_argument(family_->name() + " takes " + std::to_string(family_->size()) +
                                " values, not " + std::to_string(values_.size()) + ".");
  }
  for (std::size_t i = 0; i < values_.size(); ++i)
    family_->parameters()[i].check(family_->name(), values_[i]);
  family_->check(values_.data());
  support_ = family_->support(values_.data());
}

Model Model::base_of(const Affine& affine) const { return Model(affine.base, affine.values); }

void Model::curve(Function function, const double* t, std::size_t n, double* out) const {
  const Program& program = family_->program(static_cast<Slot>(function), [&] {
    Recording recording;
    const Time time = Time::at(recording.column());
    return Program(
        {formula(function, *family_, family_->curves(time, recording.settings(values_.size()).data()))},
        Program::Output::each_point);
  });
  if (family_->traits().discrete) {
    std::transform(t, t + n, out, [](double k) { return std::floor(k); });
    program.map(values_.data(), {out}, n, {out});
    return settle_counts(*this, function, t, n, out);
  }
  program.map(values_.data(), {t}, n, {out});
  Edges edges(*this, function);
  const std::size_t inside = simd::kernels().run_between(t, n, support_.lower, support_.upper);
  for (std::size_t i = inside; i < n; ++i) {
    if (!(t[i] > support_.lower && t[i] < support_.upper)) out[i] = edges.at(t[i]);
  }
}

void Model::quantiles(Function function, const double* p, std::size_t n, double* out) const {
  const simd::Kernels& vector = simd::kernels();
  Vector level(n);
  if (function == Function::ppf) {
    std::transform(p, p + n, level.begin(), std::negate<>());
    vector.log1p(level.data(), n, level.data());
  } else {
    vector.log(p, n, level.data());
  }
  std::transform(level.begin(), level.end(), level.begin(), std::negate<>());
  vector.log(level.data(), n, level.data());
  ages(level.data(), n, out);
  if (family_->traits().discrete) settle_quantiles(*this, function, p, n, out);
}

void Model::evaluate(Function function, const double* in, std::size_t n, double* out, int workers) const {
  const auto part =
      function == Function::ppf || function == Function::isf ? &Model::quantiles : &Model::curve;
  in_chunks(n, workers, [&](std::size_t from, std::size_t count) {
    (this->*part)(function, in + from, count, out + from);
  });
}

double Model::operator()(Function function, double in) const {
  double out = 0;
  evaluate(function, &in, 1, &out);
  return out;
}

void Model::sample(double* draws, std::size_t n, int workers) const {
  in_chunks(n, workers, [&](std::size_t from, std::size_t count) {
    Vector level(count);
    simd::kernels().log(draws + from, count, level.data());
    ages(level.data(), count, draws + from);
    for (std::size_t i = from; i < from + count && family_->traits().discrete; ++i)
      draws[i] = count_at(*this, draws[i]);
  });
}

void Model::probe(const double* reference, const double* offset, std::size_t n, Probe* out) const {
  const Program& program = family_->program(Slot::probe, [&] {
    Recording recording;
    const Expr first = recording.column(), second = recording.column();
    const Curves c = family_->curves(Time::from(first, second), recording.settings(values_.size()).data());
    return Program({formula(Function::logpdf, *family_, c), c.upper.log_rate, c.upper.log_tail,
                    c.lower.log_tail, c.upper.log_cumulative},
                   Program::Output::each_point);
  });
  Vector columns(5 * n);
  double* const c = columns.data();
  program.map(values_.data(), {reference, offset}, n, {c, c + n, c + 2 * n, c + 3 * n, c + 4 * n});
  for (std::size_t i = 0; i < n; ++i) out[i] = {c[i], c[n + i], c[2 * n + i], c[3 * n + i], c[4 * n + i]};
}

Probe Model::probe(double reference, double offset) const {
  Probe out{};
  probe(&reference, &offset, 1, &out);
  return out;
}

}  // namespace pywb::core
