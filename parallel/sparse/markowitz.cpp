#include "parallel/sparse/markowitz.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "parallel/dense/blas.hpp"

namespace denselp::parallel {
namespace {

constexpr double kThreshold = 0.1;
constexpr double kRowSingletonThreshold = 1e-4;
constexpr int kLinesSearched = 4;
// The dense factor takes over when the cheapest pivot would update this share of what is left.
constexpr double kDenseShare = 1.0 / 40;
constexpr Index kMinDenseMerit = 64;
// Or when this share of it is filled. Its short lines then give cheap pivots, but each reads it
// all.
constexpr double kFullShare = 0.3;
constexpr double kMinFullEntries = 1e4;
// Pivots that each update this many entries are worth gathering, if there are so many of them. One
// product of matrices may then do this many times their own work.
constexpr Index kMinMeritOfABlock = 400;
constexpr Index kMinPivotsOfABlock = 16;
constexpr Index kMaxPivotsOfABlock = 2048;
constexpr double kProductOverSparseWork = 40;
constexpr Index kUpdatesBetweenCheckpoints = 20'000'000;

// The lines that are left, in doubly linked lists by their counts of entries.
class LinesByCount {
 public:
  LinesByCount(Index lines, Index longest)
      : first_(longest + 1, -1), next_(lines), previous_(lines), count_(lines, -1) {}

  Index first(Index count) const { return count < std::ssize(first_) ? first_[count] : -1; }
  Index next(Index line) const { return next_[line]; }
  Index size() const { return size_; }
  Index entries() const { return entries_; }

  // An empty line is in no list.
  void set(Index line, Index count) {
    if (count_[line] > 0) {
      (previous_[line] < 0 ? first_[count_[line]] : next_[previous_[line]]) = next_[line];
      if (next_[line] >= 0) previous_[next_[line]] = previous_[line];
      --size_;
      entries_ -= count_[line];
    }
    count_[line] = count;
    if (count == 0) return;
    previous_[line] = -1;
    next_[line] = first_[count];
    if (first_[count] >= 0) previous_[first_[count]] = line;
    first_[count] = line;
    ++size_;
    entries_ += count;
  }

 private:
  std::vector<Index> first_;
  std::vector<Index> next_;
  std::vector<Index> previous_;
  std::vector<Index> count_;
  Index size_ = 0;
  Index entries_ = 0;
};

struct Pivot {
  Index row;
  Index column;
  double value;
};

// A diagonal block of pivots, and the other lines in which theirs have entries.
struct Block {
  Index size() const { return std::ssize(pivots); }

  std::vector<Pivot> pivots;
  std::vector<Index> rows;
  std::vector<Index> columns;
  std::vector<Index> place_of_row;  // among those, or -1
  std::vector<Index> place_of_column;
};

void record(const Pivot& pivot, SparseElimination& result) {
  result.pivot_rows.push_back(pivot.row);
  result.pivot_columns.push_back(pivot.column);
  result.pivots.push_back(pivot.value);
  result.lower.end_line();
  result.upper.end_line();
}

// Takes singletons off A in place of eliminating them. A count of -1 marks a line that is taken.
class Singletons {
 public:
  Singletons(const CompressedLines& columns, Index rows)
      : columns_(columns), rows_(columns.transposed(rows)) {
    for (Index i = 0; i < rows; ++i) row_count_.push_back(rows_[i].size);
    for (Index j = 0; j < columns.lines(); ++j) column_count_.push_back(columns[j].size);
  }

  bool has_row(Index i) const { return row_count_[i] >= 0; }
  bool has_column(Index j) const { return column_count_[j] >= 0; }
  // After the last singleton is taken.
  void release_rows() { rows_ = {}; }

  void take_columns(EliminationRule rule, SparseElimination& result) {
    std::vector<Index> queue = lines_with_one(column_count_);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      Pivot pivot{-1, queue[next], 0};
      columns_[pivot.column].for_nonzeros([&](Index i, double value) {
        if (has_row(i)) pivot = {i, pivot.column, value};
      });
      if (pivot.row < 0 || std::abs(pivot.value) < rule.least_pivot) continue;
      row_count_[pivot.row] = column_count_[pivot.column] = -1;
      rows_[pivot.row].for_nonzeros([&](Index j, double value) {
        if (!has_column(j)) return;
        result.upper.add(j, value);
        if (--column_count_[j] == 1) queue.push_back(j);
      });
      record(pivot, result);
    }
  }

