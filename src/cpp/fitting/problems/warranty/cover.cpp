#include "fitting/problems/warranty/cover.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/row_likelihood.hpp"
#include "models/families/families.hpp"
#include "models/families/weibull.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// The rates are integrated between these tails. The upper is further out, since fast units fail first.
constexpr double slow_tail = 1e-9, fast_tail = 1e-14;
constexpr std::size_t rate_nodes = 40;
// Q is smooth in the logarithm of the age. A cubic between knots this far apart follows it to about 1e-5.
constexpr double knot_spacing = 0.06;
// A report later than this tail of the delay is taken never to come.
constexpr double latest_tail = 1e-10;
constexpr double most_cells = 200'000;

// These have no unit of their own in a search, whose unit is that of the life.
void add_restated(Parameters& all, const Family& family, const std::string& prefix) {
  for (const Parameter& own : family.parameters()) {
    const std::string name = prefix + own.name;
    if (own.role == Role::log_location) {
      all.push_back({name, param::real, Role::location, {}, -200, 200});
    } else {
      all.push_back(own.role == Role::scale ? param::scale(name, {}) : param::form(name, 1e-3, 1e3));
    }
  }
}

Parameters further_parameters(bool has_rate, const FamilyPtr& delay) {
  Parameters all;
  if (has_rate) add_restated(all, *lognormal(), "usage_rate.");
  if (delay) add_restated(all, *delay, "delay.");
  return all;
}

Expr recorded(const ClaimFamily& family, const Exprs& p, Expr log_unit, ClaimFormula which, Causes causes) {
  Recording& recording = Recording::current();
  const Expr x = recording.column(), y = recording.column(), w = recording.column();
  const Time age = Time::from(1, x - log_unit), other = Time::from(1, y);
  const Expr* const of_delay = p.data() + family.first_of_delay();
  if (which == ClaimFormula::log_delay)
    return log_probability(*family.delay(), of_delay, Kind::between, other, Time::at(exp(y) - 1));
  if (which == ClaimFormula::reported || which == ClaimFormula::log_reported) {
    const Expr log_share = family.delay()->curves(other, of_delay).lower.log_tail;
    return which == ClaimFormula::reported ? exp(log_share) : log_share;
  }
  Expr log_rate = -y, log_faster = 0;
  if (family.has_rate()) {
    const Curves rate = lognormal()->curves(other, p.data() + family.base()->size());
    log_rate = rate.log_pdf;
    log_faster = rate.upper.log_tail;
  }
  const Curves life = family.curves(age, p.data());
  const Expr log_density = log_density_by(*family.base(), p.data(), age, causes) - log_unit;
  switch (which) {
    case ClaimFormula::failed:
      return exp(life.lower.log_tail);
    case ClaimFormula::failed_at_rate:
      return w * exp(life.lower.log_tail + log_rate + y);
    case ClaimFormula::failed_above:
      return w * exp(life.lower.log_tail + log_faster);
    case ClaimFormula::density_at_rate:
      return w * exp(log_density + log_rate + y);
    case ClaimFormula::log_density:
      return log_density;
    default:
      return log_rate;
  }
}

Vector logs_of(Vector values) {
  for (double& value : values) value = std::log(value);
  return values;
}

// The places themselves, if they are few and whole. Otherwise the edges are closest together where C bends
// most: after the sale, and around the end of the warranty.
Vector edges_for(Vector places, double end) {
  constexpr double share_of_distance = 0.08;
  const double last = *std::max_element(places.begin(), places.end());
  Vector edges{0};
  while (edges.size() < 4 || edges[edges.size() - 2] < last) {
    const double distance = std::min(edges.back(), std::abs(edges.back() - end));
    edges.push_back(edges.back() + std::max(std::floor(share_of_distance * distance), 1.0));
  }
  const auto is_whole = [](double place) { return place == std::floor(place); };
  if (places.size() > edges.size() || !std::all_of(places.begin(), places.end(), is_whole)) return edges;
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return places;
}

