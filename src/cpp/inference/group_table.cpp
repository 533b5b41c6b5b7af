#include "inference/group_table.hpp"

#include <algorithm>
#include <cmath>

#include "data/merging.hpp"
#include "inference/model_check.hpp"
#include "inference/plain/screen.hpp"
#include "inference/pooling/pooled_groups.hpp"
#include "inference/posterior/answers.hpp"
#include "inference/prediction/forecast.hpp"
#include "inference/prediction/wear_out.hpp"
#include "inference/reporting.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t bootstrap_replicates = 1000;

const char* name_of(LimitMethod method) {
  constexpr const char* names[] = {"wald", "profile", "bootstrap", "calibrated"};
  return names[static_cast<std::size_t>(method)];
}

void add_cautions(Remarks& to, const Remarks& notes) {
  std::copy_if(notes.begin(), notes.end(), std::back_inserter(to),
               [](const Remark& note) { return note.is_caution; });
}

// Adds the rows of one group.
class GroupAnswer {
 public:
  GroupAnswer(const TableRequest& request, std::size_t group, std::vector<GroupRow>& rows)
      : request_(request),
        group_(group),
        rows_(rows),
        first_(rows.size()),
        fleet_{request.ahead, {}, {}, {}, {}} {
    fleet_.warranty = request.warranty;
    fleet_.level = request.level;
    fleet_.side = request.side;
    fleet_.wear_out = request.wear_out;
  }

  void add_in_service(double age, double units) {
    fleet_.ages.push_back(age);
    fleet_.units.push_back(units);
  }

  void add_fit(const Fitted& fitted) {
    const Fit& fit = fitted.fit;
    for (const Note& note : fit.notes) add_cautions(cautions_, {note.remark()});
    const double failures = fitted.problem->data().rows->failures();
    if (fit.status == Status::converged && fit.free.size() > 1 && failures <= double(fit.free.size()))
      cautions_.push_back(few_failures_note(failures));
    if (may_be_doubted(fitted)) failure_of([&] { add_cautions(cautions_, model_doubts(fitted)); });
    const Fitted reported = request_.method ? fitted : for_reporting(fitted);
    const std::optional<Fitted> as_found = with_modes_as_found(fitted);
    for_each_life(
        [&](LimitRequest asked) {
          asked.method = request_.method.value_or(usual_method(fitted, asked.quantity));
          const auto limits_of = [&](const Fitted& own) {
            return confidence_intervals(
                own, asked, [&] { return bootstrap(own, asked, {request_.seed, 0, bootstrap_replicates}); });
          };
          const Intervals found = limits_of(reported);
          const bool has_second = as_found && asked.method == LimitMethod::calibrated;
          const Intervals second = has_second ? limits_of(*as_found) : found;
          add_row(found, name_of(asked.method));
          if (has_second && is_widened({found.lower[0], found.upper[0]}, {second.lower[0], second.upper[0]},
                                       asked.quantity == Quantity::reliability))
            add_row(second, name_of(asked.method)).assumes = modes_assumption(fit.mode_failures.size());
        },
        [&](const LimitRequest& asked) { return values_of(*fitted.problem, fit.model, asked)[0]; });
    add_forecast([&] { return life_for_forecast(fitted, {}, request_.seed); });
  }

  void add_weibayes(const Weibayes& limits) {
    add_cautions(cautions_, limits.notes());
    for_each_life([&](const LimitRequest& asked) {
      if (asked.given) throw NoMaximumError("with no failures, there are limits only for new units.");
      const double level = request_.side == LimitSide::both ? (1 + request_.level) / 2 : request_.level;
      add_row(limits.lower_limits(asked.quantity, asked.points, level), "Weibayes");
    });
    add_forecast([&] { return uncertain_life(limits); });
  }

  void add_posterior(const Posterior& posterior) {
    cautions_ = posterior.warnings;
    for_each_life(
        [&](const LimitRequest& asked) { add_row(credible_intervals(posterior, asked), "pooled"); });
    add_forecast([&] { return uncertain_life(posterior, {}); });
  }

  // In place of whatever has been added.
  void fail(const std::string& reason) {
    rows_.resize(first_, {group_, 0});
    cautions_ = {Remark::caution("no_estimate", reason)};
    for (question_ = 0; question_ < lives() + request_.ahead.size(); ++question_) new_row();
  }

  void finish() {
    for (std::size_t k = first_; k < rows_.size(); ++k) {
      Remarks& notes = rows_[k].notes;
      for (const Remark& caution : cautions_) {
        if (std::none_of(notes.begin(), notes.end(),
                         [&](const Remark& own) { return own.text == caution.text; }))
          notes.push_back(caution);
      }
    }
  }

 private:
  std::size_t lives() const { return request_.shares.size() + request_.ages.size(); }

  GroupRow& new_row() {
    GroupRow& row = rows_.emplace_back(GroupRow{group_, question_});
    row.side = request_.side;
    return row;
  }

  GroupRow& add_row(double estimate, double lower, double upper, const char* method) {
    GroupRow& row = new_row();
    row.estimate = estimate;
    row.lower = lower;
    row.upper = upper;
    row.method = method;
    return row;
  }

  GroupRow& add_row(const Intervals& found, const char* method) {
    GroupRow& row = add_row(found.value[0], found.lower[0], found.upper[0], method);
    row.technique = found.technique;
    row.notes = found.warnings;
    extend(row.notes, found.remarks);
    return row;
  }