  void take_rows(EliminationRule rule, SparseElimination& result) {
    const double threshold = rule.has_further_columns ? kThreshold : kRowSingletonThreshold;
    std::vector<Index> queue = lines_with_one(row_count_);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      Pivot pivot{queue[next], -1, 0};
      rows_[pivot.row].for_nonzeros([&](Index j, double value) {
        if (has_column(j)) pivot = {pivot.row, j, value};
      });
      if (pivot.column < 0) continue;
      double least = rule.least_pivot;
      columns_[pivot.column].for_nonzeros([&](Index i, double value) {
        if (has_row(i)) least = std::max(least, threshold * std::abs(value));
      });
      if (std::abs(pivot.value) < least) continue;
      row_count_[pivot.row] = column_count_[pivot.column] = -1;
      columns_[pivot.column].for_nonzeros([&](Index i, double value) {
        if (!has_row(i)) return;
        result.lower.add(i, value / pivot.value);
        if (--row_count_[i] == 1) queue.push_back(i);
      });
      record(pivot, result);
    }
  }

 private:
  static std::vector<Index> lines_with_one(const std::vector<Index>& counts) {
    std::vector<Index> lines;
    for (Index line = 0; line < std::ssize(counts); ++line) {
      if (counts[line] == 1) lines.push_back(line);
    }
    return lines;
  }

  const CompressedLines& columns_;
  CompressedLines rows_;
  std::vector<Index> row_count_;
  std::vector<Index> column_count_;
};

// What the singletons leave, with values by columns and the pattern by rows too.
class ActiveMatrix {
 public:
  ActiveMatrix(const CompressedLines& columns, Index rows, const Singletons& left,
               double least_pivot)
      : least_pivot_(least_pivot),
        columns_(columns.lines()),
        rows_(rows),
        largest_(columns.lines()),
        columns_by_count_(columns.lines(), rows),
        rows_by_count_(rows, columns.lines()),
        multiplier_(rows),
        seen_in_(rows, -1) {
    for (Index j = 0; j < columns.lines(); ++j) {
      if (!left.has_column(j)) continue;
      columns_[j].reserve(columns[j].size);
      columns[j].for_nonzeros([&](Index i, double value) {
        if (left.has_row(i)) insert(i, j, value);
      });
      file_column(j);
    }
    for (Index i = 0; i < rows; ++i) rows_by_count_.set(i, std::ssize(rows_[i]));
  }

  Index columns_left() const { return columns_by_count_.size(); }
  Index merit_of(const Pivot& pivot) const { return merit(pivot.row, pivot.column); }
  bool is_better_left_dense(const Pivot& cheapest) const {
    return merit_of(cheapest) >= kMinDenseMerit &&
           static_cast<double>(merit_of(cheapest)) > kDenseShare * places_left();
  }

  // None once the rest is empty, or too full to search.
  std::optional<Pivot> choose() const {
    if (places_left() >= kMinFullEntries &&
        static_cast<double>(columns_by_count_.entries()) > kFullShare * places_left())
      return std::nullopt;
    Search search;
    const Index longest = std::max(columns_by_count_.size(), rows_by_count_.size());
    for (Index count = 1; count <= longest && !search.is_over(count); ++count) {
      for (Index j = columns_by_count_.first(count); j >= 0 && !search.is_over(count);
           j = columns_by_count_.next(j), ++search.lines) {
        for (const Entry& entry : columns_[j]) consider({entry.row, j, entry.value}, search);
      }
      for (Index i = rows_by_count_.first(count); i >= 0 && !search.is_over(count);
           i = rows_by_count_.next(i), ++search.lines) {
        for (const Index j : rows_[i]) {
          if (merit(i, j) < search.merit)
            consider({i, j, std::ranges::find(columns_[j], i, &Entry::row)->value}, search);
        }
      }
    }
    return search.best;
  }

