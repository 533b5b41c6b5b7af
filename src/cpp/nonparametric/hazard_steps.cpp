// Both steps work in the cumulative hazard at the nodes between cells, where the information is the Laplacian
// of a graph with an edge for each span. Node 0 is held at 0.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "nonparametric/hazards.hpp"
#include "numerics/threads.hpp"

namespace pywb::core::nonparametric {
namespace {

// Keeps a node that ends no span from dividing by 0. Curvatures are of the order of a count or more.
constexpr double least_curvature = 1e-12;
// An inexact Newton step gains about this factor, for far less work than an exact one.
constexpr double residual_reduction = 1e-3;
// How often the step is solved again without the cells that it would make negative.
constexpr int max_passes = 6;

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// The sum of two approximate inverses. The tridiagonal part of the Laplacian suits exact times and wide
// intervals, and a diagonal in the hazards suits chains of narrow intervals.
class Preconditioner {
 public:
  Preconditioner(const std::vector<Span>& edges, const Vector& hazards)
      : link_(hazards.size() + 1), pivot_(link_.size()), diagonal_(link_.size()) {
    const std::size_t cells = hazards.size();
    Vector cumulative(cells + 1), ground(cells + 1, least_curvature);
    std::partial_sum(hazards.begin(), hazards.end(), cumulative.begin() + 1);
    for (const Span& edge : edges) {
      if (edge.weight < 0) continue;
      if (edge.to == edge.from + 1) {
        link_[edge.from] += edge.weight;
        continue;
      }
      ground[edge.from] += edge.weight;
      ground[edge.to] += edge.weight;
      const double load = edge.weight * (cumulative[edge.to] - cumulative[edge.from]);
      diagonal_[edge.from] += load;
      diagonal_[edge.to] -= load;
    }
    double load = 0, behind = link_[0];
    for (std::size_t j = 0; j < cells; ++j) {
      load += diagonal_[j];
      diagonal_[j] = std::max(load, 0.0) / hazards[j] + link_[j] + least_curvature;
      // Elimination as conductances in series, which subtracts nothing.
      behind += ground[j + 1];
      pivot_[j + 1] = behind + link_[j + 1];
      behind *= link_[j + 1] / pivot_[j + 1];
    }
  }

  Vector operator()(const Vector& residual) const {
    const std::size_t last = residual.size() - 1;
    Vector z = residual, steps(last);
    z[0] = 0;
    for (std::size_t k = 2; k <= last; ++k) z[k] += z[k - 1] * link_[k - 1] / pivot_[k - 1];
    double next = 0, sum = 0;
    for (std::size_t k = last; k > 0; --k) {
      next = z[k] = (z[k] + link_[k] * next) / pivot_[k];
      steps[k - 1] = (sum += residual[k]) / diagonal_[k - 1];
    }
    sum = 0;
    for (std::size_t k = 1; k <= last; ++k) z[k] += sum += steps[k - 1];
    return z;
  }

