#include "core/methods/barrier/changed_columns.hpp"

#include <algorithm>

#include "core/matrix/gathering.hpp"
#include "parallel/sparse/compressed_lines.hpp"

namespace denselp {

ChangedColumns::ChangedColumns(const ScaledMatrix& kept, const EliminationOrder& order)
    : kept_(kept),
      order_(order),
      number_(order.nodes(), -1),
      slot_(number_),
      reader_(kept.unscaled) {
  assert(order.core_nodes() == 0);
  for (Index p = 0; p < order.nodes(); ++p) {
    if (number_[p] < 0 && !has_entries(p)) continue;
    for (Index e = order.start[p]; e < order.start[p + 1]; ++e) {
      if (number_[order.below[e]] >= 0) continue;
      number_[order.below[e]] = std::ssize(columns_);
      columns_.push_back(order.node_at[order.below[e]]);
    }
  }
  const std::vector<Index> places = own_places();
  plan_batches(places);
  if (processes_of(kept.unscaled) == nullptr) return;
  std::vector<Index> foreign;
  for (const Index p : places) {
    if (!kept.unscaled.storage().own_columns().contains(order.node_at[p]))
      foreign.push_back(order.node_at[p]);
  }
  std::ranges::sort(foreign);
  foreign_ = fetched(kept.unscaled, indices_below(kept.rows()), foreign);
}

bool ChangedColumns::has_entries(Index place) const {
  return kept_.unscaled.storage().nonzeros(order_.node_at[place]) > 0;
}

// Those that change or are changed, in this process's trees.
std::vector<Index> ChangedColumns::own_places() const {
  std::vector<bool> is_own(order_.nodes());
  const auto is_root = [&](Index p) { return order_.start[p] == order_.start[p + 1]; };
  for (Index p = order_.nodes() - 1; p >= 0; --p) {
    is_own[p] = is_root(p) ? kept_.unscaled.storage().own_columns().contains(order_.node_at[p])
                           : is_own[order_.below[order_.start[p]]];
  }
  return indices_where(order_.nodes(), [&](Index p) {
    return is_own[p] && (number_[p] >= 0 || (has_entries(p) && !is_root(p)));
  });
}

void ChangedColumns::plan_batches(const std::vector<Index>& places) {
  constexpr Index kEntriesInCache = 1'000'000;
  // A batch must repay the adding up of each thread's Gram matrix.
  const Index width = std::max({kEntriesInCache / kept_.rows(), kept_.rows(),
                                2 * ColumnReader::kBatch * parallel::threads()});
  std::vector<Index> free_slots;
  Index slots = 0;
  for (Index first = 0; first < std::ssize(places); first += width) {
    Batch& batch = batches_.emplace_back();
    batch.places.assign(places.begin() + first,
                        places.begin() + std::min(first + width, std::ssize(places)));
    for (const Index p : batch.places) {
      if (kept_.unscaled.storage().own_columns().contains(order_.node_at[p]))
        batch.own_columns.push_back(order_.node_at[p]);
      for (Index e = order_.start[p]; e < order_.start[p + 1]; ++e) {
        if (slot_[order_.below[e]] >= 0) continue;
        if (free_slots.empty()) free_slots.push_back(slots++);
        batch.fresh_slots.push_back(slot_[order_.below[e]] = free_slots.back());
        free_slots.pop_back();
      }
    }
    std::ranges::sort(batch.own_columns);
    for (const Index p : batch.places) {
      if (slot_[p] >= 0) free_slots.push_back(slot_[p]);
    }
  }
  slots_ = parallel::DenseMatrix(kept_.rows(), slots);
}

void ChangedColumns::eliminate(const Batch& batch, std::span<const Entries> given,
                               std::span<const double> lower, Range rows) {
  const auto add_to = [&](Index place, double factor, Entries entries) {
    double* const sum = slots_.column(slot_[place]);
    parallel::add_scaled(factor, entries.within(rows), entries.dense() ? sum + rows.begin : sum);
  };
  for (const Index slot : batch.fresh_slots)
    std::fill_n(slots_.column(slot) + rows.begin, rows.size(), 0.0);
  for (Index c = 0; const Index p : batch.places) {
    Entries column = given[c++];
    double scale = kept_.column_scale[order_.node_at[p]];
    if (slot_[p] >= 0) {
      add_to(p, std::exchange(scale, 1), column);
      column = {slots_.column(slot_[p]), nullptr, kept_.rows()};
    }
    for (Index e = order_.start[p]; e < order_.start[p + 1]; ++e)
      add_to(order_.below[e], -lower[e] * scale, column);
  }
}

void ChangedColumns::for_batches(std::span<const double> lower, const MoreColumns::Take& take) {
  for (const Batch& batch : batches_) {
    const std::span<const Entries> own = reader_.read(batch.own_columns);
    std::vector<Entries> given;
    std::vector<Index> numbers;
    std::vector<Entries> changed;
    Index work = 0;
    for (const Index p : batch.places) {
      const Index j = order_.node_at[p];
      const auto at = std::ranges::lower_bound(batch.own_columns, j);
      given.push_back(at != batch.own_columns.end() && *at == j
                          ? own[at - batch.own_columns.begin()]
                          : foreign_.storage().column(j));
      work += 2 + order_.start[p + 1] - order_.start[p];
      if (slot_[p] < 0) continue;
      numbers.push_back(number_[p]);
      changed.push_back({slots_.column(slot_[p]), nullptr, kept_.rows()});
    }
    parallel::for_ranges(kept_.rows(), work,
                         [&](Range rows) { eliminate(batch, given, lower, rows); });
    take(numbers, changed);
  }
}

}  // namespace denselp
