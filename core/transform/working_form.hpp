// The chain of transforms between the user's model and the program that a method works on:
// formulate, presolve and scale. It maps starts down and answers back up.
#pragma once

#include <optional>

#include "core/transform/presolve/presolve.hpp"
#include "core/transform/scaling.hpp"
#include "denselp/model.hpp"

namespace denselp {

class WorkingForm {
 public:
  // Without presolve, the matrix may be given as it is equilibrated.
  WorkingForm(const Model& model, bool presolve, Equilibration equilibration,
              const ScaledMatrix* equilibrated = nullptr);

  const Model& model() const { return model_; }
  const Program& program() const { return program_; }
  // The model's objective over the program's.
  double objective_factor() const;

  Point start_at(const Basis& basis) const;
  Solution solution_of(Answer answer) const;
  // Whether that direction of the program passes as a proof about the model.
  bool accepts_ray(Space space, std::span<const double> direction) const;

 private:
  void map_ray_back(Space space, std::vector<double>& direction) const;

  const Model& model_;
  Program program_;
  std::optional<Presolve> presolve_;
  Scaling scaling_;
};

}  // namespace denselp
