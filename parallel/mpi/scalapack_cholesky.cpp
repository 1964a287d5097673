#include "parallel/mpi/scalapack_cholesky.hpp"

#include <array>
#include <cmath>
#include <vector>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/threads.hpp"

// ScaLAPACK ships no C header. A Fortran routine takes the lengths of its strings last.
extern "C" {
void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int columns);
void Cblacs_gridinfo(int context, int* rows, int* columns, int* row, int* column);
void Cblacs_gridexit(int context);
void Cpdgemr2d(int m, int n, const double* a, int ia, int ja, const int* a_layout, double* b,
               int ib, int jb, const int* b_layout, int context);
void pdsyrk_(const char* triangle, const char* op, const int* n, const int* k, const double* alpha,
             const double* a, const int* ia, const int* ja, const int* a_layout, const double* beta,
             double* c, const int* ic, const int* jc, const int* c_layout);
void pdpotrf_(const char* triangle, const int* n, double* a, const int* ia, const int* ja,
              const int* layout, int* info, std::size_t);
void pdpotrs_(const char* triangle, const int* n, const int* sides, const double* a, const int* ia,
              const int* ja, const int* a_layout, double* b, const int* ib, const int* jb,
              const int* b_layout, int* info, std::size_t);
}

namespace denselp::parallel {
namespace {

constexpr Index kBlock = 128;
constexpr Index kPanel = 256;  // columns that each process gives at a time
constexpr int kFirst = 1;

struct Grid {
  Grid(int height, int width) {
    Cblacs_get(-1, 0, &context);
    Cblacs_gridinit(&context, "Row", height, width);
    Cblacs_gridinfo(context, shape.data(), &shape[1], place.data(), &place[1]);
  }
  ~Grid() { Cblacs_gridexit(context); }
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;

  int context = 0;
  std::array<int, 2> shape{};
  std::array<int, 2> place{};
};

struct BlockCyclic {
  BlockCyclic(const Grid& grid, std::array<Index, 2> shape, std::array<Index, 2> block) {
    for (const int axis : {0, 1}) {
      for (Index i = 0; i < shape[axis]; ++i) {
        if (i / block[axis] % grid.shape[axis] == grid.place[axis]) own[axis].push_back(i);
      }
    }
    part = DenseMatrix(std::ssize(own[0]), std::ssize(own[1]));
    blas_size(part.view().stride * part.columns());  // ScaLAPACK's own offsets are ints too
    layout = {1,
              grid.context,
              blas_size(shape[0]),
              blas_size(shape[1]),
              blas_size(block[0]),
              blas_size(block[1]),
              0,
              0,
              blas_size(part.view().stride)};
  }

  // Calls visit(row, column, entry) for each entry that this process stores.
  template <class Visit>
  void for_entries(const Visit& visit) {
    for (Index j = 0; j < part.columns(); ++j) {
      for (Index i = 0; i < part.rows(); ++i) visit(own[0][i], own[1][j], part(i, j));
    }
  }

  std::array<std::vector<Index>, 2> own;  // the rows and the columns
  DenseMatrix part;
  std::array<int, 9> layout{};
};

int grid_height(int processes) {
  auto height = static_cast<int>(std::sqrt(processes));
  while (processes % height != 0) --height;
  return height;
}

// The next columns, scaled, and zeros where they have run out.
void fill_panel(std::span<const WeightedEntries> columns, Index first,
                std::span<const double> row_scale, MatrixView panel) {
  for_ranges(panel.columns, panel.rows, [&](Range range) {
    for (Index c = range.begin; c < range.end; ++c) {
      std::fill_n(panel.column(c), panel.rows, 0.0);
      if (first + c >= std::ssize(columns)) continue;
      const auto& [entries, weight] = columns[first + c];
      for (Index e = 0; e < entries.size; ++e)
        panel(entries.row(e), c) = weight * entries.values[e] * row_scale[entries.row(e)];
    }
  });
}

class ScalapackCholesky final : public SharedCholesky {
 public:
  ScalapackCholesky(const Processes& processes, Index order)
      : processes_(processes),
        order_(blas_size(order)),
        grid_(grid_height(processes.size()), processes.size() / grid_height(processes.size())),
        line_(1, processes.size()),
        matrix_(grid_, {order, order}, {kBlock, kBlock}),
        given_(line_, {order, kPanel * processes.size()}, {std::max<Index>(order, 1), kPanel}) {}

  bool factor(std::span<const WeightedEntries> own_columns, std::span<const double> row_scale,
              std::span<const double> diagonal, double raise,
              const Checkpoint& checkpoint) override {
    if (order_ == 0) return true;
    std::vector<double> counts(processes_.size());
    counts[processes_.rank()] = static_cast<double>(own_columns.size());
    processes_.sum(counts);
    const auto most = static_cast<Index>(std::ranges::max(counts));
    matrix_.for_entries([](Index, Index, double& entry) { entry = 0; });
    BlockCyclic panel(grid_, {order_, kPanel * processes_.size()}, {kBlock, kBlock});
    for (Index first = 0; first < most; first += kPanel) {
      fill_panel(own_columns, first, row_scale, given_.part.view());
      add_products_on_grid(panel);
      checkpoint();
    }
    matrix_.for_entries([&](Index i, Index j, double& entry) {
      if (i == j)
        entry =
            entry + diagonal[i] > 0 ? (entry + diagonal[i]) * (1 + raise) : 1e128;  // an empty row
    });
    int info = 0;
    pdpotrf_("L", &order_, matrix_.part.column(0), &kFirst, &kFirst, matrix_.layout.data(), &info,
             1);
    if (info < 0) throw std::logic_error("pdpotrf refused an argument");
    return !processes_.any(info > 0);
  }

  void solve(std::span<double> b) const override {
    if (order_ == 0) return;
    BlockCyclic side(grid_, {order_, 1}, {kBlock, kBlock});
    side.for_entries([&](Index i, Index, double& entry) { entry = b[i]; });
    int info = 0;
    pdpotrs_("L", &order_, &kFirst, matrix_.part.column(0), &kFirst, &kFirst, matrix_.layout.data(),
             side.part.column(0), &kFirst, &kFirst, side.layout.data(), &info, 1);
    if (info < 0) throw std::logic_error("pdpotrs refused an argument");
    std::ranges::fill(b, 0);
    side.for_entries([&](Index i, Index, double entry) { b[i] = entry; });
    processes_.sum(b);
  }

 private:
  void add_products_on_grid(BlockCyclic& panel) {
    const int width = blas_size(kPanel * processes_.size());
    const double one = 1;
    Cpdgemr2d(order_, width, given_.part.column(0), 1, 1, given_.layout.data(),
              panel.part.column(0), 1, 1, panel.layout.data(), line_.context);
    pdsyrk_("L", "N", &order_, &width, &one, panel.part.column(0), &kFirst, &kFirst,
            panel.layout.data(), &one, matrix_.part.column(0), &kFirst, &kFirst,
            matrix_.layout.data());
  }

  const Processes& processes_;
  int order_;
  Grid grid_;
  Grid line_;
  BlockCyclic matrix_;
  BlockCyclic given_;
};

}  // namespace

std::unique_ptr<SharedCholesky> make_scalapack_cholesky(const Processes& processes, Index order) {
  return std::make_unique<ScalapackCholesky>(processes, order);
}

}  // namespace denselp::parallel
