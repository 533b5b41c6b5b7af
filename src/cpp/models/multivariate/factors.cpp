#include "models/multivariate/factors.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t chunk_points = 1024, chunks_per_thread = 4;

// Calls work(first, end) for runs of points, on several threads.
void in_chunks(std::size_t n, const std::function<void(std::size_t, std::size_t)>& work) {
  parallel_for((n + chunk_points - 1) / chunk_points, all_workers, chunks_per_thread,
               [&](std::size_t k) { work(k * chunk_points, std::min(n, (k + 1) * chunk_points)); });
}

// Adds each factor to its row. NaN comes only from infinite terms, where a probability has underflowed.
void add_logs(const Model& model, const FactorLists& factors, double* out) {
  const Joint& joint = joint_of(model);
  for (const auto& entry : factors.lists) {
    const Joint::Key& key = entry.first;
    const FactorLists::List& list = entry.second;
    const Program& program = joint.program({key[0], key[1], key[2], 0}, [&] {
      Recording recording;
      Exprs x;
      while (x.size() < list.columns.size()) x.push_back(recording.column());
      return Program({joint.log_factor(key, x, recording.settings(joint.size()).data())},
                     Program::Output::each_point);
    });
    Vector logs(list.rows.size());
    double* const result = logs.data();
    program.map_columns(model.values().data(), list.from(0).data(), logs.size(), &result);
    for (std::size_t k = 0; k < logs.size(); ++k) {
      double& sum = out[list.rows[k]];
      sum = sum + logs[k] < infinity ? sum + logs[k] : -infinity;
    }
  }
}

void at_points(const Model& model, bool density, const double* points, std::size_t n, double* out) {
  const Joint& joint = joint_of(model);
  const std::size_t d = joint.dimension();
  const std::vector<std::uint8_t> failed(d, density);
  in_chunks(n, [&](std::size_t first, std::size_t end) {
    FactorLists factors;
    Vector y(d);
    for (std::size_t i = first; i < end; ++i) {
      bool known = true, possible = true, certain = !density;
      for (std::size_t j = 0; j < d; ++j) {
        y[j] = std::max(points[i * d + j], 0.0);
        known &= !std::isnan(y[j]);
        possible &= y[j] < infinity && (y[j] > 0 || !density);

        certain &= y[j] == 0;
      }
      out[i] = !known ? not_a_number : possible ? 0 : -infinity;
      if (out[i] != 0 || certain) continue;
      const std::optional<double> own =
          density ? std::nullopt : joint.log_survival(y.data(), model.values().data());
      if (own) {
        out[i] = *own;
      } else {
        factors.add(joint, {i, y.data(), failed.data()}, model.values().data(), false);
      }
    }
    add_logs(model, factors, out);
  });
}

}  // namespace

std::vector<const double*> FactorLists::List::from(std::size_t first) const {
  std::vector<const double*> starts;
  for (const Vector& column : columns) starts.push_back(column.data() + first);
  return starts;
}

void FactorLists::add(const Joint& joint, const Unit& unit, const double* values, bool ties,
                      double reference) {
  const auto keep = [&](const Joint::Key& key, const double* times, std::size_t count) {
    List& list = lists[key];
    list.columns.resize(count);
    list.rows.push_back(unit.row);
    for (std::size_t k = 0; k < count; ++k) {
      Vector& column = list.columns[k];
      // The columns all outgrow their memory at the same row, and moving them takes long.
      if (column.size() == column.capacity() && column.size() > chunk_points) check_interrupt();
      column.push_back(std::max(log_ratio(times[k], reference), -endless));
    }
  };
  joint.factors(unit, values, ties, std::cref(keep));
}

const Joint& joint_of(const Model& model) {
  if (const auto* joint = dynamic_cast<const Joint*>(&model.family())) return *joint;
  throw std::invalid_argument(model.family().name() + " is not a joint model.");
}

void joint_logsf(const Model& model, const double* points, std::size_t n, double* out) {
  at_points(model, false, points, n, out);
}
void joint_logpdf(const Model& model, const double* points, std::size_t n, double* out) {
  at_points(model, true, points, n, out);
}

double joint_loglik(const Model& model, const Lives& lives) {
  const Joint& joint = joint_of(model);
  if (lives.dimension() != joint.dimension())
    throw DataError("the rows and the model differ in their components.");
  Vector logs(lives.size());
  // On one thread, so that the row in an error is the first.
  for (std::size_t first = 0; first < lives.size(); first += chunk_points) {
    check_interrupt();
    FactorLists factors;
    for (std::size_t i = first; i < std::min(lives.size(), first + chunk_points); ++i)
      factors.add(joint, lives[i], model.values().data(), true);
    add_logs(model, factors, logs.data());
  }
  CompensatedSum sum;
  for (std::size_t i = 0; i < logs.size(); ++i)
    sum.add(lives.weights().empty() ? logs[i] : lives.weights()[i] * logs[i]);
  return sum.value();
}

void joint_sample(const Model& model, std::uint64_t seed, std::size_t n, double* points) {
  const Joint& joint = joint_of(model);
  in_chunks(n, [&](std::size_t first, std::size_t end) {
    Random random(seed, first);
    for (std::size_t i = first; i < end; ++i)
      joint.draw(model.values().data(), random, points + i * joint.dimension());
  });
}

}  // namespace pywb::core
