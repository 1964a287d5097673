#include "tests/fuzz/targets.hpp"

#include <array>
#include <stdexcept>

#include "core/nonlinear/function/differentiation.hpp"
#include "io/batch/journal.hpp"
#include "io/batch/references.hpp"
#include "io/cases/cases_file.hpp"
#include "io/checkpoint/checkpoint_file.hpp"
#include "io/files/decompression.hpp"
#include "io/lp/lp_reader.hpp"
#include "io/mat/mat_reader.hpp"
#include "io/model/foreign_formats.hpp"
#include "io/mps/basis_file.hpp"
#include "io/mps/mps_reader.hpp"
#include "io/nonlinear/formula_reader.hpp"
#include "io/npz/npy_format.hpp"
#include "io/npz/npy_matrix.hpp"
#include "io/solution/stored_solution.hpp"
#include "io/table/matrix_text.hpp"
#include "io/table/table_reader.hpp"
#include "io/xlsx/workbook.hpp"

namespace denselp::fuzz {
namespace {

using io::TextFile;

const Model& workshop() {
  static const Model model = io::read_lp({"m",
                                          "max 3 doors + 5 windows\nst\nmetal: doors <= 4\nwood: 2 "
                                          "windows <= 12\nglass: 3 doors + 2 windows <= 18\nend"});
  return model;
}

template <class Number>
void check_shape_of(const BasicModel<Number>& model) {
  const bool rows_fit =
      std::ssize(model.row_lower) == model.rows() && std::ssize(model.row_names) == model.rows();
  const bool columns_fit = std::ssize(model.cost) == model.columns() &&
                           std::ssize(model.column_names) == model.columns();
  if (!rows_fit || !columns_fit) throw std::logic_error("the reader made a malformed model");
}

// The length picks the kind of number and the options.
template <auto kInDoubles, auto kExactly>
void parse_model(std::string bytes) {
  const std::size_t choice = bytes.size();
  const io::ReadOptions options{.relax = choice % 2 == 0};
  const TextFile file("f", std::move(bytes));
  io::refuse_foreign_bytes("f", file.text());
  io::refuse_foreign_text(file);
  choice % 3 == 0 ? check_shape_of(kExactly(file, options))
                  : check_shape_of(kInDoubles(file, options));
}

// A model's table and a bare matrix are cut into cells alike.
void parse_table(std::string bytes) {
  if (bytes.size() % 5 != 0)
    return parse_model<io::read_table<double>, io::read_table<Rational>>(std::move(bytes));
  try {
    io::read_matrix({"f", bytes});
  } catch (const io::FileError&) {
    io::read_table({"f", std::move(bytes)});
  }
}

void parse_solution(std::string bytes) {
  io::StoredSolution stored = io::read_solution({"f", std::move(bytes)});
  io::match_to_model(stored, workshop());
}

void parse_basis(std::string bytes) { io::read_basis({"f", std::move(bytes)}, workshop()); }

void parse_cases(std::string bytes) {
  io::read_cases("f", io::FileBytes(std::move(bytes)), workshop(), workshop());
}

// A few bytes may stand for gigabytes.
constexpr std::size_t kLimit = 1U << 24U;

// An archive's checksums would keep every edit from the XML.
void parse_sheet(std::string bytes) {
  try {
    const std::string xml = std::move(bytes);
    check_shape_of(io::read_table({"f", io::csv_of_sheet("f", xml, {"max", "<="}, kLimit / 64)}));
  } catch (const std::bad_alloc&) {
    throw io::FileError("f", "is too large");
  }
}

void parse_mat(std::string bytes) {
  try {
    const std::string whole = std::move(bytes);
    io::read_mat("f", whole);
  } catch (const std::bad_alloc&) {
    throw io::FileError("f", "is too large");
  } catch (const std::invalid_argument& fault) {
    throw io::FileError("f", fault.what());
  }
}

void parse_compressed(std::string bytes) {
  const std::string whole = std::move(bytes);
  io::BytesInMemory source(whole);
  try {
    if (io::is_compressed(source)) {
      io::decompressed(source, "f", kLimit);
    } else if (!io::only_file_in_zip(whole, "f", kLimit)) {
      throw io::FileError("f", "is not compressed");
    }
  } catch (const std::bad_alloc&) {
    throw io::FileError("f", "is too large");
  }
}

void parse_array(std::string bytes) {
  if (bytes.size() % 2 == 1) return void(io::read_npy_matrix("f", bytes));
  const io::npy::ReadBytes read = [&](char* out, std::size_t size) {
    if (bytes.copy(out, size) != size) throw io::FileError("f", "is cut off");
    bytes.erase(0, size);
  };
  try {
    const io::npy::Header header = io::npy::read_header(read);
    std::vector<double> entries(static_cast<std::size_t>(std::min(header.count(), 64.0)));
    io::npy::read_entries(header, read, std::ssize(entries), entries.data());
  } catch (const std::invalid_argument& fault) {
    throw io::FileError("f", fault.what());
  }
}

void parse_reference(std::string bytes) {
  const TextFile file("f", std::move(bytes));
  io::read_manifest(file);
  io::read_reference_table(file);
}

void parse_journal(std::string bytes) {
  io::read_journal("f", io::FileBytes(std::move(bytes)).view());
}
void parse_checkpoint(std::string bytes) { io::read_checkpoint({"f", std::move(bytes)}); }

void parse_formula(std::string bytes) {
  try {
    const std::string text = std::move(bytes);
    io::Variables variables;
    for (io::Relation& relation : io::read_constraints(text, variables)) {
      std::vector<double> hessian(variables.start.size() * variables.start.size());
      nonlinear::differentiated(std::move(relation.formula)).hessian(variables.start, hessian);
    }
  } catch (const io::FormulaError& error) {
    throw io::FileError("f", error.what());
  }
}

constexpr std::array<Target, 14> kTargets{{
    {"mps", parse_model<io::read_mps<double>, io::read_mps<Rational>>},
    {"lp", parse_model<io::read_lp<double>, io::read_lp<Rational>>},
    {"table", parse_table},
    {"cases", parse_cases},
    {"sheet", parse_sheet},
    {"mat", parse_mat},
    {"solution", parse_solution},
    {"basis", parse_basis},
    {"npy", parse_array},
    {"compressed", parse_compressed},
    {"reference", parse_reference},
    {"journal", parse_journal},
    {"checkpoint", parse_checkpoint},
    {"formula", parse_formula},
}};

}  // namespace

std::span<const Target> targets() { return kTargets; }

bool run(const Target& target, std::string bytes) {
  try {
    target.parse(std::move(bytes));
    return true;
  } catch (const io::FileError&) {
    return false;
  }
}

}  // namespace denselp::fuzz
