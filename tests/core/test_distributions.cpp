#include "check.hpp"
#include "samples.hpp"

using pywb::compose;
using pywb::distribution;

TEST(the_weibull_has_its_closed_forms) {
  const pywb::Distribution d = weibull(2, 10);
  const double pi = std::acos(-1.0);
  for (double t : {1e-100, 0.3, 10.0, 250.0}) {
    const double z = t * t / 100;
    CHECK_CLOSE(d.sf(t), std::exp(-z), 1e-12);
    CHECK_CLOSE(d.cdf(t), -std::expm1(-z), 1e-12);
    CHECK_CLOSE(d.logpdf(t), std::log(t / 50) - z, 1e-12);
    CHECK_CLOSE(d.hazard(t), t / 50, 1e-12);
    CHECK_CLOSE(d.cumhazard(t), z, 1e-12);
  }
  CHECK_CLOSE(d.median(), 10 * std::sqrt(std::log(2.0)), 1e-14);
  CHECK_CLOSE(d.mean(), 5 * std::sqrt(pi), 1e-13);
  CHECK_CLOSE(d.var(), 100 - 25 * pi, 1e-12);
  CHECK_CLOSE(d.std(), std::sqrt(100 - 25 * pi), 1e-12);
  CHECK(std::isnan(d.sf(std::nan(""))) && std::isnan(d.ppf(2)) && d.support().first == 0);
}

TEST(the_exponential_has_its_properties) {
  const pywb::Distribution d = distribution("Exponential", {{"scale", 4}});
  CHECK_CLOSE(d.skewness(), 2, 1e-11);
  CHECK_CLOSE(d.kurtosis(), 9, 1e-11);
  CHECK_CLOSE(d.mean_residual_life(7), 4, 1e-11);
  CHECK_CLOSE(d.mgf(0.1), 1 / 0.6, 1e-11);
  CHECK_CLOSE(d.entropy(), 1 + std::log(4.0), 1e-11);
  CHECK_CLOSE(d.partial_moment(1, 4), 4 - 8 / std::exp(1.0), 1e-11);
}

TEST(the_poly_weibull_has_its_mean) {
  const pywb::Distribution d = distribution("PolyWeibull", {{"shape", {1, 2}}, {"scale", {2, 1}}});
  CHECK_CLOSE(d.mean(), std::sqrt(std::acos(-1.0)) / 2 * std::exp(1.0 / 16) * std::erfc(0.25), 1e-11);
  CHECK_CLOSE(d.isf(std::exp(-5.0)), 2, 1e-13);
  CHECK(d.value("scale[0]") == 2 && d.names().back() == "scale[1]" && d.family() == "PolyWeibull");
  CHECK_CLOSE(d.with_values({1, 1, 2, 2}).mean(), 1, 1e-12);
}

TEST(each_composition_has_its_definition) {
  const pywb::Distribution a = weibull(2, 10), b = weibull(0.7, 30);
  const double s = a.sf(8), g = 1 - s, r = b.sf(8);
  const std::pair<pywb::Distribution, double> cases[] = {
      {compose("Series", {a, b}), s * r},
      {compose("Parallel", {a, b}), 1 - g * (1 - r)},
      {compose("KOutOfN", {a, a, a}, {{"k", 2}}), s * s * (3 - 2 * s)},
      {compose("Mixture", {a, b}, {{"weights", {0.25, 0.75}}}), s / 4 + 0.75 * r},
      {compose("Exponentiated", {a}, {{"power", 3}}), 1 - g * g * g},
      {compose("ProportionalHazards", {a}, {{"ratio", 2}}), s * s},
      {compose("MarshallOlkin", {a}, {{"tilt", 3}}), 3 * s / (g + 3 * s)},
      {compose("BetaGenerated", {a}, {{"a", 2}, {"b", 2}}), s * s * (3 - 2 * s)},
      {compose("Kumaraswamy", {a}, {{"a", 2}, {"b", 3}}), std::pow(1 - g * g, 3)},
      {compose("Transmuted", {a}, {{"lam", 0.5}}), 1 - 1.5 * g + g * g / 2},
      {compose("Odd", {a}, {{"power", 2}}), s * s / (s * s + g * g)},
      {compose("Truncated", {a}, {{"lower", 2}, {"upper", 9}}), (s - a.sf(9)) / (a.sf(2) - a.sf(9))},
      {compose("Shifted", {a}, {{"loc", 3}}), a.sf(5)},
      {distribution("Weibull", {{"shape", 2}, {"scale", 10}, {"loc", 3}}), a.sf(5)},
      {compose("Scaled", {a}, {{"factor", 2}}), a.sf(4)},
      {compose("ZeroInflated", {a}, {{"fraction", 0.1}}), 0.9 * s},
      {compose("LimitedFailure", {a}, {{"fraction", 0.1}}), 1 - g / 10},
  };
  for (const auto& [d, want] : cases) {
    check_close(d.sf(8), want, 1e-12, d.family());
    check_close(d.isf(want), 8, 1e-10, d.family() + "'s quantile");
  }
}

TEST(a_sample_follows_its_distribution) {
  const pywb::Distribution d = weibull(0.8, 5);
  const std::vector<double> draws = d.rvs(20000, 3);
  double below = 0;
  for (double draw : draws) below += draw < 5;
  CHECK_CLOSE(below / 20000, 1 - std::exp(-1.0), 0.02);
  CHECK(draws == d.rvs(20000, 3) && draws != d.rvs(20000, 4));
}

TEST(bad_arguments_are_named) {
  using Bad = std::invalid_argument;
  check_throws<Bad>("no family Wiebull", [] { distribution("Wiebull", {}); });
  check_throws<Bad>("needs scale", [] { distribution("Weibull", {{"shape", 2}}); });
  check_throws<Bad>("It has shape, scale", [] { distribution("Weibull", {{"shape", 2}, {"size", 1}}); });
  check_throws<Bad>("twice", [] { distribution("Exponential", {{"scale", 2}, {"scale", 1}}); });
  check_throws<Bad>("shape is -1", [] { weibull(-1, 2); });
  check_throws<Bad>("needs scale[1]", [] { distribution("PolyWeibull", {{"shape", {1, 2}}, {"scale", 3}}); });
  check_throws<Bad>("one base", [] { compose("Odd", {}, {{"power", 2}}); });
  check_throws<Bad>("no composition", [] { compose("Weibull", {weibull(1, 1)}); });
  check_throws<Bad>("from 1 to 1", [] { compose("KOutOfN", {weibull(1, 1)}, {{"k", 2}}); });
  check_throws<Bad>("takes 2 values", [] { weibull(1, 1).with_values({1}); });
}
