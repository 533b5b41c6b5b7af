// The life of a system whose independent parts are joined by any block diagram.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "models/compositions/assembly.hpp"
#include "models/diagrams/diagram.hpp"
#include "models/numerical/differenced.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// A product that is smaller than this may have lost digits, so the pass is repeated in logarithms.
constexpr double near_underflow = 1e-250;

struct Level {
  double log_cumulative, log_hazard;
};

class BlockDiagram : public Assembly, private Differenced {
 public:
  BlockDiagram(DiagramPtr diagram, Families parts)
      : Assembly("BlockDiagram", std::move(parts), {}),
        Differenced(static_cast<const Family&>(*this)),
        diagram_(std::move(diagram)) {
    if (this->parts().size() != diagram_->parts().size())
      throw std::invalid_argument("the structure names " + counted(double(diagram_->parts().size()), "part") +
                                  ", but the list has " + std::to_string(this->parts().size()) + ".");
    if (size() >= max_arguments)
      throw std::invalid_argument("the parts have " + grouped_digits(size()) +
                                  " parameters in all, but a system can have " +
                                  grouped_digits(max_arguments - 1) + ".");
    structure_.diagram = diagram_->text();
    signature_ += diagram_->text();
    traits_.numerical = true;
  }

  Curves curves(const Time& t, const Expr* p) const override { return record(t, p); }

  Support support(const double* values) const override {
    Vector lower, upper;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const Support own = parts()[i]->support(values + first(i));
      lower.push_back(own.lower);
      upper.push_back(own.upper);
    }
    return {diagram_->age_of_failure(lower), diagram_->age_of_failure(upper)};
  }

  // Parts cannot change places, since each has its own in the diagram.
  void sort(double* values) const override { Composition::sort(values); }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Vector values(size());
    for (std::size_t i = 0; i < parts().size(); ++i) values = with_part(std::move(values), i, summary, held);
    return {values};
  }

 private:
  Vector read(const Vector& x, const Vector& values, bool, bool trial) const override {
    const std::size_t n = x.size(), count = parts().size();
    Vector ages = x, logs(3 * count * n), found(2 * n);
    for (double& age : ages) age = is_life() ? std::exp(age) : age;
    try {
      double* column = logs.data();
      for (std::size_t i = 0; i < count; ++i) {
        const Model part = part_model(i, values.data());
        for (Function function : {Function::logcdf, Function::logsf, Function::logpdf}) {
          part.evaluate(function, ages.data(), n, column, 1);
          column += n;
        }
      }
    } catch (const std::invalid_argument&) {
      if (!trial) throw;
      return Vector(2 * n, not_a_number);
    }
    for (std::size_t k = 0; k < n; ++k) {
      const auto [level, log_hazard] = level_of(&logs[k], n);
      found[k] = level;
      found[n + k] = std::isinf(level) || std::isinf(x[k]) ? 0 : log_hazard - level + (is_life() ? x[k] : 0);
    }
    return found;
  }

  // `logs` has each part's log F, log S and log f, a stride apart.
  Level level_of(const double* logs, std::size_t stride) const {
    const std::size_t count = parts().size();
    const auto log_of = [&](std::size_t part, std::size_t which) {
      return logs[(3 * part + which) * stride];
    };
    std::vector<Chances> chances(count);
    for (std::size_t i = 0; i < count; ++i) chances[i] = {std::exp(log_of(i, 0)), std::exp(log_of(i, 1))};
    const DiagramValue plain = diagram_->at(chances);
    double density = 0;
    for (std::size_t i = 0; i < count; ++i) density += plain.slopes[i] * std::exp(log_of(i, 2));
    const auto [failed, working] = plain.whole;
    if (std::min({failed, working, density}) > near_underflow && density < infinity)
      return {std::log(failed < working ? -std::log1p(-failed) : -std::log(working)),
              log_ratio(density, working)};

    for (std::size_t i = 0; i < count; ++i) chances[i] = {log_of(i, 0), log_of(i, 1)};
    const DiagramValue logged = diagram_->in_logs(chances);
    double log_density = -infinity;
    for (std::size_t i = 0; i < count; ++i) {
      if (logged.slopes[i] > -infinity) log_density = log_add(log_density, logged.slopes[i] + log_of(i, 2));
    }
    const auto [log_failed, log_working] = logged.whole;
    return {log_failed < log_working ? level_at(log_failed) : std::log(-log_working),
            log_density - log_working};
  }

  DiagramPtr diagram_;
};

}  // namespace

FamilyPtr block_diagram(DiagramPtr diagram, Families parts) {
  return std::make_shared<BlockDiagram>(std::move(diagram), std::move(parts));
}

}  // namespace pywb::core
