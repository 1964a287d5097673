#include "core/methods/pdhg/coarse_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/column_reader.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/dense/gram.hpp"
#include "parallel/dense/single_triangle.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr Index kBlock = 256;
constexpr Index kStrip = CoarseProgram::kStrip;
constexpr double kFreeWeight = 30;
constexpr double kRidge = 3e-6;  // above the rounding of a sum in single precision
constexpr int kPowerSteps = 10;
// From this many columns a row, whitening is cheap, and it mends small singular values too.
constexpr Index kWidthThatWhitens = 6;
constexpr Index kWorkOfAScatteredEntry = 12;
// Whitening pays where the norm is this many times that of a random matrix with the same entries.
constexpr double kLargestPlainNorm = 1.7;

using Block = parallel::View<float>;

void set_own_variables(const Matrix& matrix, CoarseProgram& coarse) {
  coarse.processes = processes_of(matrix);
  coarse.own = matrix.storage().own_columns();
  if (coarse.processes == nullptr || coarse.processes->rank() + 1 == coarse.processes->size())
    coarse.own.end = std::ssize(coarse.variables);
}

// Calls take(write) for the column of each of those variables. write(out) gives its entries.
template <class Take>
void for_columns_of(const ScaledMatrix& matrix, std::span<const Index> variables,
                    const Take& take) {
  const auto first_row = std::ranges::lower_bound(variables, matrix.columns());
  ColumnReader(matrix.unscaled)
      .for_each({variables.begin(), first_row}, [&](Index c, Entries column) {
        take([&](float* out) {
          parallel::scale_column(matrix.rows(), {column, matrix.column_scale[variables[c]]},
                                 matrix.row_scale.data(), out);
        });
      });
  for (const Index k : std::span(first_row, variables.end())) {
    take([&](float* out) {
      std::fill_n(out, matrix.rows(), 0.0F);
      out[k - matrix.columns()] = -1;
    });
  }
}

// Stores the columns of its own variables, a block at a time, as `transform` leaves them.
template <class Transform>
void coarsen(const ScaledMatrix& matrix, CoarseProgram& coarse, Index width,
             double flops_per_column, const Transform& transform,
             const parallel::Checkpoint& checkpoint) {
  const auto variables = std::span(coarse.variables).subspan(coarse.own.begin, coarse.own.size());
  const Index count = std::ssize(variables);
  coarse.matrix = parallel::CoarseMatrix(matrix.rows(), count);
  const int parts = parallel::parts_for(matrix.rows() * count);
  const Index batch =
      parts *
      std::max(width, static_cast<Index>(parallel::kFlopsBetweenCheckpoints / flops_per_column));
  for (Index first = 0; first < count; first += batch) {
    parallel::for_parts(parts, [&](int part) {
      parallel::Dense<float> block(coarse.height(), width);
      const Range mine = parallel::share(std::min(batch, count - first), part, parts);
      Range held{first + mine.begin, first + mine.begin};
      for_columns_of(matrix, variables.subspan(held.begin, mine.size()), [&](const auto& write) {
        write(block.column(held.size()));
        if (++held.end < first + mine.end && held.size() < width) return;
        transform(block.view().block({0, matrix.rows()}, {0, held.size()}));
        for (Index c = 0; c < held.size(); ++c)
          coarse.matrix.set_column(held.begin + c, block.column(c));
        held.begin = held.end;
      });
    });
    on_own_columns(matrix.unscaled, checkpoint)();
  }
}

ScaledMatrix readable_matrix(const Program& program) {
  ScaledMatrix matrix = program.matrix;
  matrix.unscaled = readable(matrix.unscaled);
  return matrix;
}

// Q Q'y.
std::vector<float> times_gram(const CoarseProgram& program, const std::vector<float>& y) {
  const int parts = parallel::parts_for(program.entries());
  std::vector<std::vector<float>> sums(parts);
  parallel::for_parts(parts, [&](int part) {
    const Range mine = parallel::share(program.own.size(), part, parts);
    sums[part].resize(y.size());
    std::array<float, kStrip> products;
    for (Index first = mine.begin; first < mine.end; first += kStrip) {
      const auto strip =
          std::span(program.variables)
              .subspan(program.own.begin + first, std::min(kStrip, mine.end - first));
      program.dots(strip, y.data(), products.data());
      program.add_columns(strip, products.data(), sums[part].data());
    }
  });
  parallel::for_ranges(std::ssize(y), parts, [&](Range rows) {
    for (int part = 1; part < parts; ++part) {
      for (Index i = rows.begin; i < rows.end; ++i) sums[0][i] += sums[part][i];
    }
  });
  if (program.processes != nullptr) program.processes->fold(std::span(sums[0]), std::plus());
  return std::move(sums[0]);
}

