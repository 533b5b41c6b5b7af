// The coordinates are:
//
//   the mean of the log scales, weighted by the parts' shares
//   the logarithms of the gaps between successive log scales, which keep the parts in order
//   the log shapes
//   the logarithms of the ratios of the shares to the last
//
// Log scales are measured from that of the fit of one Weibull, in units of the reciprocal of its shape.
#include "fitting/problems/life/mixture_space.hpp"

#include <algorithm>

#include "data/log_times.hpp"
#include "fitting/mode_prior.hpp"
#include "fitting/mode_rule.hpp"
#include "fitting/problems/life/fit.hpp"
#include "fitting/problems/life/sample.hpp"
#include "models/families/weibull.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// The prior's standard deviations. A part is narrower than the whole, so its shape tends to be the greater.
constexpr double log_scale_spread = 2.5, part_shape_spread = 1, part_shape_shift = 0.4;

// What all the numbers of parts share.
struct Rows {
  Rows(const LifeData& data, double max_shape, const Priors* given)
      : Rows(data, one_weibull(data, max_shape, !given), max_shape, given) {}

  Rows(const LifeData& data, const ShapeAndScale& one, double max_shape, const Priors* given)
      : failures(data.failures()),
        shape(one.shape),
        scale(one.scale),
        priors(given ? *given : Priors()),
        shapes(priors.find("shape"), std::log(shape) + part_shape_shift, part_shape_spread, max_shape) {
    const Sample sample(*weibull(), data, scale, {});
    add(sample.coarse().seen);
    add(sample.coarse().windows);
  }

  void add(const Observations& rows) {
    for (Kind kind : Observations::kinds) {
      const Observations::List& list = rows[kind];
      TermList& terms = kind == Kind::exact ? exact : kind == Kind::after ? survivors : intervals;
      for (std::size_t i = 0; i < list.size(); ++i) {
        terms.x.push_back(list.log_t[i]);
        terms.gap.push_back(kind == Kind::between ? std::log1p((list.t[i] - list.from[i]) / list.from[i])
                                                  : infinity);
        terms.weight.push_back(list.weight_at(i));
      }
    }
  }

  double failures;
  double shape, scale;  // Of the fit of one Weibull.
  Priors priors;
  ShapePrior shapes;
  TermList exact, survivors, intervals;  // A short copy of the rows, in units of that scale.
};

struct Part {
  double place, log_shape, log_share;
};

class MixtureSpace : public ModeSpace {
 public:
  MixtureSpace(std::shared_ptr<const Rows> rows, std::size_t parts)
      : rows_(std::move(rows)), parts_(parts), family_(weibull_mixture(parts)) {}

  FamilyPtr family() const override { return family_; }
  Vector widths() const override { return Vector(3 * parts_ - 1, 1 / std::sqrt(rows_->failures + 1)); }

  Vector log_posterior(const Points& points) const override {
    const std::size_t count = points.size();
    Vector sums(count, log_orders(parts_) + log_uniform_shares(parts_));
    Points shapes(parts_, count), places(parts_, count), levels(parts_, count), shares(parts_, count);
    for (std::size_t k = 0; k < count; ++k) {
      Part parts[max_modes];
      decode(points.column(0) + k, count, parts);
      for (std::size_t j = 0; j < parts_; ++j) {
        sums[k] += parts[j].log_share + (j > 0 ? points.column(j)[k] : 0);
        shapes.column(j)[k] = parts[j].log_shape;
        places.column(j)[k] = parts[j].place;
        shares.column(j)[k] = parts[j].log_share;
      }
    }
    rows_->shapes.add_to(shapes, sums);
    add_place_priors(points, places, sums);
    simd::kernels().exp(shapes.column(0), parts_ * count, shapes.column(0));
    simd::kernels().exp(shares.column(0), parts_ * count, shares.column(0));
    for (std::size_t k = 0; k < parts_ * count; ++k)
      levels.column(0)[k] = -shapes.column(0)[k] * places.column(0)[k] / rows_->shape;
    const auto add = [&](simd::Term term, const TermList& list) {
      simd::kernels().mixture_values({term, list.x.data(), list.gap.data(), list.weight.data(), list.size()},
                                     {shapes.column(0), levels.column(0), parts_}, shares.column(0), count,
                                     sums.data());
    };
    add(simd::Term::failure, rows_->exact);
    add(simd::Term::survival, rows_->survivors);
    add(simd::Term::window, rows_->intervals);
    for (double& sum : sums) sum = std::isfinite(sum) ? sum : -infinity;
    return sums;
  }

  Vector values(const Vector& point) const override {
    Part parts[max_modes];
    decode(point.data(), 1, parts);
    Vector found(3 * parts_);
    for (std::size_t j = 0; j < parts_; ++j) {
      found[2 * j] = std::exp(parts[j].log_shape);
      found[2 * j + 1] =
          std::clamp(times_exp(rows_->scale, parts[j].place / rows_->shape), smallest_normal, largest);
      found[2 * parts_ + j] = std::max(std::exp(parts[j].log_share), smallest_normal);
    }
    family_->sort(found.data());
    return found;
  }

  Vector point(const Vector& values) const override {
    std::vector<Part> parts;
    for (std::size_t j = 0; j < parts_; ++j) {
      parts.push_back({rows_->shape * log_ratio(values[2 * j + 1], rows_->scale), std::log(values[2 * j]),
                       std::log(values[2 * parts_ + j])});
    }
    return encode(parts);
  }

