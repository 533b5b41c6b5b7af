// Systems of independent parts, which work while all, any, or at least k of them do.
#include <algorithm>
#include <stdexcept>

#include "models/compositions/k_out_of_n.hpp"
#include "models/families/weibull.hpp"
#include "models/numerical/differenced.hpp"
#include "models/poly_weibull/poly_weibull.hpp"
#include "numerics/text.hpp"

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

// With more parts than this, the formula would take too long to record, so the recurrence runs on numbers.
constexpr std::size_t most_recorded_parts = 40;
// One age then takes some 30 milliseconds.
constexpr std::size_t most_voting_parts = 2000;

struct KOutOfN : System, private Differenced {
  KOutOfN(std::size_t k, const Families& parts)
      : System("KOutOfN", k, parts, k), Differenced(static_cast<const Family&>(*this)) {
    if (parts.size() > most_voting_parts || size() >= max_arguments) {
      throw std::invalid_argument("KOutOfN: there are " + grouped_digits(parts.size()) +
                                  " parts, but it can have " + grouped_digits(most_voting_parts) + ", with " +
                                  grouped_digits(max_arguments - 1) +
                                  " parameters in all. If the parts are alike, use order_statistic.");
    }
    traits_.numerical |= parts.size() > most_recorded_parts;
    if (k < 1 || k > parts.size()) {
      throw std::invalid_argument("KOutOfN: k is " + std::to_string(k) + ", but it must be in [1, " +
                                  std::to_string(parts.size()) + "], the number of parts.");
    }
  }

  Curves curves(const Time& t, const Expr* p) const override {
    return parts().size() > most_recorded_parts ? record(t, p) : k_out_of_n_curves(needed_, all_curves(t, p));
  }

  Vector read(const Vector& x, const Vector& values, bool, bool) const override {
    const Program& of_parts = program(Slot::curve_parts, [&] {
      Recording recording;
      const Expr age = recording.column();
      const Exprs p = recording.settings(size());
      Exprs results;
      for (const Curves& part : all_curves(is_life() ? Time::from(1, age) : Time::at(age), p.data())) {
        for (const Expr& share : shares_of(part)) results.push_back(share);
      }
      return Program(results, Program::Output::each_point);
    });
    const std::size_t n = x.size();
    Vector shares(4 * parts().size() * n), found(2 * n);
    std::vector<double*> columns;
    for (std::size_t first = 0; first < shares.size(); first += n) columns.push_back(&shares[first]);
    const double* const ages = x.data();
    of_parts.map_columns(values.data(), &ages, n, columns.data());
    k_out_of_n_levels(needed_, shares, n, found.data(), found.data() + n);
    for (std::size_t i = 0; i < n && is_life(); ++i)
      found[n + i] = std::isinf(x[i]) ? 0 : found[n + i] + x[i];
    return found;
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