parallel::DenseMatrix weighted_gram(const ScaledMatrix& matrix, const CoarseProgram& coarse,
                                    const parallel::Checkpoint& checkpoint) {
  parallel::DenseMatrix sum(matrix.rows(), matrix.rows());
  WeightedColumns columns;
  for (Index place = coarse.own.begin; place < coarse.own.end; ++place) {
    const Index k = coarse.variables[place];
    if (k >= matrix.columns()) {
      sum(k - matrix.columns(), k - matrix.columns()) += coarse.weights[place];
    } else {
      columns.add(k, std::sqrt(coarse.weights[place]) * matrix.column_scale[k]);
    }
  }
  parallel::Gram<float>().compute(columns.of(matrix.unscaled), matrix.row_scale.data(), sum.view(),
                                  true, on_own_columns(matrix.unscaled, checkpoint));
  if (coarse.processes != nullptr)
    coarse.processes->sum({sum.column(0), sum.column(sum.columns())});
  return sum;
}

CoarseProgram with_own_columns(const Program& program) {
  CoarseProgram coarse{.curves = program.curves,
                       .offset = program.offset,
                       .weights = std::vector<double>(program.columns(), 1),
                       .variables = std::vector<Index>(program.columns())};
  std::iota(coarse.variables.begin(), coarse.variables.end(), 0);
  set_own_variables(program.matrix.unscaled, coarse);
  return coarse;
}

// By the power method. False once the squared norm exceeds that share of the trace of Q Q', which
// the first step gives, from random signs.
bool find_norm(CoarseProgram& coarse, Index rows, int steps, double largest_share,
               const parallel::Checkpoint& checkpoint) {
  std::vector<float> y(coarse.height());
  for (Index i = 0; i < rows; ++i) y[i] = parallel::unit_noise(i) < 0.5 ? -1 : 1;
  double trace = 0;
  double largest = 0;
  for (int step = 0; step < steps; ++step) {
    const std::vector<float> image = times_gram(coarse, y);
    if (step == 0) trace = std::inner_product(y.begin(), y.end(), image.begin(), 1e-30);
    largest = std::sqrt(std::inner_product(image.begin(), image.end(), image.begin(), 1e-30));
    if (step > 0 && largest >= largest_share * trace) return false;
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = static_cast<float>(image[i] / largest);
    checkpoint();
  }
  coarse.norm = 1.08 * std::sqrt(largest);
  return true;
}

std::span<const Index> counted_from(Index first, std::span<const Index> strip,
                                    std::span<Index> room) {
  std::ranges::transform(strip, room.begin(), [&](Index j) { return j - first; });
  return room.first(strip.size());
}

bool is_read_in_place(const ScaledMatrix& matrix) {
  return kWorkOfAScatteredEntry * matrix.unscaled.storage().stored() <
         matrix.rows() * matrix.columns();
}

// Of the trace of Q Q', that its largest eigenvalue may have.
double largest_plain_share(const ScaledMatrix& matrix) {
  const double spread = 1 / std::sqrt(matrix.rows()) + 1 / std::sqrt(matrix.columns());
  return std::pow(kLargestPlainNorm * spread, 2);
}

}  // namespace

// Two steps of the power method, as in `find_norm`.
bool CoarseProgram::needs_whitening(const ScaledMatrix& matrix) {
  const auto [shorter, longer] = std::minmax({matrix.rows(), matrix.columns()});
  if (is_read_in_place(matrix)) return false;
  if (longer >= kWidthThatWhitens * shorter) return true;
  const auto squared = [](const std::vector<double>& v) {
    return std::inner_product(v.begin(), v.end(), v.begin(), 1e-30);
  };
  const std::vector<Index> all = indices_below(matrix.columns());
  std::vector<double> y(matrix.rows());
  for (Index i = 0; i < matrix.rows(); ++i) y[i] = parallel::unit_noise(i) < 0.5 ? -1 : 1;
  double trace = 0;
  double growth = 0;
  for (int step = 0; step < 2; ++step) {
    std::vector<double> x(matrix.columns());
    matrix.subtract_from_transposed_product(all, y, x, Precision::working);
    if (step == 0) trace = squared(x);
    const double before = squared(y);
    std::ranges::fill(y, 0);
    matrix.add_product(x, y, Precision::working);
    growth = std::sqrt(squared(y) / before);
  }
  return growth >= largest_plain_share(matrix) * trace;
}

