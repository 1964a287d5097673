// The tableau, the revised and the exterior simplex.
#include "core/driver/solve_exactly.hpp"
#include "core/model/names.hpp"
#include "io/text/numbers.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(textbook_test)

namespace {

using Table = std::vector<std::vector<std::string>>;

constexpr std::array kMethods{Method::tableau, Method::revised, Method::exterior};

Options drawn_options(int seed) {
  RandomSource random(seed + 1000);
  return {.method = kMethods.at(random.below(3)),
          .pivoting = {static_cast<Pricing>(random.below(8)), static_cast<Start>(random.below(3)),
                       static_cast<InverseUpdate>(random.below(3)),
                       std::array{0, 3, 100}.at(random.below(3))}};
}

std::vector<TraceStep> exact_steps(const Model& model, Options options) {
  Notes notes;
  options.observer = &notes;
  options.trace = true;
  BOOST_TEST(solve_exactly(exactly(model), options).verification.proved);
  return notes.steps;
}

Rational entry(const Table& table, std::size_t row, std::size_t column) {
  std::string cell = table[row][column];
  std::erase_if(cell, [](char c) { return c == '[' || c == ']'; });
  return io::parse_coefficient<Rational>(cell);
}

// Of a maximisation from a feasible slack basis, where every variable rests at zero.
Model packing_model(int seed) {
  return random_model({.size = {7, 9},
                       .entries = {1, 30},
                       .costs = {1, 50},
                       .row_senses = "L",
                       .sense = Sense::maximize},
                      seed);
}

// Holds each pivot against the merits that its own tableau gives.
void check_rule(Pricing pricing, const std::function<Rational(const Table&, std::size_t)>& merit) {
  for (int seed = 0; seed < 10; ++seed) {
    const auto steps =
        exact_steps(packing_model(seed), {.method = Method::revised, .pivoting = {pricing}});
    for (const auto& [caption, table] : std::span(steps).first(steps.size() - 1)) {
      std::size_t best = 0;
      for (std::size_t c = 1; c + 1 < table[0].size(); ++c) {
        if (entry(table, table.size() - 1, c) > 0 &&
            (best == 0 || merit(table, c) > merit(table, best)))
          best = c;
      }
      BOOST_TEST(caption.find(": " + table[0][best] + " enters") != std::string::npos, caption);
    }
  }
}

Model cycling_model() {
  Model model =
      model_of({10, -57, -9, -24}, {{0.5, -5.5, -2.5, 9}, {0.5, -1.5, -0.5, 1}, {1, 0, 0, 0}},
               Vector(3, -kInfinity), {0, 0, 1});
  model.sense = Sense::maximize;
  return model;
}

}  // namespace

BOOST_AUTO_TEST_CASE(planted_answers_are_found_with_no_other_method) {
  for (int seed = 0; seed < sweep(3000); ++seed) {
    const Planted planted = small_planted(seed, seed % 50 == 0 ? 60 : 15);
    const Result result = solve(planted.model, drawn_options(seed));
    BOOST_TEST_CONTEXT("seed " << seed) {
      BOOST_TEST(result.status == planted_status(seed));
      BOOST_TEST(result.efforts.size() <= 1);
      if (result.basis) BOOST_TEST(count_basic(*result.basis) == planted.model.rows());
      if (result.status == Status::optimal)
        BOOST_TEST(is_near(*result.objective, planted.objective));
    }
  }
}

BOOST_AUTO_TEST_CASE(planted_answers_are_found_exactly) {
  for (int seed = 0; seed < sweep(1000); ++seed) {
    const Planted planted = small_planted(seed);
    const ExactResult result = solve_exactly(exactly(planted.model), drawn_options(seed));
    BOOST_TEST(result.status == planted_status(seed), "seed " << seed);
    if (result.status == Status::optimal) BOOST_TEST((*result.objective == planted.objective));
  }
}

