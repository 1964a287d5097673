#include "core/methods/simplex/edge_weights.hpp"

#include <algorithm>

namespace denselp {
namespace {

using parallel::NormSketch;

// An estimate from 32 probes is this far off once in millions of draws.
constexpr double kDriftFactor = 8;
constexpr int kMissesBeforeRedrawing = 3;
constexpr int kMaxDoublingsOfPatience = 6;

}  // namespace

EdgeWeights::EdgeWeights(const Tableau& tableau, Space repaired)
    : tableau_(tableau), repaired_(repaired), sketch_(tableau.slots(repaired).size()) {
  draw();
}

void EdgeWeights::draw() {
  const Vertex& vertex = tableau_.vertex();
  const auto signs_of = [&](Space space) {
    const Slots& slots = tableau_.slots(space);
    parallel::DenseMatrix signs(NormSketch::kProbes, slots.size());
    for (SlotIndex slot{0}; slot < slots.size(); ++slot) {
      const VariableIndex k = slots.variable[slot];
      if (vertex.curves[k].is_fixed_or_free()) continue;
      std::ranges::copy(NormSketch::signs(draws_ * vertex.size() + k), signs.column(slot));
    }
    return signs;
  };
  parallel::DenseMatrix edges = signs_of(repaired_);
  tableau_.multiply_add(repaired_, signs_of(other(repaired_)).view(), edges.view());
  for (SlotIndex slot{0}; slot < edges.columns(); ++slot) {
    NormSketch::Sketch sketch;
    std::transform(edges.column(slot), edges.column(slot) + NormSketch::kProbes, sketch.begin(),
                   [](double entry) { return static_cast<float>(entry); });
    sketch_.set(slot, sketch);
  }
  ++draws_;
  misses_ = 0;
}

void EdgeWeights::compare_with_exact(SlotIndex slot, double squared_line) {
  const double ratio = (1 + weights()[slot]) / (1 + squared_line);
  if (!(ratio < kDriftFactor && ratio > 1 / kDriftFactor)) ++misses_;
}

void EdgeWeights::redraw_if_drifted() {
  // Where the bases stay ill-conditioned no draw lasts, and each costs dozens of pivots.
  const std::uint64_t doublings = std::min<std::uint64_t>(draws_ - 1, kMaxDoublingsOfPatience);
  if (misses_ >= kMissesBeforeRedrawing << doublings) draw();
}

void EdgeWeights::begin(const Pivot& pivot) {
  const double factor = pivot.elimination_factor(repaired_);
  source_ = sketch_.get(pivot.slot[repaired_]);
  for (float& entry : source_) entry = static_cast<float>(factor * entry);
  sketch_.set(pivot.slot[repaired_], {});
}

}  // namespace denselp
