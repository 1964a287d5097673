#include "core/methods/compact/band_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/control/thresholds.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/model/model_part.hpp"
#include "core/model/properties.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/dense/small_inverse.hpp"
#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kFarthest = std::numeric_limits<double>::max();

// The distance that about so many are within, from a sample of them.
double distance_of_nearest(const std::vector<double>& distances, Index count) {
  constexpr Index kSampledWithin = 128;
  const Index stride = std::max<Index>(1, count / kSampledWithin) | 1;
  std::vector<double> sample;
  for (Index j = 0; j < std::ssize(distances); j += stride) sample.push_back(distances[j]);
  const auto nth = sample.begin() + std::min(count / stride, std::ssize(sample) - 1);
  std::nth_element(sample.begin(), nth, sample.end());
  return std::min(*nth, kFarthest);
}

}  // namespace

WideMatrix::WideMatrix(const Matrix& matrix) : by_rows(matrix), nearness(matrix.columns()) {
  constexpr Index kBlock = 512;
  constexpr double kDependent = 1e-13;
  constexpr double kLeastSquare = 1e-12;
  const Index m = by_rows.rows();
  const Index n = by_rows.columns();
  for (Index i = 0; i < m; ++i) {
    const double largest = by_rows.largest_in(i);
    row_scale.push_back(largest > 0 ? std::ldexp(1, -std::max(std::ilogb(largest), -1000)) : 1);
  }
  parallel::DenseMatrix block(std::min(kBlock, n), m);
  const auto scaled_from = [&](Index first) {
    const parallel::MatrixView part = block.view().row_range({0, std::min(kBlock, n - first)});
    for (Index i = 0; i < m; ++i) {
      for (Index c = 0; c < part.rows; ++c) part(c, i) = row_scale[i] * by_rows.row(i)[first + c];
    }
    return part;
  };
  parallel::DenseMatrix gram(m, m);
  for (Index first = 0; first < n; first += kBlock) {
    const parallel::MatrixView part = scaled_from(first);
    parallel::gemm(static_cast<double>(m) / static_cast<double>(n), parallel::Op::transposed, part,
                   parallel::Op::plain, part, 1, gram.view());
  }
  parallel::factor_cholesky(gram.view(), kDependent, parallel::AmbientCheckpoint::poll);
  for (Index first = 0; first < n; first += kBlock) {
    const parallel::MatrixView part = scaled_from(first);
    parallel::divide_by_transposed_lower(gram.view(), part);
    for (Index i = 0; i < m; ++i) {
      for (Index c = 0; c < part.rows; ++c) nearness[first + c] += part(c, i) * part(c, i);
    }
  }
  for (double& square : nearness) square = 1 / std::sqrt(square + kLeastSquare);
}

BandSimplex::BandSimplex(const WideMatrix& matrix)
    : matrix_(matrix),
      width_(threshold::kFirstBandOverRootOfEntries *
             std::sqrt(matrix.by_rows.rows() * matrix.by_rows.columns())),
      vertex_{.values = std::vector<double>(matrix.by_rows.columns()),
              .activities = std::vector<double>(matrix.by_rows.rows())},
      reduced_costs_(vertex_.values.size()),
      distances_(vertex_.values.size()) {}

bool BandSimplex::solve(const Model& model, const BasisKernel* start, Monitor& monitor) {
  if (start != nullptr && price(model, *start)) {
    vertex_.kernel = *start;
  } else {
    start_from_sample(model, monitor);
  }
  for (const BasisKernel centre = vertex_.kernel;; width_ *= 2) {
    choose_band(model, centre);
    if (settles(model, monitor)) break;
    if (is_whole_) return false;
    price(model, centre);
  }
  for (const Index i : vertex_.kernel.tight_rows()) {
    const bool is_upper = vertex_.kernel.rows[i] == BasisStatus::upper;
    vertex_.activities[i] = (is_upper ? model.row_upper : model.row_lower)[i];
  }
  return true;
}

