#include <nanobind/stl/pair.h>

#include <numeric>

#include "apps/python/native/without_gil.hpp"
#include "core/matrix/rearranging.hpp"

namespace denselp::python {
namespace {

using Indices = nb::ndarray<const std::int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

Matrix compressed(Index rows, const Indices& starts, const Indices& at, const Doubles& values) {
  return without_gil(0, [&] {
    return from_compressed_columns(rows, {starts.data(), starts.size()}, {at.data(), at.size()},
                                   span_of(values));
  });
}

ExactMatrix exact_matrix(Index rows, const nb::list& columns) {
  std::vector<std::vector<Rational>> entries;
  for (const nb::handle column : columns) entries.push_back(vector_of<Rational>(column));
  return matrix_of_columns<Rational>(rows, std::ssize(entries), [&](Index j, const auto& add) {
    for (Index i = 0; i < rows; ++i) add(i, entries[j].at(i));
  });
}

ExactMatrix exact_compressed(Index rows, const Indices& starts, const Indices& at,
                             const nb::list& values) {
  const std::vector<Rational> entries = vector_of<Rational>(values);
  std::vector<double> numbers(entries.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  const Matrix places = from_compressed_columns(rows, {starts.data(), starts.size()},
                                                {at.data(), at.size()}, numbers);
  return matrix_of_columns<Rational>(rows, places.columns(), [&](Index j, const auto& add) {
    places.storage().column(j).for_nonzeros(
        [&](Index i, double number) { add(i, entries.at(static_cast<std::size_t>(number) - 1)); });
  });
}

// The starts of the columns, the rows and the entries. Doubles hold the indices exactly.
template <class Number>
nb::tuple compressed_columns(const typename MatrixOf<Number>::Type& a) {
  parallel::require_memory(4.0 * sizeof(Number) * static_cast<double>(a.nonzeros()));
  std::vector<double> starts{0};
  std::vector<double> at;
  std::vector<Number> values;
  for (Index j = 0; j < a.columns(); ++j) {
    a.storage().column(j).for_nonzeros([&](Index i, const Number& entry) {
      at.push_back(static_cast<double>(i));
      values.push_back(entry);
    });
    starts.push_back(static_cast<double>(at.size()));
  }
  return nb::make_tuple(to_python(std::move(starts)).attr("astype")("int64"),
                        to_python(std::move(at)).attr("astype")("int32"),
                        to_python(std::move(values)));
}

template <class Number>
void bind_matrix(nb::module_& module, const char* name) {
  using Own = typename MatrixOf<Number>::Type;
  nb::class_<Own>(module, name)
      .def_prop_ro("shape", [](const Own& a) { return std::pair(a.rows(), a.columns()); })
      .def_prop_ro("nnz", &Own::nonzeros)
      .def("compressed", compressed_columns<Number>)
      .def("by_columns", [](const Own& a) {
        parallel::require_memory(3.0 * sizeof(Number) * static_cast<double>(a.rows()) *
                                 static_cast<double>(a.columns()));
        std::vector<Number> entries(a.rows() * a.columns());
        for (Index j = 0; j < a.columns(); ++j)
          a.storage().column(j).for_nonzeros(
              [&](Index i, const Number& entry) { entries[j * a.rows() + i] = entry; });
        return to_python(std::move(entries));
      });
}

}  // namespace

void bind_matrices(nb::module_& module) {
  bind_matrix<double>(module, "Matrix");
  bind_matrix<Rational>(module, "ExactMatrix");
  module.def("compressed", compressed);
  module.def("exact_compressed", exact_compressed);
  module.def("exact_matrix", exact_matrix);
  module.def("exactly", [](const Matrix& a) {
    return without_gil(0, [&] { return exactly(Model(a)).matrix; });
  });
  module.def("rounded", [](const ExactMatrix& a) {
    return without_gil(0, [&] { return rounded(ExactModel(a)).matrix; });
  });
}

}  // namespace denselp::python