 private:
  Vector link_, pivot_, diagonal_;
};

// Stops at a direction of the wrong curvature, which only cutoffs can cause.
Vector conjugate_gradients(const std::vector<Span>& edges, const Preconditioner& approximate, Vector residual,
                           int budget) {
  Vector x(residual.size()), direction = approximate(residual), image(x.size());
  double size = inner(residual, direction);
  const double enough = size * residual_reduction * residual_reduction;
  for (int step = 0; step < budget && size > enough; ++step) {
    check_interrupt();
    std::fill(image.begin(), image.end(), 0.0);
    for (const Span& edge : edges) {
      const double flow = edge.weight * (direction[edge.to] - direction[edge.from]);
      image[edge.to] += flow;
      image[edge.from] -= flow;
    }
    const double curvature = inner(direction, image);
    if (!(curvature > 0)) return step == 0 ? direction : x;
    for (std::size_t k = 1; k < x.size(); ++k) {
      x[k] += size / curvature * direction[k];
      residual[k] -= size / curvature * image[k];
    }
    const Vector z = approximate(residual);
    const double next = inner(residual, z);
    for (std::size_t k = 1; k < x.size(); ++k) direction[k] = z[k] + next / size * direction[k];
    size = next;
  }
  return x;
}

// Sets the step of the free cells, given that of the others.
void solve_free(const Vector& hazards, const Vector& score, const std::vector<Span>& curvatures,
                const std::vector<bool>& free, int budget, Vector& step) {
  std::vector<std::size_t> node{0};
  Vector free_hazards, held{0}, residual{0};
  for (std::size_t j = 0; j < hazards.size(); ++j) {
    if (free[j]) {
      free_hazards.push_back(hazards[j]);
      residual.back() -= score[j];
      residual.push_back(score[j]);
    }
    node.push_back(free_hazards.size());
    held.push_back(held.back() + (free[j] ? 0 : step[j]));
  }
  std::vector<Span> edges;
  for (const Span& span : curvatures) {
    const Span edge{node[span.from], node[span.to], span.weight};
    if (edge.from == edge.to) continue;
    const double flow = span.weight * (held[span.to] - held[span.from]);
    residual[edge.to] -= flow;
    residual[edge.from] += flow;
    edges.push_back(edge);
  }
  const Vector x =
      conjugate_gradients(edges, Preconditioner(edges, free_hazards), std::move(residual), budget);
  for (std::size_t j = 0; j < hazards.size(); ++j) {
    if (free[j]) step[j] = x[node[j + 1]] - x[node[j]];
  }
}

}  // namespace

Vector minorant_step(const Vector& hazards, const Vector& score, const std::vector<Span>& curvatures) {
  const std::size_t cells = hazards.size();
  Vector weights(cells + 1, least_curvature);
  for (const Span& span : curvatures) {
    weights[span.from] += std::max(span.weight, 0.0);
    weights[span.to] += std::max(span.weight, 0.0);
  }
  // Pools adjacent violators. A block's level is measured from the present cumulative hazard at its first
  // node, so that small hazards are not lost beside a large sum.
  struct Block {
    std::size_t first;
    double weight, level, width;
  };
  std::vector<Block> blocks{{0, 0, 0, 0}};
  const auto rise = [&](const Block& a, const Block& b) {
    return a.width + hazards[b.first - 1] + (b.level - a.level);
  };
  for (std::size_t k = 1; k <= cells; ++k) {
    blocks.push_back({k, weights[k], (score[k - 1] - (k < cells ? score[k] : 0)) / weights[k], 0});
    while (blocks.size() > 1) {
      Block &a = blocks[blocks.size() - 2], &b = blocks.back();
      const double gap = rise(a, b);
      if (gap > 0) break;
      if (a.first > 0) {
        const double level = a.width + hazards[b.first - 1] + b.level;
        a.level = (a.weight * a.level + b.weight * level) / (a.weight + b.weight);
      }
      a.weight += b.weight;
      a.width += hazards[b.first - 1] + b.width;
      blocks.pop_back();
    }
  }
  Vector step(cells);
  for (std::size_t j = 0; j < cells; ++j) step[j] = -hazards[j];
  for (std::size_t b = 1; b < blocks.size(); ++b) {
    step[blocks[b].first - 1] = blocks[b - 1].width + (blocks[b].level - blocks[b - 1].level);
  }
  return step;
}

Vector newton_step(const Vector& hazards, const Vector& score, const std::vector<Span>& curvatures,
                   int budget) {
  const std::size_t cells = hazards.size();
  std::vector<bool> free(cells);
  Vector step(cells), least(cells);
  for (std::size_t j = 0; j < cells; ++j) {
    free[j] = hazards[j] > 0;
    least[j] = -hazards[j];
  }
  // A cell that is a span by itself cannot be emptied, so it is halved at most.
  for (const Span& span : curvatures) {
    if (span.to == span.from + 1 && span.weight > 0) least[span.from] = -hazards[span.from] / 2;
  }
  bool feasible = false;
  for (int pass = 0; pass < max_passes && !feasible; ++pass) {
    solve_free(hazards, score, curvatures, free, budget, step);
    feasible = true;
    for (std::size_t j = 0; j < cells; ++j) {
      if (!(step[j] < least[j])) continue;
      step[j] = least[j];
      free[j] = feasible = false;
    }
  }
  return step;
}

}  // namespace pywb::core::nonparametric
