#include "core/model/quadratic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/matrix/exact_products.hpp"
#include "core/matrix/transposing.hpp"
#include "core/model/properties.hpp"
#include "core/number/meaning.hpp"
#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Of the geometric mean of their diagonal entries, which bounds the terms that were summed.
constexpr double kRoundingBetweenMirrorImages = 0x1p-48;

bool is_all_dense(const Matrix& q) {
  return q.columns() > 1 && q.storage().stored() == q.rows() * q.columns();
}

Matrix dense_symmetric_part(const Matrix& q) {
  const Index n = q.columns();
  std::vector<const double*> columns;
  for (Index j = 0; j < n; ++j) columns.push_back(q.storage().column(j).values);
  parallel::DenseMatrix mean(n, n);
  parallel::transpose(columns, mean.view());
  parallel::for_each_index(n, n, [&](Index j) {
    for (Index i = 0; i < n; ++i) mean(i, j) = mean(i, j) / 2 + columns[j][i] / 2;
  });
  return MatrixStorage::adopt(std::move(mean));
}

// A strip of columns meets its mirror image a cache line at a time.
bool is_strip_symmetric(const Matrix& q, Range strip) {
  const MatrixStorage& storage = q.storage();
  std::vector<const double*> columns;
  for (Index j = strip.begin; j < strip.end; ++j) columns.push_back(storage.column(j).values);
  Index unequal = 0;
  for (Index i = strip.begin; i < q.rows(); ++i) {
    const double* const mirrored = storage.column(i).values + strip.begin;
    for (Index c = 0; c < strip.size(); ++c) unequal += columns[c][i] != mirrored[c] ? 1 : 0;
  }
  return unequal == 0;
}

void check_finite(const Model& model, const Matrix& matrix, const char* name) {
  const MatrixStorage& storage = matrix.storage();
  for (Index j = 0; j < matrix.columns() && !storage.is_known_finite(); ++j) {
    if (parallel::all_finite(storage.column(j).size, storage.column(j).values)) continue;
    throw std::invalid_argument(
        fmt::format("{} has NaN or an infinity in {}", name, describe(model, j)));
  }
  storage.note_finite();
}

void check_mirror_images(const Model& model) {
  const Matrix& q = model.hessian;
  std::vector<double> roots;
  for (Index j = 0; j < q.columns(); ++j) roots.push_back(std::sqrt(std::abs(q(j, j))));
  const Matrix mirrored = transposed(q);
  for (Index j = 0; j < q.columns(); ++j) {
    const Entries images = mirrored.storage().column(j);
    q.storage().column(j).for_nonzeros([&](Index i, double entry) {
      const double image = images.dense() ? images.values[i] : q(j, i);
      if (entry == image) return;
      if (std::abs(entry - image) <= kRoundingBetweenMirrorImages * roots[i] * roots[j] &&
          (entry != std::trunc(entry) || image != std::trunc(image) ||
           std::max(kind_of(entry), kind_of(image)) != NumberKind::exact))
        return;
      throw std::invalid_argument(fmt::format(
          "Q is not symmetric: it has {0} for {2} and {3}, but {1} for {3} and {2}; give both "
          "triangles",
          entry, image, model.column_name(i), model.column_name(j)));
    });
  }
}

}  // namespace

template <class Number>
BasicProduct<Number> hessian_times(const BasicModel<Number>& model,
                                   std::type_identity_t<std::span<const Number>> x) {
  BasicProduct<Number> sum{std::vector<Number>(x.size()), std::vector<double>(x.size())};
  if (model.hessian.nonzeros() > 0) sum = times_with_magnitude(model.hessian, x);
  if constexpr (kIsExact<Number>) {  // where the rounding between its triangles would show
    if (model.hessian.nonzeros() > 0) {
      const std::vector<Number> mirrored = transposed_times_with_magnitude(model.hessian, x).value;
      for (std::size_t j = 0; j < x.size(); ++j) sum.value[j] = (sum.value[j] + mirrored[j]) / 2;
    }
  }
  if (model.hessian_factor.nonzeros() == 0) return sum;
  const BasicProduct<Number> more = transposed_times_with_magnitude(
      model.hessian_factor, times_with_magnitude(model.hessian_factor, x).value);
  for (std::size_t j = 0; j < x.size(); ++j) {
    sum.value[j] += more.value[j] * minimising_sign(model);
    sum.magnitude[j] += more.magnitude[j];
  }
  return sum;
}

template <class Number>
Number quadratic_term(const BasicModel<Number>& model,
                      std::type_identity_t<std::span<const Number>> x) {
  if (!is_quadratic(model)) return 0;
  using Wide = std::conditional_t<kIsExact<Number>, Number, long double>;
  const std::vector<Number> slopes = hessian_times(model, x).value;
  Wide sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j) sum += Wide(slopes[j]) * x[j];
  return static_cast<Number>(sum / 2);
}

