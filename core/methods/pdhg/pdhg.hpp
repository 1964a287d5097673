// PDHG as a whole method: it makes its coarse copy of the program or of its dual, takes steps
// (halpern_steps.hpp), and offers its point with the basis that it suggests.
//
// Most of its work is that copy, above all where it must be whitened. It expects to need about a
// hundred passes and a short crossover, and the longer it runs, the more.
#pragma once

#include <optional>

#include "core/methods/pdhg/halpern_steps.hpp"
#include "core/transform/dualisation.hpp"

namespace denselp {

class Pdhg final : public Resumable {
 public:
  // Where it is asked for by name, it is ten times as patient.
  Pdhg(Orientations& orientations, bool is_named, Monitor& monitor);

  Ending advance(double work) override;
  double work_left() const override;
  bool sharpen_estimate() override;
  SolveStage stage() const override { return {.method = Method::pdhg, .on_dual = on_dual_}; }
  Answer take_answer() override { return std::move(answer_); }

 private:
  double work_of_set_up() const;
  double work_of_a_pass() const;
  void begin();
  bool take_point();

  Orientations& orientations_;
  const Program& primal_;
  Monitor& monitor_;
  bool on_dual_;
  bool is_named_;
  std::optional<bool> needs_whitening_;
  std::optional<CoarseProgram> coarse_;
  std::optional<HalpernSteps> steps_;
  Answer answer_;
};

}  // namespace denselp
