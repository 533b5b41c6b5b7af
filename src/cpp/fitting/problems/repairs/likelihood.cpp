#include "fitting/problems/repairs/likelihood.hpp"

#include <cmath>

#include "fitting/problems/life/likelihood.hpp"
#include "fitting/single_climb.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// log(1 + x) / x and two derivatives in x, by a series where they would cancel.
std::array<double, 3> log1p_over(double x) {
  constexpr double series_below = 0.01;
  if (x >= series_below) {
    const double value = std::log1p(x) / x, slope = (1 / (1 + x) - value) / x;
    return {value, slope, (-1 / ((1 + x) * (1 + x)) - 2 * slope) / x};
  }
  std::array<double, 3> found{};
  for (int k = 9; k >= 0; --k) {
    found[2] = found[2] * x + 2 * found[1];
    found[1] = found[1] * x + found[0];
    found[0] = found[0] * x + (k % 2 ? -1.0 : 1.0) / (k + 1);
  }
  return found;
}

}  // namespace

RepairLikelihood::RepairLikelihood(const RepairSetting& setting, const Parameterization& parameterization,
                                   bool has_prior)
    : setting_(setting), parameterization_(parameterization), has_prior_(has_prior) {
  coordinates = parameterization.coordinates();
  has_curved_ridges = true;
  for (Vector* column : {&logs_, &slopes_, &bends_, &powers_}) column->resize(2 * setting.log.gaps.size());
}

void RepairLikelihood::find_ages(double q) {
  if (q == known_q_) return;
  known_q_ = q;
  const RepairGaps& log = setting_.log;
  const bool renews_all = setting_.model.repair == Repair::kijima_2;
  for (std::size_t s = 0; s < log.systems(); ++s) {
    double age = 0, slope = 0, bend = 0;
    for (std::size_t j = log.firsts[s]; j < log.firsts[s + 1]; ++j) {
      const double spell = (log.gaps[j].to - log.gaps[j].from) / setting_.unit;
      if (!setting_.has_q()) age = log.gaps[j].from / setting_.unit;
      for (std::size_t end = 0; end < 2; ++end) {
        const double own = logs_[2 * j + end] = age + double(end) * spell, ratio = own > 0 ? slope / own : 0;
        slopes_[2 * j + end] = ratio;
        bends_[2 * j + end] = own > 0 ? bend / own - ratio * ratio : 0;
      }
      if (!setting_.has_q()) continue;
      const double added = q * (renews_all ? age + spell : spell);
      bend = renews_all ? added + q * (2 * slope + bend) : bend + added;
      slope = renews_all ? added + q * slope : slope + added;
      age = renews_all ? added : age + added;
    }
  }
  simd::kernels().log(logs_.data(), logs_.size(), logs_.data());
}

// With n repairs, E the sum of the rises in the powers of the ages, and r = -b log scale, it adds the
// logarithms of the rates, n (u + r) + (b - 1) times the sum of the log ages, and a function of w = r + log
// E.
void RepairLikelihood::add_system(std::size_t system, const Vector& point, Evaluation& evaluation) {
  const double b = std::exp(point[0]);
  const std::size_t size = point.size(), q = setting_.place_of_q();
  Jet exposure, ages;
  double n = 0;
  for (std::size_t at = 2 * setting_.log.firsts[system]; at < 2 * setting_.log.firsts[system + 1]; ++at) {
    if (logs_[at] == -infinity) continue;
    const double power = at % 2 ? powers_[at] : -powers_[at], x = b * logs_[at], slope = b * slopes_[at];
    exposure = {exposure.value + power,
                exposure.u + power * x,
                exposure.q + power * slope,
                exposure.uu + power * x * (1 + x),
                exposure.uq + power * slope * (1 + x),
                exposure.qq + power * (slope * slope + b * bends_[at])};
    const double repairs = at % 2 ? setting_.log.gaps[at / 2].repairs : 0;
    n += repairs;
    ages.value += repairs * logs_[at];
    ages.q += repairs * slopes_[at];
    ages.qq += repairs * bends_[at];
  }
  if (setting_.log.firsts[system] == setting_.log.firsts[system + 1]) return;
  Vector& w = direction_;  // The gradient of r, and then of w.
  w.assign(size, 0);
  w[1] = -b;
  for (std::size_t k = 2; k < q; ++k) w[k] = -b * setting_.model.covariates[k - 2].values[system];
  for (std::size_t k = 1; k < q; ++k) w[0] += w[k] * point[k];
  const double r = w[0], expected = std::exp(r) * exposure.value;

  // The function of w, with its derivatives in w and in v, the logarithm of the frailty's variance.
  double f = -expected, f_w = -expected, f_ww = -expected, f_v = 0, f_vv = 0, f_wv = 0;
  if (setting_.model.has_frailty) {
    const double variance = std::exp(point.back()), x = variance * expected, share = x / (1 + x);
    const auto [ratio, slope, bend] = log1p_over(x);
    f = -expected * ratio - n * std::log1p(x);
    f_w = -expected / (1 + x) - n * share;
    f_ww = f_w / (1 + x);
    f_v = -expected * x * slope - n * share;
    f_vv = -expected * x * (slope + x * bend) - n * share / (1 + x);
    f_wv = (expected - n) * share / (1 + x);
    for (double k = 1; k < n; ++k) {
      const double own = k * variance / (1 + k * variance);
      f += std::log1p(k * variance);
      f_v += own;
      f_vv += own * (1 - own);
    }
  }
  evaluation.value += n * (point[0] + r) + (b - 1) * ages.value + f;
  evaluation.gradient[0] += n + b * ages.value;
  evaluation.information(0, 0) -= b * ages.value;
  for (std::size_t k = 0; k < q; ++k) evaluation.gradient[k] += n * w[k];
  // Every second derivative of r is with u, and equals the first derivative.
  const auto add_bends = [&](Matrix& information, double of_r, double of_exposure) {
    const double u = exposure.u / exposure.value, by_q = exposure.q / exposure.value;
    for (std::size_t k = 0; k < q; ++k) information(k, 0) -= of_r * w[k];
    information(0, 0) -= of_exposure * (exposure.uu / exposure.value - u * u);
    if (!setting_.has_q()) return;
    information(q, 0) -= of_exposure * (exposure.uq / exposure.value - u * by_q);
    information(q, q) -= of_exposure * (exposure.qq / exposure.value - by_q * by_q);
  };
  add_bends(evaluation.information, n + f_w, f_w);
  if (has_prior_) add_bends(total_.information, expected, expected);
  w[0] += exposure.u / exposure.value;
  if (setting_.has_q()) {
    w[q] = exposure.q / exposure.value;
    evaluation.gradient[q] += (b - 1) * ages.q;
    evaluation.information(q, 0) -= b * ages.q;
    evaluation.information(q, q) -= (b - 1) * ages.qq;
  }
  total_.value += expected;
  for (std::size_t i = 0; i < size; ++i) {
    evaluation.gradient[i] += f_w * w[i];
    total_.gradient[i] += expected * w[i];
    for (std::size_t k = 0; k <= i; ++k) {
      evaluation.information(i, k) -= f_ww * w[i] * w[k];
      total_.information(i, k) -= expected * w[i] * w[k];
    }
    if (setting_.model.has_frailty) evaluation.information(size - 1, i) -= f_wv * w[i];
  }
  evaluation.gradient.back() += f_v;
  evaluation.information(size - 1, size - 1) -= f_vv;
}

