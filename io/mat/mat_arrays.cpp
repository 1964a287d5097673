#include "io/mat/mat_arrays.hpp"

#include <dlfcn.h>
#include <matio.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <mutex>
#include <span>

#include "core/matrix/matrix_storage.hpp"
#include "core/matrix/rearranging.hpp"
#include "io/files/file_error.hpp"
#include "io/text/encoding.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/memory.hpp"

namespace denselp::io {
namespace {

void* matio_symbol(const char* name) {
  static void* const library = dlopen(DENSELP_MATIO, RTLD_NOW);
  return library != nullptr ? dlsym(library, name) : nullptr;
}
#define MATIO(function) reinterpret_cast<decltype(&(function))>(matio_symbol(#function))

constexpr double kMostDeflated = 1032;  // bytes from one
constexpr int kDeepestNesting = 64;

// matio tells of damage only in its log, and goes on.
thread_local bool has_complained = false;

template <class Stored>
std::vector<double> doubles_of(const void* data, std::size_t count) {
  return {static_cast<const Stored*>(data), static_cast<const Stored*>(data) + count};
}

std::optional<std::vector<double>> numbers_of(matio_types type, const void* data,
                                              std::size_t count) {
  if (count > 0 && data == nullptr) return std::nullopt;
  switch (type) {
    case MAT_T_DOUBLE: return doubles_of<double>(data, count);
    case MAT_T_SINGLE: return doubles_of<float>(data, count);
    case MAT_T_INT64: return doubles_of<std::int64_t>(data, count);
    case MAT_T_UINT64: return doubles_of<std::uint64_t>(data, count);
    case MAT_T_INT32: return doubles_of<std::int32_t>(data, count);
    case MAT_T_UINT32: return doubles_of<std::uint32_t>(data, count);
    case MAT_T_INT16: return doubles_of<std::int16_t>(data, count);
    case MAT_T_UINT16: return doubles_of<std::uint16_t>(data, count);
    case MAT_T_INT8: return doubles_of<std::int8_t>(data, count);
    case MAT_T_UINT8: return doubles_of<std::uint8_t>(data, count);
    default: return count == 0 ? std::optional(std::vector<double>()) : std::nullopt;
  }
}

std::optional<Matrix> sparse_matrix_of(const matvar_t& array, Index rows, Index columns) {
  const auto* const sparse = static_cast<const mat_sparse_t*>(array.data);
  if (sparse == nullptr || sparse->jc == nullptr || sparse->njc != columns + 1) return std::nullopt;
  const std::vector<std::int64_t> starts(sparse->jc, sparse->jc + sparse->njc);
  const std::int64_t count = starts.back();
  if (starts[0] != 0 || !std::ranges::is_sorted(starts) || count > sparse->nir ||
      count > sparse->ndata)
    return std::nullopt;
  const std::vector<std::int64_t> at(sparse->ir, sparse->ir + count);
  const auto values = numbers_of(array.data_type, sparse->data, count);
  if (!values || std::ranges::any_of(at, [&](std::int64_t row) { return row >= rows; }))
    return std::nullopt;
  return from_compressed_columns(rows, starts, at, *values);
}

std::optional<Matrix> matrix_of(const matvar_t& array) {
  const bool is_numeric = array.class_type >= MAT_C_SPARSE && array.class_type <= MAT_C_UINT64;
  if (array.class_type == MAT_C_EMPTY) return Matrix();
  if (!is_numeric || array.rank != 2 || array.isComplex != 0) return std::nullopt;
  const auto rows = static_cast<Index>(array.dims[0]);
  const auto columns = static_cast<Index>(array.dims[1]);
  check_shape(rows, columns);
  if (array.class_type == MAT_C_SPARSE) return sparse_matrix_of(array, rows, columns);
  const auto values = numbers_of(array.data_type, array.data, rows * columns);
  if (!values) return std::nullopt;
  parallel::DenseMatrix entries(rows, columns);
  for (Index j = 0; j < columns && rows > 0; ++j)
    std::copy_n(&(*values)[j * rows], rows, entries.column(j));
  return MatrixStorage::adopt(std::move(entries));
}

std::span<matvar_t* const> fields_of(const matvar_t& array) {
  const bool is_one_structure =
      array.class_type == MAT_C_STRUCT && array.data != nullptr &&
      std::ranges::count(std::span(array.dims, array.rank), 1) == array.rank;
  return {static_cast<matvar_t* const*>(array.data),
          is_one_structure ? MATIO(Mat_VarGetNumberOfFields)(const_cast<matvar_t*>(&array)) : 0};
}

// Whether each element of a version 5 file lies within the one that holds it. matio allocates
// whatever length a damaged tag gives.
bool is_well_framed(std::string_view elements, bool is_swapped, int depth = 0) {
  const auto word_at = [&](std::size_t at) {
    std::uint32_t word = 0;
    std::memcpy(&word, &elements[at], sizeof word);
    return is_swapped ? __builtin_bswap32(word) : word;
  };
  while (elements.size() >= 8) {
    const std::uint32_t type = word_at(0);
    const bool is_small = type >> 16U != 0;  // with its length and its data in the tag
    const std::size_t length = is_small ? 0 : word_at(4);
    if (length > elements.size() - 8 || type >> 16U > 4 || depth > kDeepestNesting) return false;
    if (type == MAT_T_MATRIX && !is_well_framed(elements.substr(8, length), is_swapped, depth + 1))
      return false;
    const std::size_t padded = type == MAT_T_COMPRESSED ? length : (length + 7) / 8 * 8;
    elements.remove_prefix(std::min(8 + padded, elements.size()));
  }
  return elements.empty();
}

// A few bytes may claim any size.
double entries_claimed(const matvar_t& array) {
  double entries = 1;
  for (const std::size_t extent : std::span(array.dims, array.dims != nullptr ? array.rank : 0)) {
    // A sparse array stores a start for each column, which is its last extent. The columns of an
    // array with no rows take memory too.
    entries = (array.class_type == MAT_C_SPARSE ? 1 : entries) *
              static_cast<double>(std::max<std::size_t>(extent, 1));
  }
  for (const matvar_t* const field : fields_of(array))
    entries += field != nullptr ? entries_claimed(*field) : 0;
  return entries;
}

}  // namespace

std::map<std::string, std::optional<Matrix>> arrays_of_mat(const std::string& path,
                                                           std::string_view bytes) {
  if (matio_symbol("Mat_Open") == nullptr)
    throw FileError(path,
                    "is a .mat file, which needs the library " DENSELP_MATIO "; install matio");
  static std::mutex one_at_a_time;  // HDF5 is not safe for threads
  const std::scoped_lock turn(one_at_a_time);
  const bool is_version_5 = bytes[124] + bytes[125] == 1;
  has_complained = is_version_5 && !is_well_framed(bytes.substr(128), bytes[126] == 'M');
  MATIO(Mat_LogInitFunc)("denselp", [](int /*level*/, auto /*text*/) { has_complained = true; });

  // matio reads only by name, and the bytes may have come from a pipe or an archive.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy(
      fdopen(memfd_create("mat", MFD_CLOEXEC), "wb"), std::fclose);
  if (!copy || std::fwrite(bytes.data(), 1, bytes.size(), copy.get()) != bytes.size() ||
      std::fflush(copy.get()) != 0)
    throw std::bad_alloc();
  const std::unique_ptr<mat_t, int (*)(mat_t*)> file(
      MATIO(Mat_Open)(fmt::format("/proc/self/fd/{}", fileno(copy.get())).c_str(), MAT_ACC_RDONLY),
      MATIO(Mat_Close));

