#include "fitting/membership.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/row_likelihood.hpp"
#include "models/compositions/compositions.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

const Composition& as_mixture(const Model& model) {
  if (!model.family().is_mixture()) throw std::invalid_argument(model.family().name() + " is not a mixture.");
  return static_cast<const Composition&>(model.family());
}

// The log probability of each row under one part, with no regard for truncation, which all parts share.
Vector row_terms(const Model& part, const LifeData& data, const Vector& atoms) {
  const Family& family = part.family();
  const double start = family.is_life() ? 0 : -infinity;
  const Vector own_atoms = family.atoms(part.values().data());
  Vector terms(data.size(), 0);
  Observations rows;
  std::array<std::vector<std::size_t>, Observations::kinds.size()> places;
  const auto add = [&](std::size_t i, Kind kind, double t, double from = 0) {
    rows.add(kind, t, 1, from);
    places[static_cast<std::size_t>(kind)].push_back(i);
  };
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    double from = std::max(row.lower, row.entry);
    const double to = std::min(row.upper, row.cutoff);
    const auto among = [&](const Vector& ages) {
      return row.exact() && std::find(ages.begin(), ages.end(), to) != ages.end();
    };
    if (among(own_atoms)) from = std::nextafter(to, -infinity);
    if (among(atoms) != among(own_atoms) || (to <= start && !among(own_atoms))) {
      terms[i] = -infinity;
    } else if (from == to) {
      add(i, Kind::exact, to);
    } else if (to == infinity) {
      if (from > start) add(i, Kind::after, from);
    } else {
      add(i, from > start ? Kind::between : Kind::before, to, from);
    }
  }
  for (Kind kind : Observations::kinds) {
    Observations::List& list = rows[kind];
    if (list.size() == 0) continue;
    const Program& program = family.program(Slot::rows + static_cast<std::size_t>(kind), [&] {
      Recording recording;
      const Expr t = recording.column(), from = recording.column();
      const Exprs p = recording.settings(family.size());
      return Program({log_probability(family, p.data(), kind, Time::at(t), Time::at(from))},
                     Program::Output::each_point);
    });
    program.map(part.values().data(), {list.t.data(), list.from.data()}, list.size(), {list.t.data()});
    for (std::size_t k = 0; k < list.size(); ++k) {
      terms[places[static_cast<std::size_t>(kind)][k]] = std::isnan(list.t[k]) ? -infinity : list.t[k];
    }
  }
  return terms;
}

}  // namespace

Vector membership(const Model& mixture, const LifeData& data) {
  const Composition& family = as_mixture(mixture);
  if (family.is_life()) data.require_lives(0, family.traits().has_atom);
  const Vector& values = mixture.values();
  const std::size_t count = family.parts().size();
  const Vector atoms = family.atoms(values.data());
  Vector shares(data.size() * count);
  for (std::size_t j = 0; j < count; ++j) {
    const Vector terms = row_terms(family.part_model(j, values.data()), data, atoms);
    const double log_weight = std::log(values[values.size() - count + j]);
    for (std::size_t i = 0; i < data.size(); ++i) shares[i * count + j] = terms[i] + log_weight;
  }
  for (std::size_t i = 0; i < data.size(); ++i) {
    double* const row = &shares[i * count];
    const double highest = *std::max_element(row, row + count);
    if (!std::isfinite(highest))
      throw DataError(i, "no part of the mixture can have produced it, so it belongs to none.");
    double total = 0;
    for (std::size_t j = 0; j < count; ++j) total += row[j] = std::exp(row[j] - highest);
    for (std::size_t j = 0; j < count; ++j) row[j] /= total;
  }
  return shares;
}

Vector failures_by_part(const Model& mixture, const LifeData& data) {
  const Vector shares = membership(mixture, data);
  Vector failures(as_mixture(mixture).parts().size());
  for (std::size_t i = 0; i < data.size(); ++i) {
    for (std::size_t j = 0; j < failures.size() && data[i].failed(); ++j)
      failures[j] += data[i].count * shares[i * failures.size() + j];
  }
  return failures;
}

}  // namespace pywb::core