  // The request was checked before the first group, so whatever the work refuses is a matter of this group's
  // fit.
  template <class Work>
  static std::optional<std::string> reason_against(const Work& work) {
    try {
      return failure_of(std::cref(work));
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
  }

  // A question whose limits cannot be found keeps any estimate, and does not hide the others.
  template <class Answer>
  void for_each_life(const Answer& answer, const std::function<double(const LimitRequest&)>& estimate = {}) {
    const std::size_t shares = request_.shares.size();
    const Deviates deviates = deviates_for(request_.level, request_.side);
    for (question_ = 0; question_ < lives(); ++question_) {
      const bool is_quantile = question_ < shares;
      LimitRequest asked{is_quantile ? Quantity::quantile : Quantity::reliability,
                         {is_quantile ? request_.shares[question_] : request_.ages[question_ - shares]},
                         LimitMethod::wald,
                         deviates};
      asked.given = request_.given;
      const std::optional<std::string> reason = reason_against([&] { answer(asked); });
      if (!reason) continue;
      GroupRow& row = new_row();
      if (estimate && !asked.given) reason_against([&] { row.estimate = estimate(asked); });
      row.notes = {Remark::caution("no_limit", "some limits could not be found: " + *reason)};
    }
  }

  template <class Life>
  void add_forecast(const Life& life) {
    if (request_.ahead.empty()) return;
    const Vector none(request_.ahead.size());
    Forecast found{none, none, none};
    found.notes = {Remark::aside(
        "none_in_service", "no unit of this group is in service, since all have failed or were removed.")};
    const std::optional<std::string> reason =
        fleet_.ages.empty() ? std::nullopt : reason_against([&] { found = forecast(life(), fleet_); });
    for (std::size_t k = 0; k < request_.ahead.size(); ++k) {
      question_ = lives() + k;
      if (reason) {
        new_row().notes = {Remark::caution("no_forecast", "there is no forecast: " + *reason)};
        continue;
      }
      add_row(found.expected[k], found.lower[k], found.upper[k], "prediction").notes = found.notes;
      if (!found.wear_out) continue;
      GroupRow& scenario = add_row(found.expected[k], not_a_number, found.upper_if_wear_out[k], "prediction");
      scenario.side = LimitSide::upper;
      scenario.assumes = wear_out_assumption(*found.wear_out);
      scenario.notes = found.notes;
    }
  }

  const TableRequest& request_;
  std::size_t group_;
  std::vector<GroupRow>& rows_;
  std::size_t first_, question_ = 0;
  ForecastRequest fleet_;
  Remarks cautions_;
};

void add_group(GroupAnswer& answer, const Fitter& fitter, const std::shared_ptr<const LifeData>& rows,
               const TableRequest& request) {
  if (request.population) {
    answer.add_posterior(pooled_posterior(rows, *request.population));
  } else if (rows->failures() == 0 && !std::isnan(request.known_shape)) {
    answer.add_weibayes(Weibayes(*rows, request.known_shape));
  } else {
    answer.add_fit(solve(life_problem(fitter, rows), 1));
  }
}

}  // namespace

void check_table_request(const TableRequest& request) {
  require_level(request.level);
  require_points(Quantity::quantile, request.shares);
  if (request.given && !std::isfinite(*request.given))
    throw std::invalid_argument("given must be the age that the units have reached.");
  if (request.wear_out) require_wear_out_shape(*request.wear_out);
  if (!request.ahead.empty()) check_request({request.ahead, {}, {}, {}, {}, request.warranty});
}

std::vector<GroupRow> group_table(const Fitter& fitter, const LifeData& data, const double* present,
                                  const Grouping& grouping, const TableRequest& request, int workers) {
  check_table_request(request);
  // The rows of one Weibull are put in order, which the short cuts need, and which makes the table the same
  // however they arrived.
  const bool is_one_weibull =
      request.population || (!fitter.by_modes && !fitter.by_causes && fitter.family->weibull_modes() == 1);
  std::vector<std::vector<GroupRow>> parts(run_count(grouping.groups));
  for_runs(grouping.groups, workers, [&](std::size_t run, std::size_t first, std::size_t end) {
    for (std::size_t g = first; g < end; ++g) {
      check_interrupt();
      GroupAnswer answer(request, g, parts[run]);
      std::optional<LifeData> sorted =
          is_one_weibull ? in_order_of_age(data, grouping.rows(g), grouping.size(g)) : std::nullopt;
      const auto rows = std::make_shared<LifeData>(sorted ? std::move(*sorted)
                                                          : data.subset(grouping.rows(g), grouping.size(g)));
      for (std::size_t k = 0; !request.ahead.empty() && k < (present ? grouping.size(g) : rows->size());
           ++k) {
        const Row row = present ? data[grouping.rows(g)[k]] : (*rows)[k];
        const double age = present ? present[grouping.rows(g)[k]] : row.lower;
        if (!row.failed() && row.count > 0 && !std::isnan(age)) answer.add_in_service(age, row.count);
      }
      const std::optional<std::string> reason = failure_of(
          [&] {
            try {
              add_group(answer, fitter, rows, request);
            } catch (const DataError& error) {
              if (!request.names_rows) throw DataError(error.cause);
              throw;
            }
          },
          [&](std::size_t row) { return grouping.number(g, row); });
      if (reason) answer.fail(*reason);
      answer.finish();
    }
  });
  std::vector<GroupRow> all;
  for (std::vector<GroupRow>& part : parts) std::move(part.begin(), part.end(), std::back_inserter(all));
  return all;
}

}  // namespace pywb::core
