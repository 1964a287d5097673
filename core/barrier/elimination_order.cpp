#include "core/barrier/elimination_order.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/model/matrix_storage.hpp"

namespace denselp {
namespace {

constexpr double kFlopsPerScatteredFlop = 12;
constexpr Index kWordBits = 64;

// Rows that share a column, as a matrix of bits. A row is its own neighbour.
class Graph {
 public:
  explicit Graph(const MatrixStorage& matrix)
      : words_((matrix.rows() + kWordBits - 1) / kWordBits),
        bits_(words_, matrix.rows() + 1),
        degrees_(matrix.rows()) {
    const Index spare = matrix.rows();
    for (Index j = 0; j < matrix.columns(); ++j) {
      matrix.column(j).for_nonzeros([&](Index i, double /*value*/) { flip(spare, i); });
      matrix.column(j).for_nonzeros([&](Index i, double /*value*/) { join(i, spare); });
      std::fill_n(bits_.column(spare), words_, 0);
    }
  }

  // The row of least degree, with that degree.
  std::pair<Index, Index> lightest() const {
    const auto least = std::ranges::min_element(degrees_);
    return {least - degrees_.begin(), *least};
  }
  bool is_eliminated(Index row) const { return degrees_[row] == kEliminated; }

  // Its neighbours become each other's, and are appended to the list.
  void eliminate(Index row, std::vector<Index>& neighbours) {
    for (Index w = 0; w < words_; ++w) {
      for (std::uint64_t word = bits_(w, row); word != 0; word &= word - 1) {
        const Index other = w * kWordBits + std::countr_zero(word);
        if (other == row) continue;
        neighbours.push_back(other);
        join(other, row);
        flip(other, row);
        --degrees_[other];
      }
    }
    degrees_[row] = kEliminated;
  }

 private:
  static constexpr Index kEliminated = kLargestDimension + 1;

  void flip(Index row, Index other) {
    bits_(other / kWordBits, row) ^= std::uint64_t{1} << (other % kWordBits);
  }
  void join(Index row, Index source) {
    for (Index w = 0; w < words_; ++w) {
      const std::uint64_t gained = bits_(w, source) & ~bits_(w, row);
      if (gained == 0) continue;
      bits_(w, row) |= gained;
      degrees_[row] += std::popcount(gained);
    }
  }

  Index words_;
  parallel::Dense<std::uint64_t> bits_;
  std::vector<Index> degrees_;
};

}  // namespace

EliminationOrder::EliminationOrder(const Matrix& matrix) : place_of(matrix.rows()) {
  Graph graph(matrix.storage());
  for (Index left = matrix.rows(); left > 0; --left) {
    const auto [row, degree] = graph.lightest();
    if (kFlopsPerScatteredFlop * std::pow(degree, 2) > std::pow(left, 2)) break;
    graph.eliminate(row, below);
    row_at.push_back(row);
    start.push_back(std::ssize(below));
  }
  for (Index row = 0; row < matrix.rows(); ++row) {
    if (!graph.is_eliminated(row)) row_at.push_back(row);
  }
  for (Index place = 0; place < matrix.rows(); ++place) place_of[row_at[place]] = place;
  for (Index& entry : below) entry = place_of[entry];
  for (Index p = 0; p < sparse_rows(); ++p)
    std::sort(below.begin() + start[p], below.begin() + start[p + 1]);
}

double EliminationOrder::flops() const {
  double scattered = 0;
  for (Index p = 0; p < sparse_rows(); ++p) scattered += std::pow(start[p + 1] - start[p], 2);
  return kFlopsPerScatteredFlop * scattered + std::pow(core_rows(), 3) / 3;
}

}  // namespace denselp
