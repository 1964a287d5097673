// Grids of blocks, each None, a Matrix, or an array of any order and common type.
#include <nanobind/stl/pair.h>

#include "apps/python/native/without_gil.hpp"
#include "core/matrix/block_assembly.hpp"

namespace denselp::python {
namespace {

template <class Entry, class... Others>
Block array_of(nb::handle given) {
  if (nb::ndarray<const Entry, nb::ndim<2>, nb::device::cpu> array;
      nb::try_cast(given, array, false)) {
    return ArrayView<Entry>{array.data(), static_cast<Index>(array.shape(0)),
                            static_cast<Index>(array.shape(1)), array.stride(0), array.stride(1)};
  }
  if constexpr (sizeof...(Others) > 0) return array_of<Others...>(given);
  throw std::invalid_argument("a block of the matrix is of no known type");
}

// The arrays stay the caller's.
Blocks blocks_of(nb::handle grid) {
  Blocks blocks;
  for (const nb::handle row : grid) {
    blocks.emplace_back();
    for (const nb::handle given : row) {
      blocks.back().push_back(
          given.is_none() ? Block()
          : nb::isinstance<Matrix>(given)
              ? nb::cast<Matrix>(given)
              : array_of<double, float, std::int64_t, std::int32_t, std::uint8_t>(given));
    }
  }
  return blocks;
}

Matrix stacked(const nb::list& given, Index columns, bool may_borrow) {
  std::vector<Blocks> grids;
  for (const nb::handle grid : given) grids.push_back(blocks_of(grid));
  return without_gil(0, [&] {
    return stacked_grids(grids, columns, may_borrow ? Arrays::borrowed : Arrays::copied);
  });
}

}  // namespace

void bind_stacking(nb::module_& module) {
  module.def("stacked", stacked);
  module.def("edges", [](const nb::list& grid) {
    BlockEdges edges = edges_of(blocks_of(grid));
    return std::pair(std::move(edges.rows), std::move(edges.columns));
  });
}

}  // namespace denselp::python