bool is_symmetric(const Matrix& q) {
  constexpr Index kStrip = 64;
  const Index n = q.columns();
  const bool is_dense = is_all_dense(q);
  const int parts = parallel::parts_for(q.storage().stored());
  const auto check_part = [&](int part) {
    bool is_equal = true;
    for (Index first = part * kStrip; first < n && is_equal; first += parts * kStrip) {
      const Range strip{first, std::min(n, first + kStrip)};
      if (is_dense) is_equal = is_strip_symmetric(q, strip);
      for (Index j = strip.begin; j < strip.end && !is_dense; ++j)
        q.storage().column(j).for_nonzeros([&](Index i, double x) { is_equal &= x == q(j, i); });
    }
    return is_equal;
  };
  return parallel::reduce_parts(parts, check_part, std::logical_and());
}

template <class Number>
typename MatrixOf<Number>::Type symmetric_part(const typename MatrixOf<Number>::Type& q) {
  if constexpr (!kIsExact<Number>) {
    if (is_all_dense(q)) return dense_symmetric_part(q);
  }
  const auto mirrored = transposed(q);
  std::vector<std::pair<Index, Number>> terms;
  return matrix_of_columns<Number>(q.rows(), q.columns(), [&](Index j, const auto& add) {
    const auto append = [&](Index i, const Number& entry) { terms.emplace_back(i, entry); };
    terms.clear();
    q.storage().column(j).for_nonzeros(append);
    const Index own = std::ssize(terms);
    mirrored.storage().column(j).for_nonzeros(append);
    std::ranges::inplace_merge(terms, terms.begin() + own, {}, &std::pair<Index, Number>::first);
    for (auto term = terms.begin(); term != terms.end();) {
      const Index i = term->first;
      Number mean = 0;
      for (; term != terms.end() && term->first == i; ++term) mean += term->second / 2;
      add(i, mean);
    }
  });
}

void check_hessian(const Model& model) {
  const Index n = model.columns();
  const auto check_size = [&](const Matrix& matrix, const char* name, bool is_square) {
    if (matrix.rows() == 0 && matrix.columns() == 0) return;
    if (matrix.columns() != n || (is_square && matrix.rows() != n)) {
      throw std::invalid_argument(
          fmt::format("{} has {} rows and {} columns, but the model has {} columns", name,
                      matrix.rows(), matrix.columns(), n));
    }
    check_finite(model, matrix, name);
  };
  check_size(model.hessian, "Q", true);
  check_size(model.hessian_factor, "the factor of Q", false);
  if (model.hessian.nonzeros() > 0 && !is_symmetric(model.hessian)) check_mirror_images(model);
}

template <class Number>
BasicModel<Number> with_factor_as_rows(const BasicModel<Number>& model) {
  BasicModel<Number> lifted = model;
  lifted.hessian_factor = {};
  if (model.hessian_factor.nonzeros() == 0) return lifted;
  const Index m = model.rows();
  const Index n = model.columns();
  const Index more = model.hessian_factor.rows();
  lifted.matrix = matrix_of_columns<Number>(m + more, n + more, [&](Index j, const auto& add) {
    if (j >= n) return void(add(m + j - n, Number(-1)));
    model.matrix.storage().column(j).for_nonzeros(add);
    model.hessian_factor.storage().column(j).for_nonzeros(
        [&](Index i, const Number& entry) { add(m + i, entry); });
  });
  lifted.hessian = matrix_of_columns<Number>(n + more, n + more, [&](Index j, const auto& add) {
    if (j >= n) add(j, Number(minimising_sign(model)));
    if (j < model.hessian.columns()) model.hessian.storage().column(j).for_nonzeros(add);
  });
  lifted.cost.resize(n + more, 0);
  lifted.column_lower.resize(n + more, -kInfinity);
  lifted.column_upper.resize(n + more, kInfinity);
  lifted.row_lower.resize(m + more, 0);
  lifted.row_upper.resize(m + more, 0);
  for (Index k = 0; k < more; ++k) {
    if (!model.column_names.empty()) lifted.column_names.push_back(fmt::format("factor{}", k));
    if (!model.row_names.empty()) lifted.row_names.push_back(fmt::format("factor_row{}", k));
  }
  return lifted;
}

template Product hessian_times(const Model&, std::span<const double>);
template double quadratic_term(const Model&, std::span<const double>);
template Matrix symmetric_part<double>(const Matrix&);
template Model with_factor_as_rows(const Model&);
template BasicProduct<Rational> hessian_times(const BasicModel<Rational>&,
                                              std::span<const Rational>);
template Rational quadratic_term(const BasicModel<Rational>&, std::span<const Rational>);
template ExactMatrix symmetric_part<Rational>(const ExactMatrix&);
template BasicModel<Rational> with_factor_as_rows(const BasicModel<Rational>&);

}  // namespace denselp
