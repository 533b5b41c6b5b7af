// The lives in an answer that depends on several fits.
//
//   const SourcePtr pumps = source_of(pump_fit);
//   const Part system = assembled(diagram, {part_of(pumps, {}), known_part(Model(weibull(), {2, 900}))});
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fitting/problem.hpp"
#include "inference/posterior/posterior.hpp"
#include "inference/weibayes.hpp"
#include "models/diagrams/diagram.hpp"

namespace pywb::core {

// One body of evidence, which is independent of every other. Lives that share it share its error. It has just
// one of these.
struct Source {
  std::optional<Fitted> fitted{};
  std::optional<Weibayes> without_failures{};
  std::shared_ptr<const Posterior> posterior{};
};

using SourcePtr = std::shared_ptr<const Source>;

// A life that is known, one that rests on a source, or a system of further parts.
struct Part {
  Model life;  // The estimate.
  SourcePtr source{};
  Condition condition{};
  DiagramPtr diagram{};
  std::vector<Part> inside{};
  std::string name{};
  // With no failures there is no estimate. The life is then that under which so many would have been
  // expected.
  double failures_due = 0;

  bool has_no_failures() const { return source && source->without_failures; }
  bool has_same_life(const Part& other) const {
    return source == other.source && condition.stresses == other.condition.stresses;
  }
};

// One failure is taken as due in a source that has had none.
Part part_of(SourcePtr source, Condition condition = {});

// The parts are in the diagram's order. Those without failures that are in series share their one failure,
// since their tests together were a test of the whole.
Part assembled(DiagramPtr diagram, std::vector<Part> parts);

// All those that are not themselves systems. They point into the parts.
std::vector<const Part*> leaves_of(const std::vector<Part>& parts);
// Their sources, each once.
std::vector<const Source*> sources_of(const std::vector<Part>& parts);
// The sources that have had no failures, and each of whose units is enough to stop the system.
std::vector<const Source*> unfailed_in_series(const Part& system);

// The Weibull under which a test with no failures would have been expected to have so many.
Model life_expecting(const Weibayes& test, double failures);

}  // namespace pywb::core