  std::map<std::string, std::optional<Matrix>> arrays;
  const auto enter = [&](const matvar_t& array) {
    const std::string name = decode_name(array.name != nullptr ? array.name : "");
    if (!arrays.emplace(name, matrix_of(array)).second)
      throw FileError(
          path, fmt::format("has two arrays named {}; save only the model's", in_quotes(name)));
  };
  while (file && !has_complained) {
    const std::unique_ptr<matvar_t, void (*)(matvar_t*)> array(
        MATIO(Mat_VarReadNextInfo)(file.get()), MATIO(Mat_VarFree));
    if (!array) break;
    const double entries = entries_claimed(*array);
    parallel::require_memory(3 * sizeof(double) * entries);
    has_complained = has_complained || entries > kMostDeflated * static_cast<double>(bytes.size());
    const bool may_hold_numbers =
        array->class_type == MAT_C_STRUCT ||
        (array->class_type >= MAT_C_SPARSE && array->class_type <= MAT_C_UINT64);
    if (may_hold_numbers && !has_complained &&
        MATIO(Mat_VarReadDataAll)(file.get(), array.get()) != 0)
      has_complained = true;
    if (has_complained) break;
    if (fields_of(*array).empty()) enter(*array);
    for (const matvar_t* const field : fields_of(*array)) {
      if (field != nullptr) enter(*field);
    }
    parallel::AmbientCheckpoint::poll();
  }
  if (!file || has_complained)
    throw FileError(path, "is a damaged .mat file, or one that is cut off");
  return arrays;
}

}  // namespace denselp::io
