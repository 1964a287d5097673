#include "apps/python/native/conversions.hpp"
#include "io/files/file_error.hpp"
#include "parallel/dense/blas_info.hpp"

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace denselp;
  using namespace denselp::python;
  // A message may quote a file in any encoding.
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    const auto raise = [](PyObject* kind, const std::exception& error) {
      PyErr_SetObject(kind, to_python(error.what()).ptr());
    };
    try {
      std::rethrow_exception(thrown);
    } catch (const io::FileTooLarge& error) {
      raise(PyExc_MemoryError, error);
    } catch (const io::FileError& error) {
      raise(PyExc_ValueError, error);
    } catch (const NotConvex& error) {
      const nb::object made = nb::handle(PyExc_ValueError)(to_python(error.what()));
      made.attr("direction") = to_python(error.direction);
      PyErr_SetObject(PyExc_ValueError, made.ptr());
    } catch (const std::invalid_argument& error) {
      raise(PyExc_ValueError, error);
    }
  });
  module.attr("version") = DENSELP_VERSION;
  module.def("blas_warnings", [] {
    return parallel::blas_warnings(parallel::blas_info(), parallel::vector_unit());
  });
  bind_matrices(module);
  bind_stacking(module);
  bind_result_files(module);
  bind_solving(module);
  bind_series(module);
  bind_quantiles(module);
  bind_minimizing(module);
  bind_linear_algebra(module);
}
