// A distributed or a turned matrix gives what the plain one does.
#include "core/generate/families.hpp"
#include "core/matrix/column_reader.hpp"
#include "core/matrix/gathering.hpp"
#include "core/matrix/transposing.hpp"
#include "core/number/random_source.hpp"
#include "core/transform/conversion.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/threads_as_processes.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(kinds_of_matrix_test)

namespace {

// Whole numbers, so that every order of a sum gives the same. Its columns are of all densities.
Matrix patchy_matrix(RandomSource& random, Index rows, Index columns) {
  std::vector<Triplet> entries;
  for (Index j = 0; j < columns; ++j) {
    const double density = std::min(1.0, std::pow(random.uniform(0, 1.2), 2));
    for (Index i = 0; i < rows; ++i) {
      if (random.chance(density))
        entries.push_back({i, j, random.whole(1, 9) * (i % 2 == 0 ? 1 : -1)});
    }
  }
  return Matrix::from_triplets(rows, columns, entries);
}

void append_entries(const Matrix& a, std::vector<double>& numbers) {
  for (Index j = 0; j < a.columns(); ++j) {
    numbers.push_back(static_cast<double>(a.storage().nonzeros(j)));
    for (Index i = 0; i < a.rows(); ++i) numbers.push_back(a(i, j));
  }
}

std::vector<double> results_of_each_operation(const Matrix& a, int seed) {
  RandomSource random(seed);
  const auto some_of = [&](Index count) {
    const auto first = static_cast<Index>(random.whole(0, 3));
    const double share = random.chance(0.5) ? 1 : 0.6;
    return indices_where(count - 1, [&](Index k) { return k >= first && random.chance(share); });
  };
  const auto vector_of = [&](Index size) {
    std::vector<double> x(size);
    for (const Index k : some_of(size)) x[k] = random.whole(-5, 5);
    return x;
  };
  std::vector<double> numbers;
  const auto append = [&](const auto& more) {
    numbers.insert(numbers.end(), more.begin(), more.end());
  };
  const std::vector<Index> rows = some_of(a.rows());
  const std::vector<Index> columns = some_of(a.columns());
  for (const Precision precision : {Precision::working, Precision::doubled}) {
    std::vector<double> x = vector_of(a.columns());
    std::vector<double> y = vector_of(a.rows());
    add_product(a, x, y, precision);
    subtract_from_transposed_product(a, columns, y, x, precision);
    append(x);
    append(times_with_magnitude(a, x).magnitude);
    append(transposed_times_with_magnitude(a, y).value);
  }
  append(nonzeros_by_row(a));
  append_entries(gathered(submatrix(a, rows, columns)), numbers);
  append_entries(gathered(transposed(a)), numbers);
  append_entries(submatrix(fetched(a, rows, columns), rows, columns), numbers);
  return numbers;
}

struct TurnsEveryMatrix {
  ~TurnsEveryMatrix() { kEntriesWorthTurning = usual; }
  Index usual = std::exchange(kEntriesWorthTurning, 0);
};

// Beside the dense block it has sparse rows that tie its columns: groups of five, and a chain.
Model with_sparse_rows(Model model) {
  const Index n = model.columns();
  std::vector<Triplet> entries;
  for (Index j = 0; j < n; ++j) entries.push_back({j / 5, j, 1});
  Index rows = (n + 4) / 5;
  for (Index j = n / 3; j + 1 < n / 2; ++j, ++rows)
    entries.insert(entries.end(), {{rows, j, 1}, {rows, j + 1, -1}});
  model.matrix =
      one_above_another(std::array{model.matrix, Matrix::from_triplets(rows, n, entries)});
  model.row_lower.resize(model.rows(), -3);
  model.row_upper.resize(model.rows(), 4);
  model.row_names.clear();
  return model;
}

const Family& family_named(std::string_view name) {
  return *std::ranges::find(families(), name, &Family::name);
}
Model of_family(std::string_view name, Size size) { return family_named(name).make(size, 1); }

std::vector<Model> models_of_each_shape() {
  std::vector<Model> models;
  for (const char* const family :
       {"random", "equality", "game", "pursuit", "quantile", "filter", "cvar"})
    models.push_back(of_family(
        family, {family_named(family).size.rows / 10, family_named(family).size.columns / 10}));
  models.push_back(of_family("filter", {1200, 90}));  // whose rows are near duplicates
  models.push_back(with_sparse_rows(of_family("boxed", {40, 1500})));
  models.push_back(dual_conversion(models.back()).model);
  return models;
}

void check_same_answer(const Result& found, const Result& expected) {
  BOOST_TEST(to_string(found.status) == to_string(expected.status));
  BOOST_TEST((found.verification.grade >= Grade::nearby));
  if (expected.status != Status::optimal) return;
  BOOST_TEST(found.basis.has_value());
  BOOST_TEST(std::abs(*found.objective - *expected.objective) <=
             1e-10 * (1 + std::abs(*expected.objective)));
}

}  // namespace

