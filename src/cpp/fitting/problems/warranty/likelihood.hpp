// The likelihood of warranty records, and the outcomes that their units could have had.
#pragma once

#include "fitting/problems/warranty/cover.hpp"

namespace pywb::core {

// A view of the records and the terms, which must outlive it.
struct Claims {
  const LifeData& rows;
  const ClaimDetails& details;
  const WarrantyTerms& terms;
  double step;  // As a Cover takes it.
};

// The age at which a claim is taken to have come, where one age is needed.
inline double age_at_failure(const Row& row) { return (std::max(row.lower, 0.0) + row.upper) / 2; }

// A row's log-likelihood is a sum of up to three terms: for its life, its rate of usage and its delay. Rows
// share the terms that are equal.
class ClaimsLikelihood : public Objective {
 public:
  ClaimsLikelihood(const Claims& claims, const Parameterization& parameterization);

  void evaluate(const Vector& point, Evaluation& evaluation) override;

  // Each row's own log-likelihood, and its derivatives in these coordinates.
  OutcomeScores of_rows(const Vector& point, const std::vector<std::size_t>& coordinates) const;

 private:
  enum class Form { at_age, at_unknown_usage, in_interval, in_cell, unclaimed, rate, delay, reported_by };
  struct Terms {
    Form form;
    Causes causes;
    std::vector<std::pair<std::array<double, 3>, std::size_t>> of_rows{};  // The arguments, and the row.
    std::vector<std::size_t> places{};  // Of each of those among the terms.
    std::array<Vector, 3> arguments{};
    Vector weights{};
  };

  void add_row(std::size_t i);
  void add_term(std::size_t row, Form form, std::array<double, 3> arguments, Causes causes = 0);
  Jets logs_of(const Terms& terms, const Cover& cover) const;

  Claims claims_;
  Parameterization parameterization_;
  const ClaimFamily& family_;
  std::vector<Terms> terms_;
};

// Keeps references to `local` and to the terms. `parameterization` is that of the likelihood in `local`.
std::unique_ptr<SampleSpace> possible_claims(const Claims& claims, const Model& fitted,
                                             const Parameterization& parameterization,
                                             const LocalLikelihood& local);

}  // namespace pywb::core
