// Systems of independent parts, which work while all, any, or at least k of them do.
#include <algorithm>
#include <stdexcept>

#include "models/compositions/assembly.hpp"
#include "models/families/weibull.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb::core {
namespace {

class System : public Assembly {
 public:
  System(std::string name, std::size_t needed, Families parts, std::size_t count = 0)
      : Assembly(std::move(name), std::move(parts), {}, count), needed_(needed) {}

  // The system fails with the part that is `needed` from the end.
  Support support(const double* values) const override {
    Vector lower, upper;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const Support part = parts()[i]->support(values + first(i));
      lower.push_back(part.lower);
      upper.push_back(part.upper);
    }
    std::sort(lower.begin(), lower.end());
    std::sort(upper.begin(), upper.end());
    return {lower[lower.size() - needed_], upper[upper.size() - needed_]};
  }

 protected:
  std::vector<Curves> all_curves(const Time& t, const Expr* p) const {
    std::vector<Curves> all;
    for (std::size_t i = 0; i < parts().size(); ++i) all.push_back(part_curves(i, t, p));
    return all;
  }

  std::size_t needed_;
};

// In series the parts' -log S add. In parallel their -log F do, which is the same with time reversed.
template <bool reversed>
struct Chain : System {
  explicit Chain(const Families& parts)
      : System(reversed ? "Parallel" : "Series", reversed ? 1 : parts.size(), parts) {}

  bool parts_compete() const override { return !reversed; }

  static EmpiricalSummary turned(const EmpiricalSummary& summary) {
    return reversed ? summary.mirrored() : summary;
  }

  Curves curves(const Time& t, const Expr* p) const override {
    std::vector<Side> sides;
    for (const Curves& part : all_curves(t, p)) sides.push_back(reversed ? part.lower : part.upper);
    return (reversed ? from_lower : from_upper)(add_cumulatives(sides));
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const std::size_t count = parts().size();
    Starts all;
    for (bool backwards : {false, true}) {
      for (const std::vector<EmpiricalSummary>& pieces : successive_hazards(turned(summary), count)) {
        Vector values(size());
        for (std::size_t i = 0; i < count; ++i)
          values = with_part(std::move(values), i, turned(pieces[backwards ? count - 1 - i : i]), held);
        all.push_back(std::move(values));
      }
      if (parts().front()->signature() == parts().back()->signature()) break;
    }
    return all;
  }

  std::vector<Contained> simpler() const override {
    if (parts().size() == 1) return {Contained::holding(parts()[0], Vector(size(), inherited))};
    std::vector<Contained> all = without_each(reversed ? parallel : series);
    if (!reversed && std::all_of(parts().begin(), parts().end(),
                                 [](const FamilyPtr& part) { return part == weibull(); })) {
      std::vector<int> from;
      for (std::size_t i = 0; i < size(); ++i)
        from.push_back(static_cast<int>(i / 2 + i % 2 * parts().size()));
      all.insert(all.begin(), {poly_weibull(parts().size()), Contained::member, std::move(from), {}});
    }
    return all;
  }

  Starts grow(const Contained& from, const Vector& inner, const EmpiricalSummary& summary,
              const double* held) const override {
    if (from.relation == Contained::member) return {from.embed(inner)};
    Starts all;
    for (const EmpiricalSummary& piece : further_hazards(turned(summary)))
      all.push_back(with_part(from.embed(inner), missing(from), turned(piece), held));
    return all;
  }
};

// The chance that at most `most` parts have failed, and the rate at which that ends. Parts are taken in one
// at a time, keeping for each number failed its probability and the rate of one more failure.
Share at_most_failed(std::size_t most, const std::vector<Curves>& parts) {
  std::vector<Share> states{{0, -infinity}};
  for (const Curves& part : parts) {
    const Share works = finite_share(part.upper), failed = finite_share(part.lower);
    std::vector<Share> next;
    for (std::size_t j = 0; j <= std::min(most, states.size()); ++j) {
      std::vector<Share> ways;
      if (j < states.size())
        ways.push_back({states[j].log_tail + works.log_tail, log_sum({states[j].log_rate, works.log_rate})});
      if (j > 0) ways.push_back({states[j - 1].log_tail + failed.log_tail, states[j - 1].log_rate});
      next.push_back(ways.size() == 1 ? ways[0] : blend(ways));
    }
    states = std::move(next);
  }
  for (std::size_t j = 0; j < most; ++j) states[j].log_rate = -infinity;
  return blend(states);
}

struct KOutOfN : System {
  KOutOfN(std::size_t k, const Families& parts) : System("KOutOfN", k, parts, k) {
    if (k < 1 || k > parts.size()) {
      throw std::invalid_argument("KOutOfN: k is " + std::to_string(k) + ", but it must be in [1, " +
                                  std::to_string(parts.size()) + "], the number of parts.");
    }
  }

  Curves curves(const Time& t, const Expr* p) const override {
    std::vector<Curves> all = all_curves(t, p);
    const Share upper = at_most_failed(all.size() - needed_, all);
    for (Curves& part : all) part = mirrored(part);
    const Share lower = at_most_failed(needed_ - 1, all);
    return from_shares(overflowed(lower), overflowed(upper), overflowed(upper).log_tail + upper.log_rate);
  }

  // The parts begin near the whole, each with another slope, since equal parts are a stationary point.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const double middle = summary.points[summary.points.size() / 2].level, count = double(parts().size());
    Starts all;
    for (double spread : {0.3, 1.2, -1.2, 2.5, -2.5}) {
      Vector values(size());
      for (std::size_t i = 0; i < parts().size(); ++i) {
        const double slope = 0.7 * std::exp(spread * (double(i) + 0.5 - count / 2) / count * 2);
        values = with_part(
            std::move(values), i,
            summary.with_levels([=](double level) { return middle + slope * (level - middle); }), held);
      }
      all.push_back(std::move(values));
    }
    return all;
  }
};

}  // namespace

CompositionPtr series(Families parts) { return std::make_shared<Chain<false>>(parts); }
CompositionPtr parallel(Families parts) { return std::make_shared<Chain<true>>(parts); }
CompositionPtr k_out_of_n(std::size_t k, Families parts) { return std::make_shared<KOutOfN>(k, parts); }

}  // namespace pywb::core
