#include "core/transform/independent_parts.hpp"

#include "core/control/thresholds.hpp"
#include "core/matrix/exact_matrix.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/model/model_part.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp {
namespace {

// Disjoint sets, joined by size and with their paths halved (Tarjan and van Leeuwen, "Worst-case
// analysis of set union algorithms", 1984).
class RowSets {
 public:
  explicit RowSets(Index rows) : parent_(indices_below(rows)), size_(rows, 1) {}

  Index root_of(Index row) {
    while (parent_[row] != row) row = parent_[row] = parent_[parent_[row]];
    return row;
  }
  Index size_of(Index root) const { return size_[root]; }
  // Of two roots. Returns the one that stays.
  Index join(Index a, Index b) {
    if (a == b) return a;
    if (size_[a] < size_[b]) std::swap(a, b);
    size_[a] += size_[b];
    return parent_[b] = a;
  }

 private:
  std::vector<Index> parent_;
  std::vector<Index> size_;
};

bool is_most_of(Index part, Index whole) {
  return static_cast<double>(part) > threshold::kMaxShareOfAPart * static_cast<double>(whole);
}

template <class T>
void scatter(const std::vector<T>& own, const std::vector<Index>& places, std::vector<T>& all) {
  for (std::size_t p = 0; p < own.size(); ++p) all[places[p]] = own[p];
}

}  // namespace

IndependentParts::IndependentParts(const Model& model) : model_(model) {
  const MatrixStorage& a = model.matrix.storage();
  const Index m = model.rows();
  if (model.matrix.nonzeros() < 4 * threshold::kLeastEntriesOfAPart) return;
  RowSets sets(m);
  std::vector<Index> a_row_of(model.columns());  // an empty column goes with the first row
  for (Index j = 0; j < model.columns(); ++j) {
    Index root = -1;
    a.column(j).for_nonzeros([&](Index i, double /*entry*/) {
      root = root < 0 ? sets.root_of(i) : sets.join(root, sets.root_of(i));
    });
    if (root < 0) continue;
    if (is_most_of(sets.size_of(root), m)) return;
    a_row_of[j] = root;
    parallel::count_work(a.stored(j));
  }
  std::vector<Index> entries(m);  // by root
  for (Index j = 0; j < model.columns(); ++j) {
    const Index root = sets.root_of(a_row_of[j]);
    entries[root] += a.nonzeros(j);
    if (is_most_of(entries[root], model.matrix.nonzeros())) return;
  }

  std::vector<Index> part_of(m, -1);  // by root
  Index gathering = -1;               // the part that takes small ones
  Index gathered = threshold::kLeastEntriesOfAPart;
  for (Index i = 0; i < m; ++i) {
    const Index root = sets.root_of(i);
    if (part_of[root] < 0) {
      const bool is_small = entries[root] < threshold::kLeastEntriesOfAPart;
      if (!is_small || gathered >= threshold::kLeastEntriesOfAPart) {
        if (is_small) gathering = size(), gathered = 0;
        parts_.emplace_back();
      }
      part_of[root] = is_small ? gathering : size() - 1;
      gathered += is_small ? entries[root] : 0;
    }
    place_of_row_.push_back(std::ssize(parts_[part_of[root]].rows));
    parts_[part_of[root]].rows.push_back(i);
  }
  for (Index j = 0; j < model.columns(); ++j)
    parts_[part_of[sets.root_of(a_row_of[j])]].columns.push_back(j);
}

Model IndependentParts::model_of(Index part) const {
  const Part& own = parts_[part];
  Model model = vectors_of_part(model_, own.rows, own.columns);
  model.offset = 0;
  model.matrix = matrix_of_columns<double>(
      std::ssize(own.rows), std::ssize(own.columns), [&](Index c, const auto& add) {
        model_.matrix.storage().column(own.columns[c]).for_nonzeros([&](Index i, double entry) {
          add(place_of_row_[i], entry);
        });
      });
  return model;
}

Basis IndependentParts::basis_of(Index part, const Basis& whole) const {
  return {picked(whole.columns, parts_[part].columns), picked(whole.rows, parts_[part].rows)};
}

void IndependentParts::place(Index part, const Solution& own, Solution& whole) const {
  const auto& [rows, columns] = parts_[part];
  scatter(own.values, columns, whole.values);
  scatter(own.duals, rows, whole.duals);
  if (!own.basis) return;
  scatter(own.basis->columns, columns, whole.basis.value().columns);
  scatter(own.basis->rows, rows, whole.basis.value().rows);
}

}  // namespace denselp