// A sample of s columns leaves a band of about n sqrt(m / s), and this s balances the two.
void BandSimplex::start_from_sample(const Model& model, Monitor& monitor) {
  const auto n = static_cast<double>(model.columns());
  const double size = std::cbrt(n * n * static_cast<double>(model.rows()));
  const BasisKernel slack{.rows = std::vector(model.rows(), BasisStatus::basic)};
  vertex_.kernel = slack;
  width_ = threshold::kBandOverSample * size;
  if (2 * width_ < n) {
    const auto count = static_cast<Index>(size);
    band_.clear();
    for (Index c = 0; c < count; ++c) {
      const Range among{model.columns() * c / count, model.columns() * (c + 1) / count};
      const double place = parallel::unit_noise(c) * static_cast<double>(among.size());
      band_.push_back(among.begin + static_cast<Index>(place));
    }
    std::ranges::fill(vertex_.values, 0);
    gather_band(model);
    for (auto* const bounds : {&band_model_.row_lower, &band_model_.row_upper}) {
      for (double& bound : *bounds) bound *= size / n;
    }
    solve_band(band_model_, vertex_, monitor);  // any basis that it reaches will do
  }
  if (!price(model, vertex_.kernel)) price(model, vertex_.kernel = slack);
}

// False where the kernel is singular.
bool BandSimplex::price(const Model& model, const BasisKernel& kernel) {
  const std::vector<Index> tight = kernel.tight_rows();
  const Index order = std::ssize(tight);
  if (order != std::ssize(kernel.columns)) return false;
  parallel::DenseMatrix inverse = matrix_.by_rows.block(tight, kernel.columns);
  std::vector<double> costs(order);
  for (Index p = 0; const Index j : kernel.columns) {
    for (Index t = 0; t < order; ++t)
      inverse(t, p) *= matrix_.row_scale[tight[t]] * matrix_.nearness[j];
    costs[p++] = model.cost[j] * matrix_.nearness[j];
  }
  if (!parallel::invert(inverse.view(), threshold::kZeroTolerance)) return false;
  std::vector<double> duals(model.rows());
  for (Index t = 0; const Index i : tight)
    duals[i] = matrix_.row_scale[i] * parallel::dot(order, inverse.column(t++), costs.data());
  matrix_.by_rows.reduce(model.cost, duals, reduced_costs_);
  noise_ = threshold::kNoiseOfPrices * matrix_.by_rows.size_of_prices(duals);
  return noise_ < kFarthest;
}

void BandSimplex::choose_band(const Model& model, const BasisKernel& start) {
  const Index n = model.columns();
  parallel::rest_by_sign(boxes_of(model), minimising_sign(model), reduced_costs_.data(),
                         matrix_.nearness.data(), vertex_.values.data(), distances_.data());
  vertex_.kernel = start;
  for (const Index j : start.columns) distances_[j] = 0;
  width_ = std::min(std::max(width_, threshold::kLeastBand), static_cast<double>(n));
  const double reach = 2 * width_ < static_cast<double>(n)
                           ? distance_of_nearest(distances_, static_cast<Index>(width_))
                           : kFarthest;
  is_whole_ = !(reach < kFarthest);
  band_.clear();
  parallel::collect_steps(distances_.data(), -1, reach, {0, n}, band_);
}

bool BandSimplex::settles(const Model& model, Monitor& monitor) {
  for (Index round = 0; round < threshold::kMaxRoundsOfABand; ++round) {
    gather_band(model);
    if (!solve_band(band_model_, vertex_, monitor)) return false;
    if (!is_whole_ && !price(model, vertex_.kernel)) return false;
    const std::vector<Index> wrong = is_whole_ ? std::vector<Index>() : on_wrong_side(model);
    if (wrong.empty()) {
      width_ *= round == 0 ? threshold::kNarrowingOfABand : threshold::kWideningOfABand;
      return true;
    }
    if (wrong.size() > band_.size() / 2) return false;
    const auto joined = band_.insert(band_.end(), wrong.begin(), wrong.end());
    std::inplace_merge(band_.begin(), joined, band_.end());
  }
  return false;
}

