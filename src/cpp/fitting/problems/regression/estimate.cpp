// Between the coordinates of the search, in which the stresses are centred, and the user's parameters.
#include "fitting/problems/regression/multistart.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Fills in the values, and returns their derivatives in the coordinates.
Matrix read_values(const StressTest& test, const Parameterization& parameterization, const Vector& point,
                   Vector& values) {
  const Parameterization::Reading reading =
      parameterization.read(Vector(point.begin(), point.begin() + std::ptrdiff_t(parameterization.size())));
  Matrix jacobian(point.size());
  values = reading.values;
  for (std::size_t i = 0; i < parameterization.size(); ++i)
    jacobian(i, i) = reading.unit[i] * reading.jacobian(i, i);
  for (std::size_t j = 0; j < test.designs.size(); ++j) {
    const std::size_t scale = test.scale_place(j);
    values[scale] = point[scale] + std::log(parameterization.frame().unit);
    jacobian(scale, scale) = 1;
    for (const StressColumn& column : test.designs[j]) {
      const std::size_t i = values.size();
      values.push_back(column.is_free() ? point[i] / column.spread : column.stress.fixed);
      values[scale] -= values[i] * column.centre;
      jacobian(i, i) = 1 / column.spread;
      jacobian(scale, i) = -column.centre / column.spread;
    }
  }
  return jacobian;
}

// Writes the scale whose logarithm is there.
void from_log(const StressTest& test, std::size_t place, Vector& values) {
  if (test.family->parameters()[place].role == Role::scale) values[place] = std::exp(values[place]);
}

}  // namespace

void conclude(const StressTest& test, StressMultistart& multistart, StressFit& fit) {
  StressLikelihood& objective = multistart.objective();
  Evaluation peak;
  objective.evaluate(multistart.point, peak);
  fit.loglik = peak.value;
  const Matrix jacobian = read_values(test, objective.parameterization(), multistart.point, fit.values);
  std::vector<std::size_t> inside;
  for (std::size_t i = 0; i < fit.values.size(); ++i) {
    if (objective.coordinates[i].held) continue;
    fit.free.push_back(i);
    if (multistart.place(i, multistart.point[i]) == Parameterization::Place::inside) {
      inside.push_back(i);
    } else if (multistart.is_regular) {
      fit.status = Status::reduced;
      fit.notes.insert(
          fit.notes.begin(),
          test.family->parameters()[i].name + " is at " + rounded_text(fit.values[i]) +
              ", the end of its range, so a simpler model is the maximum. It has no standard error.");
    }
  }
  if (!multistart.is_regular) {
    fit.notes.insert(fit.notes.begin(),
                     test.family->name() +
                         " has no regular maximum on these data, so this is the best point "
                         "found within the limits, and has no standard errors. Try a simpler family, or hold "
                         "a parameter with `fixed`.");
  }
  Matrix information(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) information(i, k) = peak.information(inside[i], inside[k]);
  }
  fit.se.assign(fit.values.size(), 0);
  for (std::size_t i : fit.free) fit.se[i] = not_a_number;
  fit.covariance = Matrix(fit.free.size(), not_a_number);
  Ldlt factors;
  if (!multistart.is_regular || !factors.factor(information)) return;
  const auto rank = [&](std::size_t i) {
    return std::size_t(std::lower_bound(fit.free.begin(), fit.free.end(), i) - fit.free.begin());
  };
  Vector column(inside.size());
  for (std::size_t i : inside) {
    // In units of the parameter's own slope, since the variance of a coefficient can be out of range.
    for (std::size_t k = 0; k < inside.size(); ++k) column[k] = jacobian(i, inside[k]) / jacobian(i, i);
    factors.solve(column.data());
    for (std::size_t m : inside) {
      double sum = 0;
      for (std::size_t k = 0; k < inside.size(); ++k)
        sum += jacobian(m, inside[k]) / jacobian(m, m) * column[k];
      if (m <= i)
        fit.covariance(rank(i), rank(m)) = fit.covariance(rank(m), rank(i)) =
            sum * jacobian(i, i) * jacobian(m, m);
      if (m == i) fit.se[i] = std::sqrt(sum) * std::abs(jacobian(i, i));
    }
  }
}

Parameterization parameterization_near(const StressTest& test, double scale, double shape,
                                       const Vector& held) {
  return Parameterization(test.family, Frame{scale, 0, 1, std::min(shape, 1.0), std::max(shape, 4.0)}, held);
}

Vector centred(const StressTest& test, Vector values) {
  for (std::size_t j = 0, i = test.family->size(); j < test.designs.size(); ++j) {
    for (const StressColumn& column : test.designs[j]) {
      values.at(test.scale_place(j)) += values.at(i) * column.centre;
      values[i++] *= column.spread;
    }
    from_log(test, test.scale_place(j), values);
  }
  return values;
}

std::vector<Duty> duties(const StressTest& test, const Vector& stresses) {
  std::vector<Duty> all(test.designs.size());
  for (std::size_t j = 0, i = 0; j < all.size(); ++j) {
    for (const StressColumn& column : test.designs[j])
      all[j].x.push_back(column.standardised(stresses.at(i++)));
  }
  return all;
}

Vector values_at(const StressTest& test, const Vector& values, const Vector& stresses) {
  Vector own = values;
  own.resize(test.family->size());
  for (std::size_t j = 0, i = 0; j < test.designs.size(); ++j) {
    double& log_scale = own[test.scale_place(j)];
    for (const StressColumn& column : test.designs[j]) {
      log_scale += values.at(own.size() + i) * column.stress.coded(stresses.at(i));
      ++i;
    }
    if (!std::isnormal(std::exp(log_scale))) {
      throw std::invalid_argument("the scale at these stresses is e^" + rounded_text(log_scale) +
                                  ", which no double can hold. They are far outside those of the test.");
    }
    from_log(test, test.scale_place(j), own);
  }
  return own;
}

}  // namespace pywb::core
