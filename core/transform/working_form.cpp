#include "core/transform/working_form.hpp"

#include "core/transform/formulation.hpp"
#include "core/verify/residuals.hpp"
#include "denselp/verify.hpp"

namespace denselp {

WorkingForm::WorkingForm(const Model& model, bool presolve, Equilibration equilibration,
                         const ScaledMatrix* equilibrated)
    : model_(model),
      program_(formulate(model)),
      presolve_(presolve ? std::make_optional<Presolve>(program_) : std::nullopt),
      scaling_(program_, equilibration, equilibrated) {}

double WorkingForm::objective_factor() const {
  return minimising_sign(model_) / scaling_.objective_factor();
}

Point WorkingForm::start_at(const Basis& basis) const {
  Point point = point_of_basis(model_, basis);
  if (presolve_) presolve_->map_basis(point);
  scaling_.apply(point);
  return point;
}

void WorkingForm::map_ray_back(Space space, std::vector<double>& direction) const {
  scaling_.unscale(space, direction);
  if (presolve_) presolve_->postsolve(space, direction);
}

Solution WorkingForm::solution_of(Answer answer) const {
  for (const Space space : {kPrimal, kDual}) scaling_.unscale(space, answer.point.at[space]);
  if (presolve_) presolve_->postsolve(answer.point);
  if (!answer.ray.empty()) map_ray_back(answer.ray_space, answer.ray);
  return denselp::solution_of(model_, answer);
}

bool WorkingForm::accepts_ray(Space space, std::span<const double> direction) const {
  std::vector<double> mapped(direction.begin(), direction.end());
  map_ray_back(space, mapped);
  const std::vector<double> ray = ray_of(model_, space, mapped);
  const Worst worst =
      space == kPrimal ? improving_ray_residual(model_, ray) : farkas_residual(model_, ray);
  return worst.residual <= kDefaultTolerance / 2;
}

}  // namespace denselp