// By the cubic through the four nearest of the rising knots.
void add_interpolated(Jets& sums, std::size_t point, const Jets& values, const Vector& knots, double x) {
  const auto above = std::size_t(std::lower_bound(knots.begin(), knots.end(), x) - knots.begin());
  if (knots[above] == x) return sums.add(point, 1, values, above);
  const std::size_t first = std::clamp<std::size_t>(above, 2, knots.size() - 2) - 2;
  for (std::size_t j = first; j < first + 4; ++j) {
    double weight = 1;
    for (std::size_t k = first; k < first + 4; ++k)
      weight *= k == j ? 1 : (x - knots[k]) / (knots[j] - knots[k]);
    sums.add(point, weight, values, j);
  }
}

}  // namespace

ClaimFamily::ClaimFamily(const FamilyPtr& life, bool has_rate, FamilyPtr delay)
    : Extended(life, further_parameters(has_rate, delay)), has_rate_(has_rate), delay_(std::move(delay)) {}

std::shared_ptr<const ClaimFamily> ClaimFamily::of(const FamilyPtr& life, bool has_rate,
                                                   const FamilyPtr& delay) {
  const auto make = [&] { return std::make_shared<const ClaimFamily>(life, has_rate, delay); };
  if (!life->structure().parts.empty() || life->traits().numerical) return make();
  static const LazyTable<std::string, std::shared_ptr<const ClaimFamily>> kept;
  const std::string key = life->name() + std::to_string(life->size()) + (has_rate ? "+" : "-");
  return kept.get(key + (delay ? delay->name() : ""), make);
}

std::optional<Model> ClaimFamily::rate_model(const Vector& values, const WarrantyTerms& terms) const {
  if (!has_rate_) return terms.usage_rate;
  return Model(lognormal(), {values[base()->size()], values[base()->size() + 1]});
}

std::optional<Model> ClaimFamily::delay_model(const Vector& values, const WarrantyTerms& terms) const {
  if (!delay_) return terms.delay;
  return Model(delay_, Vector(values.begin() + std::ptrdiff_t(first_of_delay()), values.end()));
}

Cover::Cover(const Parameterization& parameterization, const Vector& point, const WarrantyTerms& terms,
             double step)
    : family_(static_cast<const ClaimFamily&>(parameterization.family())),
      terms_(terms),
      step_(step),
      variables_(point.size()),
      settings_(parameterization.settings(point)) {
  const Vector values = parameterization.values(point);
  rate_ = family_.rate_model(values, terms);
  delay_ = family_.delay_model(values, terms);
}

Cover::Cover(const Model& fitted, const WarrantyTerms& terms, double step)
    : family_(static_cast<const ClaimFamily&>(fitted.family())),
      terms_(terms),
      step_(step),
      variables_(0),
      settings_(fitted.values()),
      rate_(family_.rate_model(fitted.values(), terms)),
      delay_(family_.delay_model(fitted.values(), terms)) {}

Jets Cover::of_logs(ClaimFormula which, const Vector& x, const Vector& y, const Vector& w,
                    Causes causes) const {
  const Family::Counts key{std::size_t(which), variables_, std::size_t(causes >> 32),
                           std::size_t(causes & 0xffffffff)};
  const Program& program = family_.program(key, [&] {
    Recording recording;
    Exprs variables;
    const Exprs p =
        variables_ ? Parameterization::record(family_, variables) : recording.settings(family_.size());
    const Expr log_unit = variables_ ? recording.settings(2)[1] : Expr(0);
    return Program(derivatives_of(recorded(family_, p, log_unit, which, causes), variables),
                   Program::Output::each_point);
  });
  const Vector& used = x.empty() ? y : x;
  const auto or_any = [&](const Vector& column) { return column.empty() ? used.data() : column.data(); };
  return Jets(program, settings_.data(), {or_any(x), or_any(y), or_any(w)}, variables_, used.size());
}

Jets Cover::formula(ClaimFormula which, const Vector& x, const Vector& y, Causes causes) const {
  return of_logs(which, logs_of(x), logs_of(y), {}, causes);
}

