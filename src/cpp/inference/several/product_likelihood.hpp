// The likelihood of independent sources together, which is the product of theirs.
#pragma once

#include <memory>
#include <vector>

#include "inference/profile.hpp"
#include "inference/several/coordinates.hpp"

namespace pywb::core {

// Its coordinates are those of the sources, end to end. It keeps references to them.
class ProductLikelihood final : public Maximum {
 public:
  explicit ProductLikelihood(std::vector<SourceLikelihood*> sources);

  Parameterization::Place place(std::size_t i, double x) const override;

  // Skovgaard's, in which each covariance has a block for each source. It keeps a reference to this.
  Correction correction();
  // A constrained maximum can put the blame on any one source. For each, this is the point where that source
  // alone has moved by so many standard errors, in the way that raises a quantity with this gradient.
  std::vector<Vector> each_alone(const Vector& gradient, double deviate) const;

 private:
  std::vector<SourceLikelihood*> sources_;
  std::vector<std::size_t> firsts_{0}, source_of_;
};

}  // namespace pywb::core