// Jeffreys's prior for the count, sqrt(L) d(log L), and one that is flat in the log shape. That on q falls to
// 0 at 1, so that the mode lies inside.
void RepairLikelihood::add_priors(const Vector& point, Evaluation& evaluation) const {
  evaluation.value += point[0] + std::log(total_.value) / 2;
  evaluation.gradient[0] += 1;
  for (std::size_t i = 0; i < point.size(); ++i) {
    evaluation.gradient[i] += total_.gradient[i] / total_.value / 2;
    for (std::size_t k = 0; k <= i; ++k)
      evaluation.information(i, k) +=
          (total_.information(i, k) + total_.gradient[i] * total_.gradient[k] / total_.value) / total_.value /
          2;
  }
  if (setting_.has_q()) {
    constexpr double power = 0.5;
    const std::size_t q = setting_.place_of_q();
    const double odds = 1 / std::expm1(-point[q]);
    evaluation.value += point[q] + power * std::log(-std::expm1(point[q]));
    evaluation.gradient[q] += 1 - power * odds;
    evaluation.information(q, q) += power * odds * (1 + odds);
  }
  if (!setting_.model.has_frailty) return;
  Vector slopes(point.size());
  slopes.back() = 1;
  add_logistic_prior(slopes, std::log(setting_.repairs / double(setting_.log.systems())), point, evaluation);
}

void RepairLikelihood::evaluate(const Vector& point, Evaluation& evaluation) {
  check_interrupt();
  const std::size_t size = point.size();
  find_ages(setting_.has_q() ? std::exp(point[setting_.place_of_q()]) : 1);
  const double b = std::exp(point[0]);
  for (std::size_t at = 0; at < logs_.size(); ++at) powers_[at] = b * logs_[at];
  simd::kernels().exp(powers_.data(), powers_.size(), powers_.data());
  for (Evaluation* sums : {&evaluation, &total_}) {
    sums->value = 0;
    sums->gradient.assign(size, 0);
    sums->information.reset(size);
  }
  for (std::size_t s = 0; s < setting_.log.systems(); ++s) add_system(s, point, evaluation);
  if (has_prior_) add_priors(point, evaluation);
  evaluation.value = std::isfinite(evaluation.value)
                         ? evaluation.value - setting_.repairs * std::log(setting_.unit)
                         : -infinity;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t k = 0; k < i; ++k) evaluation.information(k, i) = evaluation.information(i, k);
  }
  measure(parameterization_, point, setting_.repairs, evaluation);
  // These coordinates are logarithms, in which the likelihood levels off towards 0.
  for (std::size_t i = setting_.place_of_q(); i < size; ++i)
    evaluation.metric[i] *= std::min(std::exp(point[i]), 1.0);
}

}  // namespace pywb::core
