#include "models/compositions/k_out_of_n.hpp"

#include <algorithm>

#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// The two ways to reach a state: the new part works, or it is the one more that has failed.
Share by_working(const Share& state, const Share& works) {
  return {state.log_tail + works.log_tail, log_sum({state.log_rate, works.log_rate})};
}
Share by_failing(const Share& state, Expr log_failed) {
  return {state.log_tail + log_failed, state.log_rate};
}

Curves from_both(const Share& lower, const Share& upper) {
  return from_shares(overflowed(lower), overflowed(upper), overflowed(upper).log_tail + upper.log_rate);
}

// The chance that at most `most` parts have failed, and the rate at which that ends.
Share at_most_failed(std::size_t most, const std::vector<Curves>& parts) {
  std::vector<Share> states{{0, -infinity}};
  for (const Curves& part : parts) {
    const Share works = finite_share(part.upper), failed = finite_share(part.lower);
    std::vector<Share> next;
    for (std::size_t j = 0; j <= std::min(most, states.size()); ++j) {
      std::vector<Share> ways;
      if (j < states.size()) ways.push_back(by_working(states[j], works));
      if (j > 0) ways.push_back(by_failing(states[j - 1], failed.log_tail));
      next.push_back(ways.size() == 1 ? ways[0] : blend(ways));
    }
    states = std::move(next);
  }
  for (std::size_t j = 0; j < most; ++j) states[j].log_rate = -infinity;
  return blend(states);
}

Share column_share(Recording& recording) {
  const Expr tail = recording.column();
  return {tail, recording.column()};
}

// The single steps of that formula, each of which runs on many states at once.
enum Step : std::size_t { first_state, middle_states, last_state, joining, finish, step_count };

const Program& program_of(Step step) {
  static const std::array<Lazy<Program>, step_count> programs;
  return programs[step].get([step] {
    Recording recording;
    const Share state = column_share(recording), other = column_share(recording);
    const Exprs part = recording.settings(3);
    const Share works = by_working(state, {part[0], part[1]}), failed = by_failing(other, part[2]);
    if (step == finish) {
      const Side upper = from_both(state, other).upper;
      return Program({upper.log_cumulative, upper.log_slope}, Program::Output::each_point);
    }
    const Share next = step == first_state ? works
                       : step == last_state
                           ? failed
                           : blend(step == joining ? std::vector{state, other} : std::vector{works, failed});
    return Program({next.log_tail, next.log_rate}, Program::Output::each_point);
  });
}

struct States {
  Vector tail, rate;
};

// Runs a step on `count` states from `from` and from `other`, and writes them from `from` on.
void run(Step step, const double* part, const States& in, std::size_t from, std::size_t other,
         std::size_t count, States& out) {
  program_of(step).map(part, {&in.tail[from], &in.rate[from], &in.tail[other], &in.rate[other]}, count,
                       {&out.tail[from], &out.rate[from]});
}

// `shares` starts at one point's first part. With `mirrored`, working and failing change places.
std::array<double, 2> at_most_failed(std::size_t most, const double* shares, std::size_t parts,
                                     std::size_t stride, bool mirrored) {
  States states{Vector(most + 1, 0), Vector(most + 1, -infinity)}, next = states;
  const std::size_t works = mirrored ? 2 : 0, failed = 2 - works;
  for (std::size_t i = 0, known = 1; i < parts; ++i, known = std::min(known + 1, most + 1)) {
    const double* const own = shares + 4 * i * stride;
    const double part[] = {own[works * stride], own[(works + 1) * stride], own[failed * stride]};
    run(first_state, part, states, 0, 0, 1, next);
    if (known > 1) run(middle_states, part, states, 1, 0, known - 1, next);
    if (known <= most) run(last_state, part, states, known, known - 1, 1, next);
    std::swap(states, next);
  }
  std::fill_n(states.rate.begin(), most, -infinity);
  constexpr double no_part[3] = {};
  for (std::size_t left = most + 1; left > 1; left -= left / 2) {
    run(joining, no_part, states, 0, left - left / 2, left / 2, states);
  }
  return {states.tail[0], states.rate[0]};
}

}  // namespace

Curves k_out_of_n_curves(std::size_t needed, const std::vector<Curves>& parts) {
  std::vector<Curves> turned;
  for (const Curves& part : parts) turned.push_back(mirrored(part));
  const Share upper = at_most_failed(parts.size() - needed, parts);
  return from_both(at_most_failed(needed - 1, turned), upper);
}

std::array<Expr, 4> shares_of(const Curves& part) {
  const Share works = finite_share(part.upper), failed = finite_share(part.lower);
  return {works.log_tail, works.log_rate, failed.log_tail, failed.log_rate};
}

void k_out_of_n_levels(std::size_t needed, const Vector& shares, std::size_t points, double* level,
                       double* slope) {
  const std::size_t parts = shares.size() / (4 * points);
  constexpr double no_part[3] = {};
  parallel_for(points, all_workers, 4, [&](std::size_t i) {
    const auto lower = at_most_failed(needed - 1, &shares[i], parts, points, true);
    const auto upper = at_most_failed(parts - needed, &shares[i], parts, points, false);
    program_of(finish).map(no_part, {&lower[0], &lower[1], &upper[0], &upper[1]}, 1, {level + i, slope + i});
  });
}

}  // namespace pywb::core
