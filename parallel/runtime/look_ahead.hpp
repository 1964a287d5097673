// The course of a blocked, right-looking factorisation as a task graph. Each panel of columns is
// factored, and then taken out of those to its right. The next panel gets its part of that first,
// so that it is factored while the other threads go on with the rest.
#pragma once

#include <algorithm>

#include "parallel/runtime/task_graph.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {

// Wide panels run nearest to the BLAS's rate, and narrow ones keep more threads busy.
inline Index panel_width(Index order) {
  return order >= Index{1000} * threads() || threads() == 1 ? 192 : 96;
}

// factor(panel, after) and update(panel, columns, pieces, after) each add tasks and return the
// last. An update should cut its rows into that many pieces.
template <class Factor, class Update>
void add_with_look_ahead(Index rows, Index columns, const Factor& factor, const Update& update) {
  using Task = TaskGraph::Task;
  const Index width = panel_width(columns);
  const std::vector<Range> panels = pieces_of({0, columns}, columns, width);
  std::vector<Task> updated(panels.size(), TaskGraph::kNone);  // by panel
  Task factored = factor(panels[0], TaskGraph::kNone);
  for (Index k = 0; k + 1 < std::ssize(panels); ++k) {
    const Task latest = factored;
    const auto take_out_of = [&](Range some, Index pieces) {
      const std::span own(updated.begin() + some.begin / width,
                          updated.begin() + (some.end - 1) / width + 1);
      std::vector<Task> after(own.begin(), own.end());
      after.push_back(latest);
      std::ranges::fill(own, update(panels[k], some, pieces, after));
    };
    take_out_of(panels[k + 1], threads());
    factored = factor(panels[k + 1], updated[k + 1]);

    const Range rest{panels[k + 1].end, columns};
    const auto flops = static_cast<double>(2 * width * (rows - rest.begin) * rest.size());
    const Index tasks = std::max<Index>(4 * threads() - 3,
                                        static_cast<Index>(4 * flops / kFlopsBetweenCheckpoints));
    const std::vector<Range> strips = pieces_of(rest, tasks, width);
    for (const Range strip : strips)
      take_out_of(strip, std::max<Index>(1, tasks / std::ssize(strips) / 2));
  }
}

}  // namespace denselp::parallel