BOOST_AUTO_TEST_CASE(each_operation_agrees_with_the_plain_matrix) {
  for (int seed = 0; seed < sweep(24); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const Matrix a = patchy_matrix(random, static_cast<Index>(random.whole(1, 70)),
                                   static_cast<Index>(random.whole(1, 70)));
    const std::vector<double> expected = results_of_each_operation(a, seed);
    const Matrix turned_a = turned(transposed(a));
    BOOST_TEST((results_of_each_operation(turned_a, seed) == expected));
    const auto of_each = [&](const Matrix& own) { return results_of_each_operation(own, seed); };
    for (const std::vector<double>& found : on_processes(1 + seed % 5, a, of_each))
      BOOST_TEST((found == expected));

    const std::vector<Index> columns =
        indices_where(a.columns(), [](Index j) { return j % 3 != 1; });
    ColumnReader(turned_a).for_each(columns, [&](Index c, Entries column) {
      for (Index i = 0; i < a.rows(); ++i) BOOST_TEST(column.values[i] == a(i, columns[c]));
    });
  }
}

BOOST_AUTO_TEST_CASE(a_column_of_another_process_cannot_be_read) {
  const auto read_first = [](const Matrix& a) { return a.storage().column(0).size; };
  BOOST_CHECK_THROW(on_processes(2, Matrix::from_row_major(1, 2, std::array{1.0, 2.0}), read_first),
                    std::logic_error);
}

BOOST_AUTO_TEST_CASE(consecutive_rows_share_their_dense_columns) {
  const Matrix a = Matrix::from_column_major(4, 1, std::array{1.0, 2.0, 3.0, 4.0});
  BOOST_TEST(submatrix(a, {1, 2, 3}, {0}).storage().column(0).values ==
             a.storage().column(0).values + 1);
}

BOOST_AUTO_TEST_CASE(each_method_proves_a_vertex_of_each_kind_of_matrix) {
  for (int number = 0; const Model& model : models_of_each_shape()) {
    const Result expected = solve(model);
    for (const Method method : {Method::automatic, Method::primal, Method::barrier, Method::pdhg}) {
      BOOST_TEST_INFO_SCOPE("model " << number / 4 << " by " << to_string(method));
      const auto solve_it = [&](const Model& own) { return solve(own, {.method = method}); };
      const Result spread = solve_on_processes(2 + number++ % 3, model, solve_it);
      check_same_answer(spread, expected);
      const Result turned_one = [&] {
        const TurnsEveryMatrix turns;
        return solve_it(model);
      }();
      check_same_answer(turned_one, expected);
      if (method != Method::barrier) continue;
      // A wrong Gram matrix would only cost iterations, or leave the work to the simplex.
      const std::int64_t most = 3 + 3 * solve_it(model).stages[0].iterations / 2;
      for (const Result& result : {spread, turned_one}) {
        BOOST_TEST((result.stages[0].end == SolveStage::End::finished));
        BOOST_TEST(result.stages[0].iterations <= most);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(processes_of_several_threads_stay_in_step) {
  for (const Model& model :
       {of_family("cvar", {3000, 100}), with_sparse_rows(of_family("boxed", {100, 3000}))}) {
    for (const Method method : {Method::automatic, Method::barrier, Method::pdhg}) {
      const auto solve_it = [&](const Model& own) {
        const parallel::PretendedThreads threads(3);
        return solve(own, {.method = method});
      };
      check_same_answer(solve_on_processes(2, model, solve_it), solve(model));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_stop_in_one_process_stops_all) {
  struct Impatient : Observer {
    bool interrupted() override { return --patience == 0; }
    int patience = 0;
  };
  const Model model = of_family("equality", {200, 900});
  for (const Method method : {Method::dual, Method::barrier, Method::pdhg}) {
    int polls = 0;
    const auto solve_with_patience = [&](int patience) {
      return solve_on_processes(3, model, [&](const Model& own) {
        const bool is_impatient = processes_of(own.matrix)->rank() == 1;
        Impatient observer;
        observer.patience = is_impatient ? patience : 0;
        Result result = solve(own, {.method = method, .observer = &observer});
        if (is_impatient && patience == 0) polls = -observer.patience;
        return result;
      });
    };
    BOOST_TEST(to_string(solve_with_patience(0).status) == "optimal");
    BOOST_TEST_REQUIRE(polls >= 4);
    for (const int patience : {1, polls / 2, polls})
      BOOST_TEST(to_string(solve_with_patience(patience).status) == "interrupted");
  }
}

BOOST_AUTO_TEST_SUITE_END()
