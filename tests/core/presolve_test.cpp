// Each structure that presolve takes out, and random mixtures of them all.
#include "core/transform/working_form.hpp"
#include "parallel/runtime/threads.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(presolve_test)

namespace {

// A model as rows of numbers, to which structure is added at random.
class Growing {
 public:
  explicit Growing(RandomSource& random) : random_(random) {
    for (Index j = 1 + random.below(4); j > 0; --j) add_column({});
    for (Index i = 1 + random.below(4); i > 0; --i) {
      Vector row(cost_.size());
      for (double& entry : row) entry = random.whole(-3, 3);
      add_row(row);
    }
  }

  void grow() {
    const Index i = random_.below(std::ssize(rows_));
    const Index j = random_.below(std::ssize(cost_));
    const double sign = random_.chance(0.5) ? 1 : -1;
    Vector row(cost_.size());
    Vector column(rows_.size());
    switch (random_.below(5)) {
      case 0: row[j] = sign * random_.whole(0, 3); return add_row(row);
      case 1: column[i] = sign * random_.whole(0, 3); return add_column(column);
      case 2: return add_row(times(sign, rows_[i]));
      case 3:
        for (std::size_t r = 0; r < rows_.size(); ++r) column[r] = sign * rows_[r][j];
        return add_column(column);
      default: row[j] = 1; return add_maximum(random_.chance(0.5) ? row : rows_[i]);
    }
  }

  Model model() const {
    Model model = model_of(cost_, rows_, row_lower_, row_upper_);
    model.column_lower = lower_;
    model.column_upper = upper_;
    return model;
  }

 private:
  static Vector times(double factor, Vector entries) {
    for (double& entry : entries) entry *= factor;
    return entries;
  }

  void draw_bounds(Vector& lower, Vector& upper) {
    lower.push_back(random_.chance(0.4) ? -kInfinity : random_.whole(-4, 0));
    upper.push_back(random_.chance(0.4) ? kInfinity : std::max(lower.back(), random_.whole(-1, 5)));
  }
  void add_row(const Vector& row) {
    rows_.push_back(row);
    draw_bounds(row_lower_, row_upper_);
  }
  void add_column(const Vector& column) {
    for (std::size_t r = 0; r < rows_.size(); ++r)
      rows_[r].push_back(column.empty() ? 0 : column[r]);
    cost_.push_back(random_.whole(-3, 3));
    draw_bounds(lower_, upper_);
  }
  // form - t <= a and -form - t <= b, for a new column t.
  void add_maximum(Vector form) {
    add_column({});
    cost_.back() = random_.whole(0, 3);
    upper_.back() = kInfinity;
    form.push_back(0);
    for (const double sign : {1.0, -1.0}) {
      add_row(times(sign, form));
      rows_.back().back() = -1;
      row_lower_.back() = -kInfinity;
      row_upper_.back() = random_.whole(-2, 2);
    }
  }

  RandomSource& random_;
  std::vector<Vector> rows_;
  Vector cost_, lower_, upper_, row_lower_, row_upper_;
};

}  // namespace

BOOST_AUTO_TEST_CASE(only_the_dense_block_is_left) {
  for (const auto& [name, rows, columns] :
       std::vector<std::tuple<const char*, Index, Index>>{{"quantile", 40, 60},
                                                          {"pursuit", 40, 60},
                                                          {"lad", 40, 60},
                                                          {"svm", 40, 60},
                                                          {"recovery", 40, 60},
                                                          {"dantzig", 60, 60},
                                                          {"cvar", 42, 61},
                                                          {"mad", 42, 60}}) {
    const Model model = family_model(name, {40, 60});
    const WorkingForm form(model, true, Equilibration::none);
    BOOST_TEST(form.program().rows() == rows, name);
    BOOST_TEST(form.program().columns() == columns, name);
  }
}

BOOST_AUTO_TEST_CASE(a_large_matrix_is_not_copied_for_a_few_duplicate_rows) {
  for (const auto& [distinct, left] : {std::pair<Index, Index>{9990, 10'000}, {9000, 9000}}) {
    RandomSource random(1);
    const parallel::DenseMatrix rows = random_matrix(random, distinct, 60);
    Model model(MatrixStorage::adopt(
        filled(10'000, 60, [&](Index i, Index j) { return rows(i % rows.rows(), j); })));
    std::ranges::fill(model.row_upper, 1);
    BOOST_TEST(WorkingForm(model, true, Equilibration::none).program().rows() == left);
  }
}

// A fault in a map back would be hidden by the later attempts, so none may be needed. But the
// barrier's point may be too far out on a ray for a rigorous proof, and then its residuals must
// hold.
BOOST_AUTO_TEST_CASE(answers_bases_and_rays_map_back) {
  std::array<int, 3> by_status{};
  int too_far_out = 0;
  for (int seed = 0; seed < sweep(3000); ++seed) {
    RandomSource random(seed);
    Growing growing(random);
    for (Index steps = random.below(7); steps >= 0; --steps) growing.grow();
    const Model model = growing.model();
    Notes notes;
    const Method method = std::array{Method::dual, Method::primal, Method::barrier}.at(seed % 3);
    const Result result = solve(model, {.method = method, .observer = &notes});
    const bool is_too_far_out =
        !took_one_attempt(result) && method == Method::barrier &&
        result.status == Status::unbounded &&
        took_one_attempt(solve(model, {.method = method, .proof = Proof::residual}));
    too_far_out += is_too_far_out ? 1 : 0;
    BOOST_REQUIRE_MESSAGE(
        result.verification.proved && (took_one_attempt(result) || is_too_far_out),
        "seed " << seed << notes.text);
    ++by_status.at(static_cast<int>(result.status));
    if (result.status != Status::optimal) continue;
    BOOST_TEST(count_basic(*result.basis) == model.rows(), "seed " << seed);
    BOOST_TEST(solve(model, {.basis = result.basis}).iterations == 0, "seed " << seed);
  }
  BOOST_TEST(std::ranges::min(by_status) > 100);
  BOOST_TEST(too_far_out <= sweep(3000) / 20'000);
}

BOOST_AUTO_TEST_CASE(threads_map_many_merges_back_as_one_does) {
  const Model model = family_model("quantile", {4000, 5});
  const Basis basis = solve(model).basis.value();
  const WorkingForm form(model, true, Equilibration::norms);
  const auto mapped_back = [&](int threads) {
    const parallel::ThreadBudget budget(threads);
    return form.solution_of({Status::optimal, form.start_at(basis)});
  };
  const Solution alone = mapped_back(1);
  const Solution shared = mapped_back(5);
  BOOST_TEST((shared.values == alone.values && shared.duals == alone.duals));
  BOOST_TEST(shared.basis->columns == basis.columns);
}

BOOST_AUTO_TEST_SUITE_END()
