#include "io/mps/quadratic_section.hpp"

#include <fmt/format.h>

#include "io/text/numbers.hpp"
#include "io/text/symmetric_matrix.hpp"

namespace denselp::io::mps {
namespace {

Index column_of(std::string_view name, const NameTable& columns) {
  const Index j = columns.find(name);
  if (j != NameTable::kUnknown) return j;
  throw TextFault{name.data(),
                  fmt::format("the column {} is not in the COLUMNS section", in_quotes(name))};
}

}  // namespace

template <class Number>
void QuadraticSection<Number>::read_line(const Fields& fields, const NameTable& columns) {
  if (fields.size() == 0) return;
  if (fields.size() != 3 && fields.size() != 5) {
    throw TextFault{fields.place(),
                    fmt::format("expected a section, or a column and one or two pairs of a column "
                                "and a value, at {}",
                                in_quotes(fields[0]))};
  }
  const Index first = column_of(fields[0], columns);
  for (int f = 1; f < fields.size(); f += 2) {
    const Index second = column_of(fields[f], columns);
    entries_.push_back({first, second, parse_coefficient<Number>(fields[f + 1]), fields.place()});
  }
}

template <class Number>
void QuadraticSection<Number>::check_pair(std::span<const Entry> entries,
                                          const NameTable& columns) const {
  const auto fault = [&](const Entry& entry, std::string_view cause) {
    return TextFault{entry.place,
                     fmt::format("the entry for {} and {} {}", in_quotes(columns[entry.first]),
                                 in_quotes(columns[entry.second]), cause)};
  };
  const Entry& entry = entries[0];
  if (entries.size() == 1) {
    if (!has_both_triangles_ || entry.first == entry.second || entry.value == 0) return;
    throw fault(entry, "has no mirror image; QMATRIX holds both triangles, and QUADOBJ one");
  }
  const Entry& mirrored = entries[1];
  if (mirrored.first == entry.first) throw fault(mirrored, "is given twice");
  if (!has_both_triangles_)
    throw fault(mirrored,
                "is given in both orders; this section holds one triangle, and QMATRIX both");
  if (entries.size() > 2) throw fault(entries[2], "is given twice");
  if (mirrored.value == entry.value) return;
  throw fault(mirrored, fmt::format("is {}, but {} in the other order; QMATRIX must be symmetric",
                                    to_text(mirrored.value), to_text(entry.value)));
}

template <class Number>
typename MatrixOf<Number>::Type QuadraticSection<Number>::finish(const NameTable& columns) {
  std::ranges::stable_sort(entries_, {}, &Entry::pair);
  SymmetricMatrix<Number> q;
  for (auto from = entries_.begin(); from != entries_.end();) {
    const auto to = std::find_if(from, entries_.end(),
                                 [&](const Entry& entry) { return entry.pair() != from->pair(); });
    check_pair({from, to}, columns);
    q.add(from->first, from->second, from->value);
    parallel::count_work(to - from);
    from = to;
  }
  return q.finish(columns.size());
}

template class QuadraticSection<double>;
template class QuadraticSection<Rational>;

}  // namespace denselp::io::mps