  // Pivots about as cheap as that one, none of which has an entry in another's row or column. It is
  // empty where they are few, or touch too many different lines.
  Block choose_block(const Pivot& cheapest) const {
    Block block{.place_of_row = std::vector<Index>(rows_.size(), -1),
                .place_of_column = std::vector<Index>(columns_.size(), -1)};
    const auto touch = [](Index line, std::vector<Index>& place_of, std::vector<Index>& lines) {
      if (place_of[line] >= 0) return;
      place_of[line] = std::ssize(lines);
      lines.push_back(line);
    };
    double work = 0;
    for (Index j = 0; j < std::ssize(columns_) && block.size() < kMaxPivotsOfABlock; ++j) {
      if (block.place_of_column[j] >= 0) continue;
      Search search{.merit = 4 * merit_of(cheapest)};
      for (const Entry& entry : columns_[j]) {
        if (block.place_of_row[entry.row] < 0 && merit(entry.row, j) < search.merit)
          consider({entry.row, j, entry.value}, search);
      }
      if (!search.best) continue;
      const Pivot& pivot = block.pivots.emplace_back(*search.best);
      work += static_cast<double>(search.merit);
      for (const Entry& entry : columns_[j]) {
        if (entry.row != pivot.row) touch(entry.row, block.place_of_row, block.rows);
      }
      for (const Index other : rows_[pivot.row]) {
        if (other != j) touch(other, block.place_of_column, block.columns);
      }
    }
    const auto places = static_cast<double>(block.rows.size() * block.columns.size());
    const bool pays = block.size() >= kMinPivotsOfABlock &&
                      static_cast<double>(block.size()) * places <= kProductOverSparseWork * work;
    return pays ? block : Block();
  }

  void eliminate(const Block& block, SparseElimination& result) {
    DenseMatrix lower(std::ssize(block.rows), block.size());
    DenseMatrix upper(std::ssize(block.columns), block.size());  // transposed
    std::vector<Index> pivot_in_row(rows_.size(), -1);
    for (Index p = 0; const Pivot& pivot : block.pivots) pivot_in_row[pivot.row] = p++;
    for (Index c = 0; const Index j : block.columns) {
      std::erase_if(columns_[j], [&](const Entry& entry) {
        if (pivot_in_row[entry.row] >= 0) upper(c, pivot_in_row[entry.row]) = entry.value;
        return pivot_in_row[entry.row] >= 0;
      });
      ++c;
    }
    for (Index p = 0; const Pivot& pivot : block.pivots) {
      for (const auto [i, value] : std::exchange(columns_[pivot.column], {})) {
        if (i != pivot.row && value != 0)
          result.lower.add(i, lower(block.place_of_row[i], p) = value / pivot.value);
      }
      for (const Index j : std::exchange(rows_[pivot.row], {})) {
        const double weight = j == pivot.column ? 0 : upper(block.place_of_column[j], p);
        if (weight != 0) result.upper.add(j, weight);
      }
      columns_by_count_.set(pivot.column, 0);
      rows_by_count_.set(pivot.row, 0);
      record(pivot, result);
      ++p;
    }
    for (const Index i : block.rows) {
      std::erase_if(rows_[i],
                    [&](Index j) { return columns_[j].empty() && block.place_of_column[j] < 0; });
    }

    DenseMatrix update(lower.rows(), upper.rows(), Contents::unwritten);
    gemm(-1, Op::plain, lower.view(), Op::transposed, upper.view(), 0, update.view());
    for (Index c = 0; const Index j : block.columns) {
      double* const change = update.column(c++);
      for (Entry& entry : columns_[j]) {
        if (const Index r = block.place_of_row[entry.row]; r >= 0)
          entry.value += std::exchange(change[r], 0);
      }
      for (Index r = 0; r < lower.rows(); ++r) {
        if (change[r] != 0) insert(block.rows[r], j, change[r]);
      }
      file_column(j);
    }
    for (const Index i : block.rows) rows_by_count_.set(i, std::ssize(rows_[i]));
  }

  // Returns how many entries it read.
  Index eliminate(const Pivot& pivot, SparseElimination& result) {
    std::vector<Entry> below = take_column(pivot.column);
    std::erase_if(below, [&](const Entry& e) { return e.row == pivot.row || e.value == 0; });
    for (Entry& entry : below) {
      multiplier_[entry.row] = entry.value /= pivot.value;
      result.lower.add(entry.row, entry.value);
    }
    Index work = 0;
    for (const Index j : std::exchange(rows_[pivot.row], {})) {
      const auto top = std::ranges::find(columns_[j], pivot.row, &Entry::row);
      const double weight = top->value;
      *top = columns_[j].back();
      columns_[j].pop_back();
      if (weight != 0) {
        result.upper.add(j, weight);
        subtract(weight, below, j);
      }
      work += std::ssize(columns_[j]);
      file_column(j);
    }
    for (const Entry& entry : below) {
      multiplier_[entry.row] = 0;
      rows_by_count_.set(entry.row, std::ssize(rows_[entry.row]));
    }
    rows_by_count_.set(pivot.row, 0);
    record(pivot, result);
    return work;
  }

