// A family is the structure of a distribution without its values: the formula, written once. This is all
// that the exponential needs, and docs/adding-a-family.md explains each part:
//
//   struct Exponential : Family {
//     Exponential() : Family("Exponential", {param::scale("scale")}) {}
//     Curves curves(const Time& t, const Expr* p) const override { return from_upper(weibull_side(t, 1,
//     p[0])); } Starts starts(const EmpiricalSummary&, const double*) const override { return {{1}}; }
//   };
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "models/curves.hpp"
#include "models/empirical_summary.hpp"
#include "models/parameter.hpp"
#include "numerics/lazy.hpp"
#include "numerics/tape/program.hpp"

namespace pywb::core {

class Family;
using FamilyPtr = std::shared_ptr<const Family>;
using Families = std::vector<FamilyPtr>;
using Starts = std::vector<Vector>;

struct Support {
  double lower = 0, upper = infinity;
};

// T = shift + factor * B, where B is `base` with these values, and the factor is positive.
struct Affine {
  FamilyPtr base;
  Vector values;
  double shift, factor;
};

// A density that is made of so many copies of that of `base`, each moved or mirrored so that none overlap.
struct Copies {
  FamilyPtr base;
  Vector values;
  int count;
};

struct ShapeAndScale {
  double shape, scale;
};

// The share of all units that follows each part of a composition, and the share that is dead at age 0. Any
// that are left over never fail.
struct Shares {
  Vector of_parts;
  double dead_at_zero = 0;
};

// What holds of a family whatever its values.
struct Traits {
  bool life =
      true;  // The support starts at 0. Then `curves` is asked only about t > 0; otherwise about any t.
  bool has_scale = true;  // A multiple of a member is a member.
  bool has_atom =
      false;  // Some age may have a probability. `curves` is then right at the support's start too.
  bool defective = false;  // Some units may never fail. `curves` is then right at infinity too.
  // It comes from tables or differences: good to about 1e-9, perhaps with many kinks, and slow.
  bool numerical = false;
  bool discrete = false;  // Its lives are whole numbers: see discrete/counts.hpp.
};

// What `make_family` needs to make a family again.
struct Structure {
  std::string name;
  std::size_t count = 0;  // The modes of a PolyWeibull, the k of a KOutOfN, or 3 for a Weibull with `loc`.
  std::vector<Structure> parts{};
  std::vector<std::size_t> layout{};     // Of a joint model's parameters.
  std::shared_ptr<const void> source{};  // Of a Custom, for whoever made it.
  std::string diagram{};                 // The text of a BlockDiagram.

  std::string text() const;
};

// A simpler family within another.
struct Contained {
  enum Relation {
    member,       // Each of its distributions is one of the outer family's.
    limit,        // Each is approached as closely as one likes.
    fewer_parts,  // The same, by a part that vanishes.
  };
  static constexpr int constant = -1, derived = -2;

  FamilyPtr family;
  Relation relation;
  std::vector<int> from;  // For each outer parameter: its place in the inner family, or one of the two above.
  Vector constants;       // For each outer parameter.
  // The outer values for the inner ones, where some are derived. It may be empty.
  std::function<Vector(const Vector&)> derive{};

  // The pattern has a constant for each outer parameter, or NaN where the inner ones go, in order.
  static Contained holding(FamilyPtr family, const Vector& pattern, Relation relation = member);

  // The outer values, with NaN for those that nothing gives.
  Vector embed(const Vector& inner) const;

  // The same relation once both families are inside a composition that adds `own` parameters.
  Contained inside(FamilyPtr composed, std::size_t own) const;
};

// The most modes of a poly-Weibull, and the most parts of a composition. The first use of so many takes some
// twenty seconds.
constexpr std::size_t max_modes_or_parts = 200'000;

// The programs that a family keeps once compiled.
enum class Slot {
  pdf,
  logpdf,
  cdf,
  logcdf,
  sf,
  logsf,
  hazard,
  cumhazard,
  probe,
  level,
  inverse,
  parameterization,
  level_in_coordinates,
  curve,
  curve_parts,
  convolution,                   // For F, S and the density.
  likelihood = convolution + 3,  // With and without derivatives, for each of the four kinds of row.
  search = likelihood + 8,       // For each kind.
  rows = search + 4,             // For each kind.
  predictor = rows + 4,          // For each kind.
  count = predictor + 4,
};

inline Slot operator+(Slot slot, std::size_t offset) {
  return static_cast<Slot>(static_cast<std::size_t>(slot) + offset);
}

class Family : public std::enable_shared_from_this<Family> {
 public:
  Family(std::string name, Parameters parameters, Traits traits = {}, std::size_t count = 0);
  virtual ~Family() = default;

  const std::string& name() const { return structure_.name; }
  const Parameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size(); }
  const Traits& traits() const { return traits_; }
  bool is_life() const { return traits_.life; }
  const Structure& structure() const { return structure_; }