// The integral over the logarithm of the rate, up to the rate that reaches the limit at each age. That end
// does not depend on the parameters, so the derivatives are those of the integrand.
Jets Cover::over_rates(ClaimFormula which, const Vector& log_ages, Causes causes) const {
  const GaussRule& rule = GaussRule::legendre(rate_nodes);
  const double slowest = std::log((*rate_)(Function::ppf, slow_tail)),
               fastest = std::log((*rate_)(Function::isf, fast_tail)), limit = std::log(terms_.usage_limit);
  const std::size_t size = log_ages.size();
  Vector x(size * rate_nodes), y(x.size()), w(x.size());
  for (std::size_t i = 0; i < size; ++i) {
    const double top = std::min(fastest, limit - log_ages[i]), width = std::max(top - slowest, 0.0);
    for (std::size_t q = 0, at = i; q < rate_nodes; ++q, at += size) {
      y[at] = top - width * rule.node[q];
      x[at] = y[at] + log_ages[i];
      w[at] = width * rule.weight[q];
    }
  }
  const bool is_density = which == ClaimFormula::density_at_rate;
  if (is_density || !family_.has_rate()) {
    Vector rates(y.size()), density(y.size());
    simd::kernels().exp(y.data(), y.size(), rates.data());
    if (is_density) simd::kernels().multiply(w.data(), rates.data(), w.size(), w.data());
    if (!family_.has_rate()) {
      rate_->evaluate(Function::pdf, rates.data(), rates.size(), density.data(), 1);
      for (std::size_t at = 0; at < w.size(); ++at) w[at] *= rates[at] * density[at];
    }
  }
  return of_logs(which, x, y, w, causes).folded(rate_nodes);
}

Jets Cover::failed_at_rates(const Vector& log_ages) const {
  Jets found = over_rates(ClaimFormula::failed_at_rate, log_ages, 0);
  if (terms_.usage_limit == infinity) return found;
  const std::size_t size = log_ages.size();
  Vector x(size, std::log(terms_.usage_limit)), y(size), rates(size), w(size, 1);
  for (std::size_t i = 0; i < size; ++i) rates[i] = std::exp(y[i] = x[i] - log_ages[i]);
  if (!family_.has_rate()) rate_->evaluate(Function::sf, rates.data(), size, w.data(), 1);
  const Jets at_limit = of_logs(ClaimFormula::failed_above, x, y, w);
  for (std::size_t i = 0; i < size; ++i) found.add(i, 1, at_limit, i);
  return found;
}

Jets Cover::failed(const Vector& ages) const {
  Vector logs;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < ages.size(); ++i) {
    if (!(ages[i] > 0)) continue;
    places.push_back(i);
    logs.push_back(std::log(std::min(ages[i], terms_.warranty)));
  }
  Jets found(variables_, ages.size());
  if (logs.empty()) return found;
  if (!rate_) {
    const Jets own = of_logs(ClaimFormula::failed, logs, {}, {});
    for (std::size_t k = 0; k < logs.size(); ++k) found.add(places[k], 1, own, k);
    return found;
  }
  const auto [least, most] = std::minmax_element(logs.begin(), logs.end());
  Vector knots;
  for (double k = std::floor(*least / knot_spacing) - 1; k <= std::floor(*most / knot_spacing) + 2; ++k)
    knots.push_back(k * knot_spacing);
  const Jets own = failed_at_rates(knots);
  for (std::size_t k = 0; k < logs.size(); ++k) add_interpolated(found, places[k], own, knots, logs[k]);
  return found;
}

Jets Cover::density(const Vector& ages, Causes causes) const {
  return over_rates(ClaimFormula::density_at_rate, logs_of(ages), causes);
}

// Each cell's part of Q. That of some causes is their share of the density at its middle.
Jets Cover::cell_chances(std::size_t cells, Causes causes) const {
  Vector ages(cells + 1);
  for (std::size_t k = 0; k <= cells; ++k) ages[k] = double(k) * step_;
  const Jets whole = failed(ages);
  Jets found(variables_, cells);
  for (std::size_t c = 0; c < found.columns(); ++c) {
    for (std::size_t k = 0; k < cells; ++k) found.column(c)[k] = whole.column(c)[k + 1] - whole.column(c)[k];
  }
  if (!causes) return found;
  ages.pop_back();
  for (double& age : ages) age += step_ / 2;
  const auto log_density = [&](Causes of) {
    Jets logs = rate_ ? density(ages, of) : formula(ClaimFormula::log_density, ages, {}, of);
    if (rate_) logs.take_log();
    return logs;
  };
  const Jets own = log_density(causes), all = log_density(0);
  for (std::size_t k = 0; k < cells; ++k)
    found.column(0)[k] *= all.value(k) > -infinity ? std::exp(own.value(k) - all.value(k)) : 0;
  return found;
}

