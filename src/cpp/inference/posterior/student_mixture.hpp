// A mixture of multivariate Student distributions, from which a posterior is sampled. Its tails are heavier
// than a posterior's, so that no draw can carry an unbounded weight.
#pragma once

#include "numerics/points.hpp"
#include "numerics/random.hpp"

namespace pywb::core {

class StudentMixture {
 public:
  explicit StudentMixture(std::size_t dimension);

  std::size_t size() const { return parts_.size(); }

  // The shares are relative. A part whose matrix is not positive definite is left out.
  void add(double share, Vector centre, const Matrix& spread);

  // Independent draws.
  Points draw(Random& random, std::size_t count) const;

  // The same without their centres, as steps for a random walk.
  Points draw_steps(Random& random, std::size_t count) const;

  // Draws that cover it more evenly: each part has its share of them, in pairs on opposite sides of its
  // centre.
  Points draw_evenly(Random& random, std::size_t count) const;

  Vector log_density(const Points& points) const;

  // Adds a part where the greatest weights lie, which is where the mixture is too thin.
  void cover_heaviest(const Points& points, const Vector& weights);

  // One step of the EM algorithm towards the weighted points.
  void refit(const Points& points, const Vector& weights);

 private:
  struct Part {
    double share;
    Vector centre;
    Matrix spread, root;  // spread = root root'
  };

  double total_share() const;
  Points draw(Random& random, std::size_t count, bool from_centres) const;
  void offset(const Part& part, Random& random, Vector& step) const;
  Points shares_of_density(const Points& points, Vector& log_density) const;

  std::size_t dimension_;
  double freedom_;
  std::vector<Part> parts_;
};

// How many independent draws would be worth as much as these weighted ones.
double effective_size(const Vector& weights);

}  // namespace pywb::core
