// How the covariates of a regression become its columns, one for each coefficient. Python and C++ both use
// this.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// The laws that a user can name, in the order of the public pywb::Law.
enum class CovariateLaw { linear, power, arrhenius, categorical, eyring, effectiveness };

// The function that the coefficient of a measured covariate multiplies.
Law function_of(CovariateLaw law);

struct Formula {
  struct Covariate {
    std::string name;
    bool is_stepped = false;
    // Of a factor. The first is the one that the rest are compared with, and a value is the place of a level.
    std::vector<std::string> levels{};
  };
  using Laws = std::vector<std::pair<std::size_t, CovariateLaw>>;  // Each for the covariate at that place.

  std::vector<Covariate> covariates;
  std::vector<Laws> modes;  // What acts on the scale of each mode.
  // The covariates of each product. It acts on every mode that they all act on.
  std::vector<std::vector<std::size_t>> interactions{};
  Laws shape{};
  double zero = -273.15, degree = 1;  // A temperature is (value - zero) * degree in kelvin.
  // The place of a temperature, and the value of it at which an effectiveness holds. Without one it holds at
  // all.
  std::optional<std::pair<std::size_t, double>> fixes_rated_at{};
  bool speaks_of_covariates = false;  // Otherwise messages speak of stresses.
};

// One covariate's value for each row, or for each step.
struct Column {
  const double* values;
  std::size_t size;
};

class CovariateCoding {
 public:
  // One covariate under its law, or the indicator of one of its levels.
  struct Factor {
    std::size_t covariate;
    Stress stress;
    double level = not_a_number;

    double value_of(double given) const { return stress.law == Law::level ? given == level : given; }
  };

  struct Term {
    std::size_t mode;
    std::string effect;  // The name under which it is tested.
    Stress stress;
    std::vector<Factor> factors;  // An interaction is the product of several.
    bool is_offset = false;       // The law itself sets its coefficient, so that is no parameter of the fit.
  };

  // A change in a term's covariate, and the ratio by which that multiplies the life.
  struct Change {
    std::size_t term;
    std::string words;
    double rise = 1, offset = 0;

    double ratio(double coefficient) const { return std::exp(rise * coefficient + offset); }
  };

  explicit CovariateCoding(Formula formula);

  const std::string& name_of(std::size_t covariate) const { return formula_.covariates[covariate].name; }

  // In the order of the coefficients.
  const std::vector<Term>& terms() const { return terms_; }

  // Holds the coefficient of this name, in every mode or as in "load[1]". False if there is none.
  bool hold(const std::string& name, double value);

  Regressors regressors(const std::vector<Column>& columns, const LifeData& rows, Steps steps) const;

  // From a value of each covariate.
  Condition condition(const Vector& at) const;

  // The same for many units: a column for each coefficient, which its law has coded. Throws DataError.
  std::vector<Vector> coded(const std::vector<Column>& columns) const;

  // The places of the terms that go when this effect does: its own, and those of its interactions.
  std::vector<std::size_t> places_of(const std::string& effect) const;

  // For each term that is no offset, the change by which its effect is best described.
  std::vector<Change> changes(const std::vector<Column>& columns) const;

 private:
  Stress stress_of(std::size_t covariate, std::string name, Law law) const;
  std::vector<Factor> factors_of(std::size_t covariate, CovariateLaw law) const;
  std::optional<Term> offset_of(std::size_t covariate, CovariateLaw law) const;
  std::vector<Term> interaction(const std::vector<std::size_t>& covariates, const Formula::Laws& laws) const;
  std::vector<Term> terms_of(const Formula::Laws& laws) const;
  Change change_of(std::size_t place, const Column& column) const;

  Formula formula_;
  std::vector<Term> terms_;
};

}  // namespace pywb::core