std::vector<Index> BandSimplex::on_wrong_side(const Model& model) {
  parallel::to_margins(boxes_of(model), minimising_sign(model), vertex_.values.data(),
                       reduced_costs_.data());
  for (const Index j : band_) reduced_costs_[j] = kInfinity;
  std::vector<Index> wrong;
  parallel::collect_steps(reduced_costs_.data(), -kInfinity, -noise_, {0, model.columns()}, wrong);
  return wrong;
}

void BandSimplex::gather_band(const Model& model) {
  const Index m = model.rows();
  const Index width = std::ssize(band_);
  band_model_ = vectors_of_part(model, indices_below(m), band_);
  const std::vector<double> own = picked(vertex_.values, band_);
  for (const Index j : band_) vertex_.values[j] = 0;
  const std::vector<double> others = matrix_.by_rows.times(vertex_.values);
  for (Index c = 0; c < width; ++c) vertex_.values[band_[c]] = own[c];

  band_matrix_ = {matrix_.row_scale, picked(matrix_.nearness, band_),
                  parallel::DenseMatrix(m, width, parallel::Contents::unwritten),
                  parallel::DenseMatrix(width, m, parallel::Contents::unwritten)};
  for (Index i = 0; i < m; ++i) {
    band_model_.row_lower[i] -= others[i];
    band_model_.row_upper[i] -= others[i];
    double* const row = band_matrix_.by_rows.column(i);
    for (Index c = 0; c < width; ++c) row[c] = matrix_.by_rows.row(i)[band_[c]];
    parallel::multiply_entries(width, matrix_.row_scale[i], row, band_matrix_.column_scale.data(),
                               row);
  }
  parallel::transpose(band_matrix_.by_rows.view(), band_matrix_.by_columns.view());
}

// From the vertex, which it moves however it ends. It leaves the rows' activities alone.
bool BandSimplex::solve_band(const Model& band, BoxedVertex& vertex, Monitor& monitor) const {
  const Index width = std::ssize(band_);
  Basis basis{std::vector<BasisStatus>(width), vertex.kernel.rows};
  for (Index c = 0; c < width; ++c) {
    const bool is_upper = vertex.values[band_[c]] >= band.column_upper[c];
    basis.columns[c] = is_upper ? BasisStatus::upper : BasisStatus::lower;
  }
  for (const Index j : vertex.kernel.columns)
    basis.columns[std::ranges::lower_bound(band_, j) - band_.begin()] = BasisStatus::basic;

  const Ending ending = CompactSimplex(band_matrix_).solve_to_the_end(band, basis, monitor);
  vertex.kernel = {.rows = basis.rows};
  for (Index c = 0; c < width; ++c) {
    const bool is_upper = basis.columns[c] == BasisStatus::upper;
    vertex.values[band_[c]] = (is_upper ? band.column_upper : band.column_lower)[c];
    if (basis.columns[c] != BasisStatus::basic) continue;
    vertex.values[band_[c]] = 0;
    vertex.kernel.columns.push_back(band_[c]);
  }
  return ending == Ending::claims;
}

const BoxedVertex* BandSimplex::step_inside(const Model& model, std::span<const Tie> ties,
                                            Monitor& monitor) {
  Model narrowed = band_model_;
  std::vector<double> row_steps(model.rows());
  for (const auto [k, reach] : ties) {
    const auto [lower, upper] = bounds_of(model, k);
    const double step = std::min(threshold::kStepInsideOverReach * reach, (upper - lower) / 8);
    const bool is_row = k >= model.columns();
    const Index at =
        is_row ? k - model.columns() : std::ranges::lower_bound(band_, k) - band_.begin();
    (is_row ? narrowed.row_lower : narrowed.column_lower)[at] += step;
    (is_row ? narrowed.row_upper : narrowed.column_upper)[at] -= step;
    if (is_row) row_steps[at] = step;
  }
  inner_ = vertex_;
  if (!solve_band(narrowed, inner_, monitor)) return nullptr;
  for (const Index i : inner_.kernel.tight_rows()) {
    inner_.activities[i] = inner_.kernel.rows[i] == BasisStatus::upper
                               ? model.row_upper[i] - row_steps[i]
                               : model.row_lower[i] + row_steps[i];
  }
  return &inner_;
}

}  // namespace denselp
