#include "core/records/snapshot.hpp"

#include <bit>

#include "core/matrix/column_pass.hpp"
#include "core/program/program.hpp"
#include "parallel/runtime/hash.hpp"

namespace denselp {
namespace {

struct Hash {
  void add(std::span<const double> numbers) {
    for (const double number : numbers)
      value = parallel::scramble(value ^ std::bit_cast<std::uint64_t>(number + 0.0));
  }
  std::uint64_t value = 0;
};

std::uint64_t sum_over_entries(const Matrix& a) {
  const auto add = [&](Index j, Entries column, std::uint64_t* sum) {
    column.for_nonzeros([&](Index i, double entry) {
      *sum += parallel::scramble(parallel::scramble(j * a.rows() + i) ^
                                 std::bit_cast<std::uint64_t>(entry));
    });
  };
  return ColumnPass(a).fold<std::uint64_t>(1, add)[0];
}

}  // namespace

std::uint64_t fingerprint(const Model& model) {
  Hash hash;
  hash.add(std::array{model.offset, minimising_sign(model),
                      static_cast<double>(model.matrix.nonzeros())});
  for (const auto* vector :
       {&model.cost, &model.column_lower, &model.column_upper, &model.row_lower, &model.row_upper})
    hash.add(*vector);
  if (!model.matrix.storage().is_plain()) return hash.value;  // so that one process alone may ask
  return hash.value + sum_over_entries(model.matrix) + 3 * sum_over_entries(model.hessian) +
         5 * sum_over_entries(model.hessian_factor);
}

std::uint64_t fingerprint(const Program& program) {
  Hash hash;
  hash.add(program.matrix.row_scale);
  hash.add(program.matrix.column_scale);
  for (Index k = 0; k < program.variables(); ++k) hash.add(program.curves[k].breakpoints());
  return hash.value;
}

}  // namespace denselp