  void hand_over(SparseElimination& result) const {
    for (Index j = 0; j < std::ssize(columns_); ++j) {
      if (columns_[j].empty()) continue;
      result.core_columns.push_back(j);
      for (const Entry& entry : columns_[j]) result.core.add(entry.row, entry.value);
      result.core.end_line();
    }
  }

 private:
  struct Entry {
    Index row;
    double value;
  };
  struct Search {
    // No line with that count or more can hold a much better pivot.
    bool is_over(Index count) const {
      return best && (lines >= kLinesSearched || merit <= (count - 1) * (count - 1));
    }
    std::optional<Pivot> best;
    Index merit = std::numeric_limits<Index>::max();
    int lines = 0;
  };

  double places_left() const {
    return static_cast<double>(columns_by_count_.size() * rows_by_count_.size());
  }
  Index merit(Index i, Index j) const {
    return (std::ssize(rows_[i]) - 1) * (std::ssize(columns_[j]) - 1);
  }

  void consider(const Pivot& pivot, Search& search) const {
    const double size = std::abs(pivot.value);
    if (size < std::max(least_pivot_, kThreshold * largest_[pivot.column])) return;
    const Index own = merit(pivot.row, pivot.column);
    if (own > search.merit || (own == search.merit && size <= std::abs(search.best->value))) return;
    search.best = pivot;
    search.merit = own;
  }

  void insert(Index i, Index j, double value) {
    columns_[j].push_back({i, value});
    rows_[i].push_back(static_cast<std::int32_t>(j));
  }

  std::vector<Entry> take_column(Index j) {
    columns_by_count_.set(j, 0);
    for (const Entry& entry : columns_[j]) {
      std::vector<std::int32_t>& row = rows_[entry.row];
      const auto place = std::ranges::find(row, j);
      if (place == row.end()) continue;
      *place = row.back();
      row.pop_back();
      rows_by_count_.set(entry.row, std::ssize(row));
    }
    return std::exchange(columns_[j], {});
  }

  // A column that has cancelled to nothing is dependent, and goes.
  void file_column(Index j) {
    largest_[j] = 0;
    for (const Entry& entry : columns_[j])
      largest_[j] = std::max(largest_[j], std::abs(entry.value));
    columns_by_count_.set(j, std::ssize(columns_[j]));
    if (!(largest_[j] >= least_pivot_)) take_column(j);
  }

  void subtract(double weight, const std::vector<Entry>& below, Index j) {
    ++visit_;
    for (Entry& entry : columns_[j]) {
      entry.value -= weight * multiplier_[entry.row];
      seen_in_[entry.row] = visit_;
    }
    for (const Entry& entry : below) {
      if (seen_in_[entry.row] != visit_) insert(entry.row, j, -weight * entry.value);
    }
  }

  double least_pivot_;
  std::vector<std::vector<Entry>> columns_;
  std::vector<std::vector<std::int32_t>> rows_;
  std::vector<double> largest_;  // entry of each column
  LinesByCount columns_by_count_;
  LinesByCount rows_by_count_;
  std::vector<double> multiplier_;  // by row, and zero between pivots
  std::vector<Index> seen_in_;      // the last visit that met each row
  Index visit_ = 0;
};

}  // namespace

SparseElimination eliminate_while_sparse(const CompressedLines& columns, Index rows,
                                         EliminationRule rule, const Checkpoint& checkpoint) {
  SparseElimination result;
  if (columns.nonzeros() == 0) return result;
  result.upper.reserve(columns.nonzeros());
  Singletons singletons(columns, rows);
  singletons.take_columns(rule, result);
  singletons.take_rows(rule, result);
  if (std::ssize(result.pivots) == std::min(rows, columns.lines())) return result;

  singletons.release_rows();
  ActiveMatrix active(columns, rows, singletons, rule.least_pivot);
  Index work = 0;
  Index next_search = active.columns_left();  // for a block, which reads all that is left
  while (const std::optional<Pivot> pivot = active.choose()) {
    if (active.merit_of(*pivot) >= kMinMeritOfABlock && active.columns_left() <= next_search) {
      if (const Block block = active.choose_block(*pivot); block.size() > 0) {
        active.eliminate(block, result);
        checkpoint();
        continue;
      }
      next_search = active.columns_left() * 3 / 4;
    }
    if (active.is_better_left_dense(*pivot)) break;
    work += active.eliminate(*pivot, result);
    if (work < kUpdatesBetweenCheckpoints) continue;
    checkpoint();
    work = 0;
  }
  active.hand_over(result);
  return result;
}

}  // namespace denselp::parallel
