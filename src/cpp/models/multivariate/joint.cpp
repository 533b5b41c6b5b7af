#include "models/multivariate/joint.hpp"

#include <stdexcept>

#include "models/families/weibull.hpp"
#include "models/numerical/differenced.hpp"

namespace pywb::core {
namespace {

class JointLife : public Family, DifferencedCurve {
 public:
  JointLife(const std::string& name, JointPtr joint, Which which)
      : Family(name, joint->parameters(), {true, true, false, false, true}, which.component),
        DifferencedCurve(static_cast<const Family&>(*this)),
        joint_(std::move(joint)),
        which_(which) {
    structure_.parts = {joint_->structure()};
    signature_ += "(" + joint_->signature() + ")";
    for (Parameter& parameter : parameters_) parameter.name = "joint." + parameter.name;
  }

  Curves curves(const Time& t, const Expr* p) const override { return record(t, p); }
  void check(const double* values) const override {
    joint_->check(values);
    curve(Vector(values, values + size()), false);
  }
  Starts starts(const EmpiricalSummary&, const double*) const override {
    throw std::invalid_argument("one life cannot determine the parameters of " + joint_->name() +
                                ". Fit that to the lives of all its components.");
  }

 private:
  CurvePtr curve(const Vector& values, bool) const override {
    return cache_.get("", values.data(), values.size(), [&] { return joint_->life(values, which_); });
  }

  JointPtr joint_;
  Which which_;
  CurveCache cache_;
};

}  // namespace

Joint::Joint(const std::string& name, std::size_t dimension, Parameters parameters,
             std::vector<std::size_t> layout)
    : Family(name, std::move(parameters)), dimension_(dimension) {
  if (dimension < 2 || dimension > max_components) {
    throw std::invalid_argument(name + " has from 2 to " + std::to_string(max_components) +
                                " components, not " + std::to_string(dimension) + ".");
  }
  for (std::size_t number : layout) signature_ += "," + std::to_string(number);
  structure_.layout = std::move(layout);
}

Parameters Joint::shapes_and_scales(std::size_t count, const Parameters& rest) {
  Parameters all;
  for (std::size_t i = 0; i < count; ++i) all.push_back(param::shape(indexed("shape", i)));
  for (std::size_t i = 0; i < count; ++i) all.push_back(param::scale(indexed("scale", i)));
  all.insert(all.end(), rest.begin(), rest.end());
  return all;
}

std::vector<Joint::Margin> Joint::margins(const Lives& lives) const {
  std::vector<Margin> all;
  for (std::size_t i = 0; i < dimension(); ++i)
    all.push_back({"component " + std::to_string(i), weibull(), lives.component(i)});
  return all;
}

CurvePtr Joint::life(const Vector&, Which) const {
  throw std::invalid_argument("that life of " + name() +
                              " is an ordinary composition: ask the model for it.");
}

Curves Joint::curves(const Time&, const Expr*) const {
  throw std::invalid_argument(name() + " has several lives. Take a marginal, or the life of a system.");
}

Starts Joint::starts(const EmpiricalSummary&, const double*) const {
  throw std::invalid_argument(name() + " is fitted to the lives of several components.");
}

JointPtr make_joint(const std::string& name, const std::vector<std::size_t>& layout) {
  // Every layout begins with the number of components.
  for (const auto make : {frailty_model, fatal_shock_model, common_shock_model, lu_bhattacharyya_model,
                          lee_model, power_freund_model, load_sharing_model}) {
    if (layout.empty() || layout[0] > 1000) break;
    if (JointPtr joint = make(name, layout)) return joint;
  }
  throw std::invalid_argument("there is no joint model " + name + " of that form.");
}

FamilyPtr make_joint_life(const std::string& name, std::size_t component, const FamilyPtr& family) {
  const JointPtr joint = std::dynamic_pointer_cast<const Joint>(family);
  const std::pair<const char*, Which::Kind> kinds[] = {
      {"Marginal", Which::marginal}, {"SeriesLife", Which::series}, {"ParallelLife", Which::parallel}};
  for (const auto& [known, kind] : kinds) {
    if (joint && name == std::string("multivariate.") + known && component < joint->dimension())
      return std::make_shared<JointLife>(name, joint, Which{kind, component});
  }
  throw std::invalid_argument("there is no " + name + " of " + family->name() + ".");
}

}  // namespace pywb::core
