#include "core/simplex/subprogram.hpp"

#include <algorithm>

namespace denselp {

Index mark_most_wanted(Candidates& candidates, Index count, std::vector<bool>& marks) {
  const auto last = candidates.begin() + std::min(count, std::ssize(candidates));
  std::nth_element(candidates.begin(), last, candidates.end());
  for (auto candidate = candidates.begin(); candidate != last; ++candidate)
    marks[candidate->second] = true;
  return last - candidates.begin();
}

Answer Subprogram::solve(const Coordinates& from, const Point& whole,
                         const SimplexSettings& settings, Monitor& monitor) const {
  Point start;
  for (std::size_t place = 0; place < members.size(); ++place) {
    for (const Space space : {kPrimal, kDual})
      start.at[space].push_back(from[space][members[place]] - offsets[space][place]);
    start.pinned.push_back(whole.pinned[members[place]]);
  }
  SimplexSettings inner = settings;
  inner.stop_at_any_proof = true;
  inner.memory = nullptr;
  inner.convinces = [](Space /*space*/, std::span<const double> /*direction*/) { return true; };
  inner.keep = [&](const Point& part) {
    Point kept = whole;
    copy_back(part, kept);
    settings.keep(kept);
  };
  return solve_by_simplex(program, std::move(start), inner, monitor);
}

void Subprogram::copy_back(const Point& part, Point& whole) const {
  for (std::size_t place = 0; place < members.size(); ++place) {
    for (const Space space : {kPrimal, kDual})
      whole.at[space][members[place]] = part.at[space][place] + offsets[space][place];
    whole.pinned[members[place]] = part.pinned[place];
  }
}

}  // namespace denselp
