#include "core/analysis/path.hpp"

namespace denselp {

std::vector<PlanePoint> replay_path(const Model& model, Options options, const Result& result) {
  constexpr double kMaxSeconds = 5;
  std::vector<PlanePoint> path;
  const auto is_cut_short = [](const Result& found) {
    return found.status == Status::time_limit || found.status == Status::interrupted;
  };
  if (is_cut_short(result) ||
      result.solve_seconds * static_cast<double>(result.iterations) > kMaxSeconds)
    return path;
  options.observer = nullptr;
  for (options.iteration_limit = 0; options.iteration_limit < result.iterations;
       ++options.iteration_limit) {
    const Result step = solve(model, options);
    if (is_cut_short(step)) return {};
    if (!step.values.empty()) path.push_back({step.values[0], step.values[1]});
  }
  if (!path.empty() && !result.values.empty()) path.push_back({result.values[0], result.values[1]});
  return path;
}

}  // namespace denselp
