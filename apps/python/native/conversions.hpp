// Python's objects as denselp's, and back. The package's own code has checked shapes and types, so
// what arrives here is plain: arrays of doubles, or lists of exact numbers.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "core/model/exact_model.hpp"

namespace denselp::python {

namespace nb = nanobind;

using Doubles = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
inline std::span<const double> span_of(const Doubles& array) {
  return {array.data(), array.size()};
}

// From an int, a Fraction or a float, and to a Fraction or an infinite float.
Rational rational_of(nb::handle number);
nb::object to_python(const Rational& number);
inline nb::object to_python(double number) { return nb::float_(number); }
// Names may be in any encoding.
nb::str to_python(std::string_view text);
inline std::string path_of(const nb::bytes& path) {
  std::string name(path.c_str(), path.size());
  if (name.find('\0') != std::string::npos) throw std::invalid_argument("the path has a null byte");
  return name;
}

template <class Number>
std::vector<Number> vector_of(nb::handle numbers);
// An array that takes over the doubles, or a list of Fractions.
nb::object to_python(std::vector<double> numbers);
nb::object to_python(const std::vector<Rational>& numbers);

// From and to a dictionary with the fields of the package's Model.
template <class Number>
BasicModel<Number> model_of(const nb::dict& fields);
template <class Number>
nb::dict to_python(const BasicModel<Number>& model);

template <class Number>
BasicSolution<Number> solution_of(const nb::dict& fields);
template <class Number>
BasicResult<Number> result_of(const nb::dict& fields);
Basis basis_of(nb::handle statuses);
nb::object to_python(const std::optional<Basis>& basis);
nb::dict to_python(const Verification& verification);
template <class Number>
nb::dict to_python(BasicResult<Number> result);

void bind_matrices(nb::module_& module);
void bind_stacking(nb::module_& module);
void bind_result_files(nb::module_& module);
void bind_solving(nb::module_& module);
void bind_series(nb::module_& module);
void bind_quantiles(nb::module_& module);
void bind_minimizing(nb::module_& module);
void bind_linear_algebra(nb::module_& module);

}  // namespace denselp::python