  // The same for families that differ only in their names.
  const std::string& signature() const { return signature_; }

  // The formula. `p` points to the parameters, in order.
  virtual Curves curves(const Time& t, const Expr* p) const = 0;

  // Values that roughly fit the summary, the most promising first. `held` has the values that will be
  // imposed, and NaN for the rest.
  virtual Starts starts(const EmpiricalSummary& summary, const double* held) const = 0;

  virtual Support support(const double*) const { return {}; }

  // Throws std::invalid_argument for values that are each in range but impossible together.
  virtual void check(const double*) const {}

  // The ages that may have a probability.
  virtual Vector atoms(const double*) const { return {}; }

  // What follows is optional. Without it, shared roots and quadrature do the work.

  // The age at which log H reaches `level`.
  virtual std::optional<Time> inverse(Expr /*level*/, const Expr*) const { return {}; }

  // The same by a solver of the family's own, as log(t / reference). It returns the reference.
  virtual std::optional<double> solve(const double* /*values*/, const double* /*level*/, std::size_t /*n*/,
                                      double* /*offset*/) const {
    return {};
  }

  // The same through a base that has the leading values: writes its level at that age, and returns it.
  virtual FamilyPtr base_levels(const double* /*values*/, const double* /*level*/, std::size_t /*n*/,
                                double* /*out*/) const {
    return nullptr;
  }

  // E[T^k], which may be infinite.
  virtual std::optional<double> moment(double /*k*/, const double*) const { return {}; }

  // log E[e^(s T)], which may be infinite.
  virtual std::optional<double> log_mgf(double /*s*/, const double*) const { return {}; }

  virtual std::optional<Affine> affine(const double*) const { return {}; }
  virtual std::optional<Copies> copies(const double*) const { return {}; }
  virtual std::optional<Shares> shares(const double*) const { return {}; }

  // For a Weibull that starts at 0, under any of its names.
  virtual std::optional<ShapeAndScale> as_weibull(const double*) const { return {}; }

  // If its values are the shapes and then the scales of Weibull modes that compete, the number of those.
  // Otherwise 0.
  virtual std::size_t weibull_modes() const { return 0; }

  // Whether its two parameters are a location and a spread of the age or of its logarithm, and the density
  // is log-concave on that scale. Then exact confidence limits exist.
  virtual bool is_location_scale() const { return false; }

  // Whether its life is the least of its parts' lives.
  virtual bool parts_compete() const { return false; }

  // Whether each unit follows one of its parts, with weights that are its last parameters.
  virtual bool is_mixture() const { return false; }

  // If it is another family with the ages multiplied by its last parameter, that family. Otherwise null.
  virtual FamilyPtr scaled_base() const { return nullptr; }

  // The interval that holds the support whatever the parameters that a fit estimates.
  virtual Support widest_support(const double*) const { return {traits_.life ? 0 : -infinity, infinity}; }

  // The simpler families that a fit must match. Their maxima are starts too, by way of `grow`.
  const std::vector<Contained>& contained() const {
    return contained_.get([&] { return simpler(); });
  }
  virtual Starts grow(const Contained& from, const Vector& inner, const EmpiricalSummary&,
                      const double* held) const;

  // Puts terms that can change places in their usual order.
  virtual void sort(double* /*values*/) const {}

  // Ordinary values, which differ with `variant`.
  virtual Vector typical(std::size_t variant) const;

  template <class Make>
  const Program& program(Slot slot, const Make& make) const {
    return programs_[static_cast<std::size_t>(slot)].get(make);
  }

  // The same for a formula that depends on some counts.
  using Counts = std::array<std::size_t, 4>;
  template <class Make>
  const Program& program(const Counts& counts, const Make& make) const {
    return counted_programs_.get(counts, make);
  }

 protected:
  virtual std::vector<Contained> simpler() const { return {}; }

  // Only while the family is being made.
  Structure structure_;
  std::string signature_;
  Parameters parameters_;
  Traits traits_;

 private:
  Lazy<std::vector<Contained>> contained_;
  std::array<Lazy<Program>, static_cast<std::size_t>(Slot::count)> programs_;
  LazyTable<Counts, Program> counted_programs_;
};

// The one instance of a family that has no parts, so that its programs are compiled once.
template <class F>
FamilyPtr only() {
  static const FamilyPtr family = std::make_shared<F>();
  return family;
}

// A family is at one of its limits, to rounding error, once the term that vanishes there is e^-this.
constexpr double near_limit = 25;

// The levels that cover an ordinary life, from the highest at 0 to the lowest at 1.
constexpr double probing_level(double share) { return 2 - 9 * share * share; }

// In a pattern for Contained::holding.
constexpr double inherited = not_a_number;

}  // namespace pywb::core
