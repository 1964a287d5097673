#include "io/mps/basis_file.hpp"

#include "io/mps/fields.hpp"
#include "io/text/name_table.hpp"

namespace denselp::io {
namespace {

using namespace mps;

// One side of a basis: the statuses of the rows or of the columns, set by name.
class Side {
 public:
  template <class NameOf>
  Side(const char* kind, Index count, BasisStatus usual, const NameOf& name_of)
      : kind_(kind), statuses_(count, usual), named_(count) {
    for (Index k = 0; k < count; ++k) numbers_.emplace(name_of(k), k);
  }

  void set(std::string_view name, BasisStatus status) {
    const auto found = numbers_.find(std::string(name));
    if (found == numbers_.end())
      throw TextFault{name.data(), fmt::format("the model has no {} {}", kind_, in_quotes(name))};
    if (named_[found->second])
      throw TextFault{name.data(), fmt::format("{} {} is named twice", kind_, in_quotes(name))};
    named_[found->second] = true;
    statuses_[found->second] = status;
  }

  std::vector<BasisStatus> take() { return std::move(statuses_); }

 private:
  const char* kind_;
  std::unordered_map<std::string, Index> numbers_;
  std::vector<BasisStatus> statuses_;
  std::vector<bool> named_;
};

void read_line(const Fields& fields, Side& columns, Side& rows) {
  const auto is = [&](std::string_view type) { return is_keyword(fields[0], type); };
  const bool is_pair = is("XU") || is("XL");
  if (!is_pair && !is("UL") && !is("LL") && !is("BS")) {
    throw TextFault{fields.place(), fmt::format("expected XU, XL, UL, LL or ENDATA, but found {}",
                                                in_quotes(fields[0]))};
  }
  // Clp adds a placeholder and the column's value.
  const bool from_clp = fields.size() == 4 && fields[2] == "_dummy_";
  if (is_pair ? fields.size() != 3 && fields.size() != 4 : fields.size() != 2 && !from_clp) {
    throw TextFault{fields.place(), fmt::format("{} needs {}", fields[0],
                                                is_pair ? "a column and a row" : "one column")};
  }
  const BasisStatus bound = is("XU") || is("UL") ? BasisStatus::upper : BasisStatus::lower;
  columns.set(fields[1], is_pair || is("BS") ? BasisStatus::basic : bound);
  if (is_pair) rows.set(fields[2], bound);
}

Basis read_in_layout(std::string_view text, Layout layout, const Model& model) {
  Side columns("column", model.columns(), BasisStatus::lower,
               [&](Index j) { return model.column_name(j); });
  Side rows("row", model.rows(), BasisStatus::basic, [&](Index i) { return model.row_name(i); });
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const auto header = header_of(line);
    if (header && header->section == Section::end) return {columns.take(), rows.take()};
    if (header && header->section == Section::name) continue;
    if (const Fields fields(line, layout); fields.size() > 0) read_line(fields, columns, rows);
  }
  const std::string_view content = trimmed(text);
  throw TextFault{content.empty() ? text.data() : &content.back(),
                  "the file ends without ENDATA; it may be cut off"};
}

}  // namespace

Basis read_basis(const TextFile& file, const Model& model) {
  try {
    return read_in_either_layout(
        [&](Layout layout) { return read_in_layout(file.text(), layout, model); });
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
}

void write_basis(const Model& model, const Basis& basis, OutputFile& file) {
  std::string text =
      fmt::format("NAME          {}\n* denselp basis, format 1\n", printable(model.name));
  Index row = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    std::string name = model.column_name(j);
    if (basis.columns[j] == BasisStatus::upper) text += fmt::format(" UL {}\n", name);
    if (basis.columns[j] == BasisStatus::superbasic) text += fmt::format(" BS {}\n", name);
    if (basis.columns[j] != BasisStatus::basic) continue;
    while (basis.rows.at(row) == BasisStatus::basic) ++row;
    name.resize(std::max<std::size_t>(name.size(), 8), ' ');  // fixed fields count bytes
    text += fmt::format(" {} {}  {}\n", basis.rows[row] == BasisStatus::upper ? "XU" : "XL", name,
                        model.row_name(row));
    ++row;
  }
  file.write(text + "ENDATA\n");
}

}  // namespace denselp::io
