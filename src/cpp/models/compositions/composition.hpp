// What all compositions share.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

constexpr std::size_t max_nesting = 32;

class Composition : public Family {
 public:
  const Families& parts() const { return parts_; }
  Model part_model(std::size_t i, const double* values) const;

  // Makes this a named family, with these names for its parameters.
  void rename(std::string name, const std::vector<std::string>& names, std::size_t count = 0);
  void set_role(std::size_t parameter, Role role) { parameters_[parameter].role = role; }

  // By default, the least interval that holds the supports of all parts.
  Support support(const double* values) const override;
  void check(const double* values) const override;
  Vector atoms(const double* values) const override;
  void sort(double* values) const override;
  Vector typical(std::size_t variant) const override;

 protected:
  // The parameters of one part are called "base.shape", and those of a list "parts[0].shape".
  Composition(std::string name, FamilyPtr base, const Parameters& own);
  Composition(std::string name, Families parts, const Parameters& own, std::size_t count = 0);

  const Family& base() const { return *parts_[0]; }
  std::size_t first(std::size_t part) const { return firsts_[part]; }
  std::size_t first_own() const { return firsts_.back(); }

  // A part's curves, right at every age that this family can be asked about.
  Curves part_curves(std::size_t i, const Time& t, const Expr* p) const;

  // The parts' thresholds and ceilings are not those of the whole.
  void loosen_bounds();

  virtual Vector typical_own() const { return {}; }

 private:
  void assemble(const Parameters& own, bool listed);

  Families parts_;
  std::vector<std::size_t> firsts_;
};

using CompositionPtr = std::shared_ptr<Composition>;

FamilyPtr named(CompositionPtr composition, std::string name, const std::vector<std::string>& names);

// The two vectors end to end.
Vector joined(Vector first, const Vector& second);

}  // namespace pywb::core