BOOST_AUTO_TEST_CASE(small_numbers_are_not_taken_for_rounding) {
  for (int seed = 0; seed < sweep(600); ++seed) {
    const Planted planted = plant({.size = {8, 10}, .orders = 16}, seed);
    const Result result = solve(planted.model, drawn_options(seed));
    BOOST_TEST_REQUIRE(result.status == Status::optimal, "seed " << seed);
    BOOST_TEST(is_near(*result.objective, planted.objective, 1e-7), "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(any_guess_at_a_basis_is_a_start_and_the_optimal_one_takes_no_pivot) {
  for (int seed = 0; seed < sweep(600); ++seed) {
    const Model model = small_planted(seed).model;
    RandomSource random(seed);
    Options options = drawn_options(seed);
    options.basis = {std::vector<BasisStatus>(model.columns()),
                     std::vector<BasisStatus>(model.rows())};
    for (auto* side : {&options.basis->columns, &options.basis->rows}) {
      for (BasisStatus& status : *side) status = static_cast<BasisStatus>(random.below(4));
    }
    const ExactResult result = solve_exactly(exactly(model), options);
    BOOST_TEST(result.status == planted_status(seed), "seed " << seed);
    if (result.status != Status::optimal) continue;
    options.basis = result.basis;
    BOOST_TEST(solve(model, options).iterations == 0, "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(every_way_of_keeping_the_basis_shows_the_same_tableaux) {
  for (int seed = 0; seed < 100; ++seed) {
    const Model model = small_planted(seed).model;
    Options options = drawn_options(seed);
    options.method = Method::revised;
    const auto revised = exact_steps(model, options);
    options.method = Method::tableau;
    BOOST_TEST(std::ranges::equal(revised, exact_steps(model, options), {}, &TraceStep::table,
                                  &TraceStep::table));
  }
}

BOOST_AUTO_TEST_CASE(the_tableau_is_the_hand_calculation) {
  const auto steps = exact_steps(workshop(), {.method = Method::tableau});
  BOOST_TEST_REQUIRE(steps.size() == 3);
  BOOST_TEST(steps[1].caption == "tableau 1, phase 2: x0 enters, r2 leaves, pivot 3");
  BOOST_TEST((steps[1].table == Table{{"basis", "x0", "x1", "r0", "r1", "r2", "value"},
                                      {"r0", "1", "0", "1", "0", "0", "4"},
                                      {"x1", "0", "1", "0", "1/2", "0", "6"},
                                      {"r2", "[3]", "0", "0", "-1", "1", "6"},
                                      {"reduced cost", "3", "0", "0", "-5/2", "0", "30"}}));
}

BOOST_AUTO_TEST_CASE(each_rule_takes_the_variable_that_it_defines) {
  const auto gain = [](const Table& table, std::size_t c) {
    return entry(table, table.size() - 1, c);
  };
  check_rule(Pricing::dantzig, gain);
  check_rule(Pricing::bland, [](const Table&, std::size_t) { return Rational(); });
  check_rule(Pricing::steepest_edge, [&](const Table& table, std::size_t c) {
    Rational weight = 1;
    for (std::size_t r = 1; r + 1 < table.size(); ++r)
      weight += entry(table, r, c) * entry(table, r, c);
    return gain(table, c) * gain(table, c) / weight;
  });
  check_rule(Pricing::greatest_improvement, [&](const Table& table, std::size_t c) {
    Rational length = kInfinity;
    for (std::size_t r = 1; r + 1 < table.size(); ++r) {
      if (entry(table, r, c) > 0)
        length = std::min(length, entry(table, r, table[0].size() - 1) / entry(table, r, c));
    }
    return length * gain(table, c);
  });
}

BOOST_AUTO_TEST_CASE(a_stack_takes_back_what_left_last_and_a_queue_what_left_first) {
  for (const int sign : {1, -1}) {
    std::map<std::string, double> left_at;
    const Pricing pricing = sign > 0 ? Pricing::stack : Pricing::queue;
    const auto steps =
        exact_steps(klee_minty(5), {.method = Method::tableau, .pivoting = {pricing}});
    for (std::size_t s = 0; s + 1 < steps.size(); ++s) {
      const Table& table = steps[s].table;
      std::size_t best = 0;
      for (std::size_t c = 1; c + 1 < table[0].size(); ++c) {
        if (entry(table, table.size() - 1, c) > 0 &&
            (best == 0 || sign * left_at[table[0][c]] > sign * left_at[table[0][best]]))
          best = c;
      }
      const auto row =
          std::ranges::find_if(table, [&](const auto& cells) { return cells[best][0] == '['; });
      BOOST_TEST_REQUIRE((row != table.end()));
      left_at[row->front()] = static_cast<double>(s + 1);
    }
  }
}

BOOST_AUTO_TEST_CASE(weighted_rules_take_fewer_pivots_than_dantzigs) {
  const Model model = family_model("random", {150, 150});
  const auto pivots = [&](Pricing pricing) {
    return solve(model, {.method = Method::revised, .pivoting = {pricing}}).iterations;
  };
  BOOST_TEST(pivots(Pricing::steepest_edge) < pivots(Pricing::devex));
  BOOST_TEST(pivots(Pricing::devex) < pivots(Pricing::dantzig));
}

BOOST_AUTO_TEST_CASE(dantzigs_rule_visits_every_vertex_of_the_cube) {
  for (int n = 3; n <= 12; ++n) {
    const Result result = solve(klee_minty(n), {.method = Method::tableau});
    BOOST_TEST(result.iterations == (1 << n) - 1);
    BOOST_TEST(*result.objective == std::pow(5, n));
  }
}

BOOST_AUTO_TEST_CASE(a_cycle_is_reported_and_blands_rule_meets_none) {
  const Result cycled = solve(cycling_model(), {.method = Method::tableau});
  BOOST_TEST(*cycled.objective == 1);
  BOOST_TEST(cycled.pivoting->cycle.value().length == 6);
  BOOST_TEST((cycled.stages.at(0).end == SolveStage::End::not_converged &&
              cycled.stages.at(1).form == SolveStage::Form::blands_rule));
  const Result unaided =
      solve(cycling_model(), {.method = Method::tableau, .pivoting = {Pricing::bland}});
  BOOST_TEST(unaided.iterations == 7);
  BOOST_TEST(!unaided.pivoting->cycle);
}

BOOST_AUTO_TEST_CASE(a_redundant_row_is_dropped) {
  const Model model = model_of({1, 1, 1}, {{1, 2, 3}, {-1, 2, 6}, {0, 4, 9}}, {3, 2, 5}, {3, 2, 5});
  for (const Start start : {Start::artificial, Start::single_artificial}) {
    const Result result = solve(model, {.method = Method::tableau, .pivoting = {.start = start}});
    BOOST_TEST(result.pivoting->redundant_rows == 1);
    BOOST_TEST(count_basic(*result.basis) == 3);
  }
}

// Nearly every ratio test on the cube is a tie, which the published method leaves open.
BOOST_AUTO_TEST_CASE(the_exterior_method_takes_its_ties_on_the_cube_to_the_largest_entry) {
  for (const int n : {2, 5, 8, 12}) {
    const Options options{.method = Method::exterior};
    BOOST_TEST(solve(klee_minty(n), options).iterations == (1 << n) - n);
    BOOST_TEST(solve_exactly(exactly(klee_minty(n)), options).iterations == (1 << n) - n);
  }
}

BOOST_AUTO_TEST_CASE(the_exterior_method_leaves_the_region) {
  bool left = false;
  for (int seed = 0; seed < 10; ++seed) {
    for (const auto& [caption, table] :
         exact_steps(packing_model(seed), {.method = Method::exterior})) {
      const auto value =
          static_cast<std::size_t>(std::ranges::find(table[0], "value") - table[0].begin());
      for (std::size_t r = 1; r + 1 < table.size(); ++r) left |= entry(table, r, value) < 0;
    }
  }
  BOOST_TEST(left);
}

BOOST_AUTO_TEST_CASE(a_limit_leaves_a_whole_basis_and_threads_change_no_answer) {
  const Model model = family_model("random", {260, 260}, 2);
  const Result reference = solve(model);
  for (const Method method : kMethods) {
    Options options{.method = method,
                    .pivoting = {Pricing::steepest_edge, Start::single_artificial}};
    const Result result = solve(model, options);
    BOOST_TEST(result.status == reference.status);
    BOOST_TEST(result.efforts.size() == 1);
    options.iteration_limit = 5;
    const Result stopped = solve(model, options);
    BOOST_TEST(stopped.status == Status::iteration_limit);
    BOOST_TEST(count_basic(*stopped.basis) == model.rows());
  }
}

BOOST_AUTO_TEST_SUITE_END()