// G at the middle of each cell, from the longest delay to the shortest.
Jets Cover::delay_chances(std::size_t cells) const {
  Vector delays(cells);
  for (std::size_t k = 0; k < cells; ++k) delays[k] = (double(cells - k) - 0.5) * step_;
  if (family_.delay()) return formula(ClaimFormula::reported, {}, delays);
  Jets found(variables_, cells);
  std::fill_n(found.column(0), cells, 1);
  if (delay_) delay_->evaluate(Function::cdf, delays.data(), cells, found.column(0), 1);
  return found;
}

Jets Cover::reported(const std::vector<Span>& spans, Causes causes) const {
  const double covered = std::ceil(terms_.warranty / step_),
               longest = delay_ ? std::ceil((*delay_)(Function::isf, latest_tail) / step_) : 0;
  std::vector<std::array<std::size_t, 3>> in_cells;
  std::size_t cells = 0, delays = 0;
  for (const Span& span : spans) {
    const double to = std::min(std::round(std::min(span.to, span.now) / step_), covered),
                 now = std::min(std::round(span.now / step_), to + longest);
    if (now > most_cells)
      throw std::invalid_argument("the claims cannot be followed to the age " + rounded_text(span.now) +
                                  ". The limit for these data is " + rounded_text(most_cells * step_) + ".");
    in_cells.push_back(
        {std::size_t(std::min(std::round(span.from / step_), to)), std::size_t(to), std::size_t(now)});
    cells = std::max(cells, in_cells.back()[1]);
    delays = std::max(delays, in_cells.back()[2]);
  }
  const Jets failures = cell_chances(cells, causes), reports = delay_chances(delays);

  // The two factors have no parameter in common, so each derivative is one product of their columns.
  std::vector<std::pair<std::size_t, std::size_t>> factors{{0, 0}};
  const std::size_t split = family_.first_of_delay();
  for (std::size_t i = 0; i < variables_; ++i)
    factors.emplace_back(i < split ? 1 + i : 0, i < split ? 0 : 1 + i);
  for (std::size_t i = 0; i < variables_; ++i) {
    for (std::size_t k = 0; k <= i; ++k) {
      const std::size_t c = factors.size();
      factors.emplace_back(i < split ? c : k < split ? 1 + k : 0, i < split ? 0 : k < split ? 1 + i : c);
    }
  }
  Jets found(variables_, spans.size());
  for (std::size_t c = 0; c < factors.size(); ++c) {
    for (std::size_t s = 0; s < spans.size(); ++s) {
      const auto [from, to, now] = in_cells[s];
      const double* const late = reports.column(factors[c].second) + (delays - now + from);
      simd::kernels().cross_products(failures.column(factors[c].first) + from, &late, 1, to - from,
                                     found.column(c) + s);
    }
  }
  return found;
}

// It is summed at some edges of the cells, and interpolated between them.
Jets Cover::claimed(const Vector& ages, Causes causes) const {
  if (!delay_ && !causes) return failed(ages);
  Vector cells;
  for (double age : ages) cells.push_back(std::max(age, 0.0) / step_);
  Jets found(variables_, ages.size());
  if (ages.empty()) return found;
  const Vector edges = edges_for(cells, terms_.warranty / step_);
  std::vector<Span> spans;
  for (double edge : edges) spans.push_back({0, edge * step_, edge * step_});
  const Jets at_edges = reported(spans, causes);
  for (std::size_t i = 0; i < ages.size(); ++i) add_interpolated(found, i, at_edges, edges, cells[i]);
  return found;
}

}  // namespace pywb::core
