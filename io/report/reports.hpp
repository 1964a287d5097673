// The pages that `--report` writes.
#pragma once

#include "core/records/explanation.hpp"
#include "core/records/history.hpp"
#include "core/records/minimization.hpp"
#include "core/records/study.hpp"
#include "io/batch/summary.hpp"
#include "io/solution/result_text.hpp"

namespace denselp::io {

struct SolvedModel {
  std::string title;
  const Model& model;
  const Result& result;  // an exact one is rounded, and its facts are not
  std::vector<Fact> facts;
  const History& history;
  std::vector<std::string> warnings;  // of the model's reader
  bool shows_plane = true;            // of a model of two columns; it polls the ambient checkpoint
};

std::string solve_report(const SolvedModel& solved);
std::string explanation_report(const SolvedModel& solved, const Explanation& explanation,
                               Index most_lines);
std::string batch_report(const Summary& summary, std::string_view title, std::string_view machine);
std::string minimization_report(const nonlinear::Minimization& found);
std::string study_report(const Study& study, std::string_view machine);

}  // namespace denselp::io