std::optional<CoarseProgram> CoarseProgram::plain(const Program& program,
                                                  const parallel::Checkpoint& checkpoint) {
  CoarseProgram coarse = with_own_columns(program);
  if (is_read_in_place(program.matrix)) {
    coarse.sparse = readable_matrix(program);
    find_norm(coarse, program.rows(), 4 * kPowerSteps, kInfinity, checkpoint);
    return coarse;
  }
  const auto m = static_cast<double>(program.rows());
  coarsen(readable_matrix(program), coarse, 1, 100 * m, [](Block /*block*/) {}, checkpoint);
  if (!find_norm(coarse, program.rows(), kPowerSteps, largest_plain_share(program.matrix),
                 checkpoint))
    return std::nullopt;
  return coarse;
}

CoarseProgram CoarseProgram::whitened(const Program& program,
                                      const parallel::Checkpoint& checkpoint) {
  const Index m = program.rows();
  const Index n = program.columns();
  CoarseProgram coarse{.offset = program.offset, .norm = 1.02};
  std::vector<double> fixed(m);
  for (Index k = 0; k < program.variables(); ++k) {
    const Curve curve = program.curves[k];
    if (k >= n && curve.is_fixed_in(kPrimal)) {
      fixed[k - n] = curve[1];
      coarse.offset += curve.cost(curve[1]);
      continue;
    }
    coarse.variables.push_back(k);
    coarse.curves.append(curve);
    coarse.weights.push_back(curve.is_fixed_in(kDual) ? kFreeWeight : 1);
  }
  const ScaledMatrix matrix = readable_matrix(program);
  set_own_variables(matrix.unscaled, coarse);
  coarse.factor = weighted_gram(matrix, coarse, checkpoint);
  for (Index i = 0; i < m; ++i) coarse.factor(i, i) *= 1 + kRidge;
  parallel::factor_cholesky(coarse.factor.view(), kRidge / 10, checkpoint);

  parallel::solve_triangular(parallel::Triangle::lower, parallel::Op::plain, coarse.factor.view(),
                             parallel::as_column(fixed.data(), m));
  for (const double& value : fixed) coarse.curves.append(kPrimal, {&value, 1});
  const parallel::SingleTriangle triangle(coarse.factor.view());
  checkpoint();
  const double flops = std::pow(m, 2) + 100 * static_cast<double>(m);
  const auto width = static_cast<Index>(
      std::clamp<double>(2 * parallel::kFlopsBetweenCheckpoints / flops, 64, kBlock));
  coarsen(matrix, coarse, width, flops, [&](Block block) { triangle.solve(block); }, checkpoint);
  return coarse;
}

Index CoarseProgram::entries() const {
  return sparse ? kWorkOfAScatteredEntry * sparse->unscaled.storage().stored()
                : matrix.height() * std::ssize(variables);
}

void CoarseProgram::dots(std::span<const Index> chosen, const float* y, float* out) const {
  std::array<Index, kStrip> room;
  if (!sparse) return matrix.dots(counted_from(own.begin, chosen, room), y, out);
  for (const Index j : chosen) {
    double sum = 0;
    sparse->for_nonzeros(j, [&](Index i, double entry) { sum += entry * y[i]; });
    *out++ = static_cast<float>(sum);
  }
}

void CoarseProgram::add_columns(std::span<const Index> chosen, const float* amounts,
                                float* sum) const {
  std::array<Index, kStrip> room;
  if (!sparse) return matrix.add_columns(counted_from(own.begin, chosen, room), amounts, sum);
  for (const Index j : chosen) {
    const double amount = *amounts++;
    if (amount == 0) continue;
    sparse->for_nonzeros(
        j, [&](Index i, double entry) { sum[i] += static_cast<float>(amount * entry); });
  }
}

Point CoarseProgram::point_of(const Program& program, const Coordinates& at) const {
  if (factor.rows() == 0) return {at};
  const Index m = program.rows();
  const Index n = program.columns();
  Point point{{std::vector<double>(n + m), std::vector<double>(n + m)}};
  auto& [values, prices] = point.at;
  std::copy_n(at[kDual].end() - m, m, prices.begin() + n);
  parallel::solve_triangular(parallel::Triangle::lower, parallel::Op::transposed, factor.view(),
                             parallel::as_column(&prices[n], m));
  for (Index k = n; k < n + m; ++k) values[k] = program.curves[k][1];
  for (std::size_t place = 0; place < variables.size(); ++place) {
    for (const Space space : {kPrimal, kDual}) point.at[space][variables[place]] = at[space][place];
  }
  return point;
}

}  // namespace denselp