  std::vector<PriorInUse> priors() const override {
    const Priors& given = rows_->priors;
    std::vector<PriorInUse> all{rows_->shapes.in_use()};
    if (const Model* const scale = given.find("scale")) {
      all.push_back(described("scale", *scale));
    } else if (given.of_life) {
      all.push_back(described(given.of_life->name(), given.of_life->distribution));
    } else {
      all.push_back(described("scale", "lognormal", true, [&](double z) {
        return times_exp(rows_->scale, z * log_scale_spread / rows_->shape);
      }));
    }
    all.push_back({"weights", "uniform over weights that sum to 1", true});
    return all;
  }

  std::vector<Vector> starts(const Vector& fewer) const override {
    if (parts_ == 1) return {encode({{0, std::log(rows_->shape), 0}})};
    std::vector<Part> old(parts_ - 1);
    MixtureSpace(rows_, parts_ - 1).decode(fewer.data(), 1, old.data());
    std::vector<Vector> all;
    // Each part is split in two, evenly or with a weak part that comes early.
    for (std::size_t j = 0; j < old.size(); ++j) {
      const double width = rows_->shape / std::exp(old[j].log_shape);
      std::vector<Part> even = old, early = old;
      even[j] = {old[j].place - width / 2, old[j].log_shape + 0.2, old[j].log_share - ln2};
      even.push_back({old[j].place + width / 2, even[j].log_shape, even[j].log_share});
      early.push_back({old[j].place - 2 * width, old[j].log_shape, old[j].log_share - 3});
      all.push_back(encode(even));
      if (j == 0) all.push_back(encode(early));
    }
    return all;
  }

 private:
  void add_place_priors(const Points& points, const Points& places, Vector& sums) const {
    const double parts = double(parts_), log_width = std::log(log_scale_spread * std::sqrt(2 * pi));
    if (const Model* const prior = rows_->priors.find("scale")) {
      Vector logs(sums.size());
      for (std::size_t j = 0; j < parts_; ++j) {
        for (std::size_t k = 0; k < sums.size(); ++k)
          logs[k] = std::log(rows_->scale) + places.column(j)[k] / rows_->shape;
        add_density_of_logs(*prior, logs.data(), logs.size(), sums.data());
      }
      for (double& sum : sums) sum -= parts * std::log(rows_->shape);
      return;
    }
    const std::optional<LifePrior>& of_life = rows_->priors.of_life;
    for (std::size_t k = 0; k < sums.size(); ++k) {
      // A prior on a B-life says where the parts lie together, and leaves the default only their differences.
      double mean = 0, squares = 0;
      for (std::size_t j = 0; j < parts_ && of_life; ++j) mean += places.column(j)[k] / parts;
      for (std::size_t j = 0; j < parts_; ++j)
        squares += std::pow((places.column(j)[k] - mean) / log_scale_spread, 2);
      sums[k] -= squares / 2 + parts * log_width;
      constexpr double hopeless = -1e3;
      if (!of_life) continue;
      const double life =
          sums[k] > hopeless ? Model(family_, values(points[k]))(Function::ppf, of_life->share) : 0;
      sums[k] += of_life->distribution(Function::logpdf, life) + std::log(life / std::sqrt(parts));
    }
  }

  // The point's coordinates are `stride` apart.
  void decode(const double* point, std::size_t stride, Part* parts) const {
    double log_shares[max_modes], shares[max_modes], above_first = 0, mean = 0;
    log_shares_from(point + 2 * parts_ * stride, stride, parts_, log_shares, shares);
    for (std::size_t j = 0; j < parts_; ++j) {
      if (j > 0) above_first += std::exp(point[j * stride]);
      parts[j] = {above_first, point[(parts_ + j) * stride], log_shares[j]};
      mean += shares[j] * above_first;
    }
    for (std::size_t j = 0; j < parts_; ++j) parts[j].place += point[0] - mean;
  }

  // The shares need not sum to 1. Shapes beyond the user's limit are brought inside it.
  Vector encode(std::vector<Part> parts) const {
    constexpr double least_gap = 0.01;
    std::sort(parts.begin(), parts.end(), [](const Part& a, const Part& b) { return a.place < b.place; });
    double log_total = -infinity;
    for (const Part& part : parts) log_total = log_add(log_total, part.log_share);
    Vector point(3 * parts_ - 1);
    for (std::size_t j = 0; j < parts_; ++j) {
      point[0] += std::exp(parts[j].log_share - log_total) * parts[j].place;
      if (j > 0) point[j] = std::log(std::max(parts[j].place - parts[j - 1].place, least_gap));
      point[parts_ + j] = std::min(parts[j].log_shape, rows_->shapes.log_greatest() - least_gap);
      if (j + 1 < parts_) point[2 * parts_ + j] = parts[j].log_share - parts.back().log_share;
    }
    return point;
  }

  std::shared_ptr<const Rows> rows_;
  std::size_t parts_;
  FamilyPtr family_;
};

}  // namespace

ModeSpaces mixture_spaces(const LifeData& data, double max_shape, const Priors* priors) {
  if (priors) require_for_all_modes(*priors);
  const auto rows = std::make_shared<const Rows>(data, max_shape, priors);
  return [rows](std::size_t parts) { return std::make_shared<MixtureSpace>(rows, parts); };
}

}  // namespace pywb::core
