#include "fitting/conclude.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/recycled.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

using State = ParameterState;

// A fit of a small sample takes microseconds, so this is kept from one to the next.
struct Memory {
  std::vector<std::size_t> inside;
  Matrix part;
  Ldlt factors;
  Vector row;
};

// Returns whether the information gave standard errors.
bool set_covariance(Fit& fit, const SearchEnd& end) {
  const Recycled<Memory> memory;
  auto& [inside, part, factors, row] = *memory;
  const std::size_t n = fit.states.size();
  inside.clear();
  fit.free.clear();
  fit.free.reserve(n);
  for (std::size_t i = 0; i < n; ++i) {
    fit.se[i] = fit.states[i] == State::fixed ? 0 : not_a_number;
    if (fit.states[i] == State::estimated) inside.push_back(i);
    if (fit.states[i] != State::fixed && fit.states[i] != State::derived) fit.free.push_back(i);
  }
  fit.covariance = Matrix(fit.free.size(), not_a_number);
  if (!end.information) return false;
  part.reset(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) part(i, k) = (*end.information)(inside[i], inside[k]);
  }
  if (!factors.factor(part)) return false;
  const Matrix inverse = factors.inverse();

  // With J the jacobian and C that inverse, `row` is row a of J C, and product(b) is cell (a, b) of J C J'.
  const auto place_in = [](const std::vector<std::size_t>& list, std::size_t i) {
    return std::size_t(std::lower_bound(list.begin(), list.end(), i) - list.begin());
  };
  for (std::size_t a = 0; a < n; ++a) {
    if (fit.states[a] != State::estimated && fit.states[a] != State::derived) continue;
    row.assign(inside.size(), 0);
    for (std::size_t k = 0; k < inside.size(); ++k) {
      if (!end.jacobian) row[k] = inverse(place_in(inside, a), k);
      for (std::size_t i = 0; end.jacobian && i < inside.size(); ++i)
        row[k] += (*end.jacobian)(a, inside[i]) * inverse(i, k);
    }
    const auto product = [&inside = inside, &row = row, &end, &place_in](std::size_t b) {
      if (!end.jacobian) return row[place_in(inside, b)];
      double sum = 0;
      for (std::size_t k = 0; k < inside.size(); ++k) sum += row[k] * (*end.jacobian)(b, inside[k]);
      return sum;
    };
    fit.se[a] = std::sqrt(std::max(product(a), 0.0)) * std::abs(end.unit[a]);
    if (fit.states[a] == State::derived) {
      // It may follow from fixed parameters alone, as does the weight of a mixture's only part.
      if (fit.se[a] == 0) fit.states[a] = State::fixed;
      continue;
    }
    for (std::size_t b : inside) {
      if (b > a) break;
      const std::size_t i = place_in(fit.free, a), k = place_in(fit.free, b);
      fit.covariance(i, k) = fit.covariance(k, i) = product(b) * end.unit[a] * end.unit[b];
    }
  }
  return true;
}

std::string stated(const Fit& fit, std::size_t i) {
  return fit.model.family().parameters()[i].name + " = " + rounded_text(fit.model.values()[i], 6);
}

std::vector<std::string> stated_in(const Fit& fit, State state) {
  std::vector<std::string> all;
  for (std::size_t i : fit.free) {
    if (fit.states[i] == state) all.push_back(stated(fit, i));
  }
  return all;
}

Note no_maximum_note(const Fit& fit, const NoMaximum& why, bool has_errors) {
  if (why.instead) return *why.instead;
  Note note{Note::no_regular_maximum,
            {why.higher_family, why.cusp, why.flattest ? stated(fit, *why.flattest) : "", why.as_good},
            {double(has_errors)}};
  for (std::string& one : stated_in(fit, State::at_search_limit)) note.subjects.push_back(std::move(one));
  return note;
}

}  // namespace

void conclude(Fit& fit, const SearchEnd& end) {
  const bool has_errors = set_covariance(fit, end);
  fit.status = Status::converged;
  if (end.no_maximum || (end.needs_errors && !has_errors)) {
    fit.status = Status::bounded;
    fit.notes.insert(fit.notes.begin(),
                     no_maximum_note(fit, end.no_maximum.value_or(NoMaximum{}), has_errors));
    return;
  }
  if (std::vector<std::string> edges = stated_in(fit, State::on_edge); !edges.empty()) {
    fit.status = Status::reduced;
    fit.notes.insert(fit.notes.begin(), {Note::on_edge, std::move(edges), {double(has_errors)}});
  }
  Note constrained{Note::at_max_shape};
  for (std::size_t i : fit.free) {
    if (fit.states[i] != State::at_constraint) continue;
    constrained.subjects.push_back(end.shape_name ? end.shape_name(i)
                                                  : fit.model.family().parameters()[i].name);
    constrained.values = {fit.model.values()[i], double(has_errors)};
  }
  if (!constrained.subjects.empty()) {
    fit.status = Status::bounded;
    fit.notes.insert(fit.notes.begin(), std::move(constrained));
  }
  if (!has_errors && fit.status == Status::converged) fit.notes.push_back({Note::singular_information});
}

void conclude_reduced(Fit& fit, Note why) {
  const bool is_first = fit.status == Status::converged;
  if (is_first) fit.status = Status::reduced;
  fit.notes.insert(is_first ? fit.notes.begin() : fit.notes.end(), std::move(why));
}

Fit restored_fit(Model model, std::vector<std::size_t> free, Vector se, Status status, double loglik,
                 double units, double max_shape) {
  Fit fit(std::move(model));
  for (std::size_t i = 0; i < fit.states.size(); ++i) {
    const double value = fit.model.values()[i];
    if (!std::count(free.begin(), free.end(), i)) {
      fit.states[i] = se.at(i) == 0 ? State::fixed : State::derived;
    } else if (!std::isnan(se.at(i))) {
      fit.states[i] = State::estimated;
    } else if (value == max_shape) {
      fit.states[i] = State::at_constraint;
    } else if (status == Status::reduced || value == 0 || std::abs(value) == 1) {
      fit.states[i] = State::on_edge;
    } else {
      fit.states[i] = status == Status::bounded ? State::at_search_limit : State::estimated;
    }
  }
  fit.free = std::move(free);
  fit.se = std::move(se);
  fit.status = status;
  fit.loglik = loglik;
  fit.units = units;
  return fit;
}

}  // namespace pywb::core
