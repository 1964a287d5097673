// Each method against its own theory, and the verdict against points that only look like minima.
#include <numbers>

#include "core/nonlinear/line_search.hpp"
#include "core/nonlinear/minimize.hpp"
#include "tests/support/formulas.hpp"

namespace denselp::nonlinear {

BOOST_AUTO_TEST_SUITE(nonlinear_test)

namespace {

using testing::posed;

constexpr const char* kRosenbrock = "100*(y-x^2)^2+(1-x)^2";
constexpr const char* kCurve = "exp(x)-2*x";  // its minimum is at log 2
constexpr const char* kBowl = "2*a^2+3*b^2+4*c^2+5*d^2+a*b+2*b*c-3*c*d+a*d-a-2*b+c+4*d";
constexpr const char* kBowlStart = "a=1,b=2,c=-1,d=3";

Result run(const std::string& formula, const std::string& start, Options options,
           const std::string& constraints = "") {
  options.record_path = true;
  const auto [problem, point] = posed(formula, start, constraints);
  return minimize(problem, point, options);
}

Result on_curve(Method method) {
  Result result = run(kCurve, "x=1.5", {.method = method, .interval = Segment{0, 2}});
  BOOST_TEST(to_string(result.status) == "local_minimum");
  BOOST_TEST(std::abs(result.point[0] - std::numbers::ln2) < 1e-6);
  return result;
}

double width(const Stage& stage) { return stage.interval->upper - stage.interval->lower; }
double miss(const Stage& stage) { return std::abs(stage.point[0] - std::numbers::ln2); }
Vector step_of(const Result& result, Index k) {
  return along(result.path[k + 1].point, -1, result.path[k].point);
}

}  // namespace

BOOST_AUTO_TEST_CASE(bracketing_doubles_its_steps_until_the_function_rises) {
  Smooth function(posed("(100-x)^2", "x=0").problem.objective);
  const Vector origin{0};
  const Vector direction{1};
  const Line line{function, origin, direction};
  const Bracket found = find_bracket(line, line.at(30), 5);
  BOOST_TEST((Vector{found.lower.t, found.middle.t, found.upper.t} == Vector{65, 105, 185}));
  on_curve(Method::bracketing);
}

BOOST_AUTO_TEST_CASE(halving_halves_for_at_most_two_evaluations) {
  const std::vector<Stage> path = on_curve(Method::halving).path;
  for (std::size_t k = 1; k < path.size(); ++k) {
    BOOST_TEST(width(path[k]) == width(path[k - 1]) / 2);
    BOOST_TEST(path[k].evaluations - path[k - 1].evaluations <= 2);
  }
}

BOOST_AUTO_TEST_CASE(golden_section_keeps_0_618_for_one_evaluation) {
  const std::vector<Stage> path = on_curve(Method::golden).path;
  for (std::size_t k = 1; k < path.size(); ++k) {
    BOOST_TEST(std::abs(width(path[k]) / width(path[k - 1]) - 0.6180339887) < 1e-6);
    BOOST_TEST(path[k].evaluations - path[k - 1].evaluations == 1);
  }
}

BOOST_AUTO_TEST_CASE(fibonacci_shrinks_by_its_numbers_and_beats_golden_section) {
  const std::vector<Stage> path =
      run("(x-0.303)^2/10", "x=0",
          {.method = Method::fibonacci, .interval = Segment{0, 0.89}, .tolerance = 0.011})
          .path;
  const Vector numbers{89, 55, 34, 21, 13, 8, 5, 3, 2};
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    BOOST_TEST(std::abs(100 * width(path[k]) - numbers[k]) < 1e-9);
    BOOST_TEST(path[k].evaluations == static_cast<std::int64_t>(k) + 1);
  }
  BOOST_TEST(width(path[9]) < 0.89 * std::pow(0.618, 9) / 1.1);
  on_curve(Method::fibonacci);
}

BOOST_AUTO_TEST_CASE(parabolas_and_secants_are_exact_on_a_quadratic) {
  for (const Method method :
       {Method::quadratic, Method::powell, Method::secant, Method::newton_raphson}) {
    BOOST_TEST(
        std::abs(run("3*(x-0.7)^2+1", "x=0", {.method = method}).path[1].point[0] - 0.7) < 1e-12,
        to_string(method));
    BOOST_TEST(on_curve(method).iterations < on_curve(Method::golden).iterations / 2,
               to_string(method));
  }
}

BOOST_AUTO_TEST_CASE(midpoint_halves_by_one_slope_and_no_value) {
  const Result result = on_curve(Method::midpoint);
  for (std::size_t k = 1; k < result.path.size(); ++k)
    BOOST_TEST(width(result.path[k]) == width(result.path[k - 1]) / 2);
  BOOST_TEST(result.objective_evaluations.values == 0);
  BOOST_TEST(result.objective_evaluations.gradients == result.iterations + 1);
}

// The constant is f''' / (2 f''), which is 1/2 here.
BOOST_AUTO_TEST_CASE(newton_raphson_squares_its_error_and_secant_multiplies_the_last_two) {
  const std::vector<Stage> newton = on_curve(Method::newton_raphson).path;
  BOOST_TEST(std::abs(miss(newton[3]) / std::pow(miss(newton[2]), 2) - 0.5) < 0.01);
  const std::vector<Stage> secant = on_curve(Method::secant).path;
  const auto last = secant.end() - 1;
  BOOST_TEST(std::abs(miss(last[0]) / (miss(last[-1]) * miss(last[-2])) - 0.5) < 0.01);
}

BOOST_AUTO_TEST_CASE(wolfe_steps_meet_both_conditions_from_any_guess) {
  Smooth function(posed(kRosenbrock, "x=0,y=0").problem.objective);
  const Vector origin{-1.2, 1};
  const Vector direction = scaled(-1, function.gradient(origin));
  const Line line{function, origin, direction};
  for (const double guess : {1e-12, 1e-3, 1.0, 1e6}) {
    const double t = search_line(LineSearch::wolfe, line, line.at(0).value, line.slope(0), guess);
    BOOST_TEST(line.at(t).value <= line.at(0).value + 1e-4 * t * line.slope(0));
    BOOST_TEST(std::abs(line.slope(t)) <= -0.9 * line.slope(0));
  }
}

BOOST_AUTO_TEST_CASE(every_line_search_serves_every_method) {
  for (const Method method :
       {Method::safeguarded_newton, Method::fletcher_reeves, Method::dfp, Method::bfgs}) {
    for (const std::string_view word : words_of<LineSearch>()) {
      const Result result = run(kRosenbrock, "x=-1.2,y=1",
                                {.method = method, .line_search = meaning_of<LineSearch>(word)});
      BOOST_TEST((result.status == Status::local_minimum && result.objective < 1e-10),
                 to_string(method) << " " << word);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_fixed_step_contracts_by_one_minus_step_times_curvature) {
  const Result result = run("x^2+5*y^2", "x=1,y=1", {.method = Method::gradient, .step = 0.05});
  BOOST_TEST(norm(along(result.path[10].point, -1, Vector{std::pow(0.9, 10), std::pow(0.5, 10)})) <
             1e-14);
  BOOST_TEST(
      to_string(run("x^2+5*y^2", "x=1,y=1", {.method = Method::gradient, .step = 0.21}).status) ==
      "diverged");
}

BOOST_AUTO_TEST_CASE(steepest_descent_zigzags_at_kantorovichs_rate) {
  const Result result = run("x^2+9*y^2", "x=9,y=1", {.method = Method::steepest_descent});
  for (Index k = 0; k < 10; ++k) {
    BOOST_TEST(std::abs(dot(step_of(result, k), step_of(result, k + 1))) < 1e-9);
    BOOST_TEST(std::abs(result.path[k + 1].objective / result.path[k].objective - 0.64) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(coordinate_descent_is_gauss_seidel_on_a_quadratic) {
  const Result result = run("2*x^2+x*y+1.5*y^2-x-2*y", "x=5,y=5", {.method = Method::coordinate});
  Vector point{5, 5};
  for (Index k = 1; k < 4; ++k) {
    point[0] = (1 - point[1]) / 4;
    point[1] = (2 - point[0]) / 3;
    BOOST_TEST(norm(along(result.path[k].point, -1, point)) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(newton_takes_one_step_on_a_quadratic_and_converges_quadratically) {
  for (const Method method : {Method::newton, Method::safeguarded_newton, Method::lagrange}) {
    BOOST_TEST(run(kBowl, kBowlStart, {.method = method}).iterations == 1);
    const std::vector<Stage> path =
        run("exp(x+y)+x^2+2*y^2+x^4", "x=1,y=1", {.method = method, .tolerance = 1e-9}).path;
    for (std::size_t k = path.size() - 3; k < path.size(); ++k)
      BOOST_TEST(path[k].error <= std::pow(path[k - 1].error, 2) + 1e-15);
  }
}

BOOST_AUTO_TEST_CASE(plain_newton_goes_to_a_saddle_and_the_safeguard_leaves_it) {
  const std::string well = "x^2+y^4-2*y^2";
  BOOST_TEST(to_string(run(well, "x=1,y=0.1", {.method = Method::newton}).status) ==
             "not_a_minimum");
  BOOST_TEST(std::abs(run(well, "x=1,y=0.1", {.method = Method::safeguarded_newton}).objective +
                      1) < 1e-10);
}

BOOST_AUTO_TEST_CASE(conjugate_and_quasi_newton_methods_share_n_steps_on_a_quadratic) {
  const Result conjugate = run(kBowl, kBowlStart, {.method = Method::fletcher_reeves});
  BOOST_TEST(conjugate.iterations == 4);
  const Table hessian = Smooth(posed(kBowl, kBowlStart).problem.objective).hessian(conjugate.point);
  for (Index k = 1; k < 4; ++k)
    BOOST_TEST(std::abs(dot(step_of(conjugate, 0), hessian.times(step_of(conjugate, k)))) < 1e-9);
  for (const Method method : {Method::dfp, Method::bfgs}) {
    const Result result =
        run(kBowl, kBowlStart, {.method = method, .line_search = LineSearch::secant});
    BOOST_TEST_REQUIRE(result.iterations == 4);
    for (Index k = 0; k < 4; ++k)
      BOOST_TEST(norm(along(step_of(result, k), -1, step_of(conjugate, k))) < 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(hooke_and_jeeves_explore_and_then_repeat_the_move) {
  const Result result =
      run("8*x^2+4*x*y+5*y^2", "x=-4,y=-4", {.method = Method::hooke_jeeves, .step = 1});
  BOOST_TEST((result.path[1].point == Vector{-3, -3} && result.path[2].point == Vector{-1, -1}));
  BOOST_TEST((result.objective == 0 && result.objective_evaluations.gradients == 0));
}

BOOST_AUTO_TEST_CASE(nelder_and_mead_expand_downhill_and_need_no_derivative) {
  const Result slope = run("-2*x-y", "x=0,y=0", {.method = Method::nelder_mead, .step = 1});
  BOOST_TEST((slope.path[1].point == Vector{1.5, 1.5} && slope.status == Status::diverged));
  const Result result = run(kRosenbrock, "x=-1.2,y=1", {.method = Method::nelder_mead});
  BOOST_TEST((result.objective < 1e-12 && result.objective_evaluations.gradients == 0));
}

// For x subject to x >= 1, each penalised minimiser is known.
BOOST_AUTO_TEST_CASE(penalties_follow_their_paths_on_the_chosen_schedule) {
  for (const Penalty penalty : {Penalty::squared, Penalty::logarithmic, Penalty::inverse}) {
    const Result result = run(
        "x", "x=3",
        {.method = Method::safeguarded_newton, .penalty = penalty, .weight = 2, .weight_growth = 4},
        "x>=1");
    for (int k = 1; k < 6; ++k) {
      const double r = 2 * std::pow(4, k - 1);
      const double offset = penalty == Penalty::squared       ? -0.5 / r
                            : penalty == Penalty::logarithmic ? 1 / r
                                                              : 1 / std::sqrt(r);
      BOOST_TEST(std::abs(result.path[k].point[0] - 1 - offset) < 1e-7);
    }
    BOOST_TEST(
        (result.status == Status::local_minimum && std::abs(result.multipliers[0] - 1) < 1e-6));
  }
}

BOOST_AUTO_TEST_CASE(lagrange_solves_a_quadratic_program_in_one_step) {
  const Result result =
      run("x^2+y^2+z^2", "x=9,y=-4,z=2", {.method = Method::lagrange}, "x+y+z=3, x>=2, y<=5");
  BOOST_TEST(result.iterations == 1);
  BOOST_TEST(norm(along(result.point, -1, Vector{2, 0.5, 0.5})) < 1e-9);
  BOOST_TEST(norm(along(result.multipliers, -1, Vector{-1, 3, 0})) < 1e-9);
}

BOOST_AUTO_TEST_CASE(barriers_never_evaluate_outside_even_for_differences_and_the_check) {
  auto [problem, start] = posed("(x-2)^2+(y-1)^2", "x=0.5,y=0.5", "x^2<=y, x+y<=2");
  const Function plain = problem.objective;
  int outside = 0;
  problem.objective = {[&](Span x) {
    outside += x[0] * x[0] - x[1] < 0 && x[0] + x[1] - 2 < 0 ? 0 : 1;
    return plain.value(x);
  }};
  for (const Penalty penalty : {Penalty::logarithmic, Penalty::inverse}) {
    for (const Method method : {Method::bfgs, Method::newton, Method::safeguarded_newton,
                                Method::dfp, Method::nelder_mead})
      BOOST_TEST(
          std::abs(minimize(problem, start, {.method = method, .penalty = penalty}).objective - 1) <
              1e-4,
          to_string(method));
    BOOST_TEST(to_string(minimize(problem, Vector{1, 1}, {.penalty = penalty}).status) ==
               "infeasible_start");
  }
  BOOST_TEST(outside == 0);
}

BOOST_AUTO_TEST_CASE(hooke_and_jeeves_stay_feasible_along_a_curved_edge) {
  const Result result = run("-x-2*y", "x=0,y=0", {.method = Method::hooke_jeeves}, "x^2+y^2<=5");
  for (const Stage& stage : result.path)
    BOOST_TEST(stage.point[0] * stage.point[0] + stage.point[1] * stage.point[1] <= 5);
  BOOST_TEST((result.status == Status::local_minimum && std::abs(result.objective + 5) < 1e-9));
}

BOOST_AUTO_TEST_CASE(no_method_claims_a_minimum_where_there_is_none) {
  const std::vector<std::array<std::string, 3>> cases{
      {"x^3", "x=1"},
      {"x^3", "x=0"},
      {"-x^4", "x=0"},
      {"x^5+7", "x=0"},
      {"exp(-x)", "x=0"},
      {"1+exp(-x)", "x=1"},
      {"1/x", "x=1"},
      {"tanh(x)", "x=0"},
      {"log(x)", "x=1"},
      {"log(abs(x))", "x=0.7"},
      {"-1/x^2", "x=0.7"},
      {"1e-12*x", "x=0"},
      {"-abs(x)", "x=0"},
      {"sqrt(x-2)", "x=0"},
      {"exp(-x^2)", "x=40"},
      {"atan(x)", "x=0"},
      {"x^2-y^2", "x=1,y=0"},
      {"x^3+y^2", "x=1,y=1"},
      {"x^3-3*x*y^2", "x=0,y=0"},
      {"x*y*z", "x=0,y=0,z=0"},
      {"x^2+exp(y)", "x=1,y=1"},
      {"x^2+1e-9*y", "x=1,y=1"},
      {"(x-y)^2+(x+y)^3", "x=1,y=2"},
      {"x^2-y^4", "x=1,y=0"},
      {"y", "x=0,y=1", "y>=x^3"},
      {"y", "x=0,y=1", "y>=-x^2"},
      {"-x^2", "x=0", "x>=0"},
      {"-x*y", "x=0,y=0", "x>=0,y>=0"},
      {"x+y", "x=0,y=0", "x>=1,x<=0"},
      {"abs(x-y)*1e6+x", "x=1,y=2"},
      {"x", "x=1e7", "x>=1e7+5,x<=1e7"},
      {"-x*y", "x=0,y=0", "x>=0,y>=2*x"},
      {"x^2+y^2+z^2-2.5*x*y+9*y*z+9*x*z", "x=0,y=0,z=0", "x>=0,y>=0,z>=0"},
      {"-a*b*c*d*f*g*h", "a=0,b=0,c=0,d=0,f=0,g=0,h=0", "a>=0,b>=0,c>=0,d>=0,f>=0,g>=0,h>=0"},
      {"x", "x=1,y=1", "x^2+y^2=-1"},
      {"x", "x=1,y=1", "x*y=1,y>=0"}};
  for (const auto& [formula, start, constraints] : cases) {
    const auto [problem, point] = posed(formula, start, constraints);
    std::vector<Options> all = all_methods(problem, std::ssize(point), {.iteration_limit = 3000});
    all.push_back({.iteration_limit = 3000});
    for (const Options& options : all) {
      const Result result = minimize(problem, point, options);
      BOOST_TEST((result.status != Status::local_minimum), formula << " " << constraints << " by "
                                                                   << label_of(result) << " at "
                                                                   << result.point[0]);
    }
  }
}

BOOST_AUTO_TEST_CASE(awkward_minima_are_recognised) {
  const std::vector<std::tuple<std::string, std::string, std::string, double>> cases{
      {"x^10", "x=1", "", 0},
      {"1e-12*(x-5)^2", "x=0", "", 0},
      {"1e12*(x-0.1)^2", "x=0", "", 0},
      {"abs(x-0.3)", "x=2", "", 0},
      {"(x^2-1)^2", "x=0", "", 0},
      {"x^2+2*x*y+y^2-2*x-2*y", "x=3,y=0.1", "", -1},
      {"(x*y-1)^2", "x=2,y=3", "", 0},
      {"abs(x-1)+2*abs(x+y)", "x=3,y=1", "", 0},
      {"1e9+(x-1)^2", "x=0", "", 1e9},
      {"0*x", "x=1", "", 0},
      {"x*log(x)", "x=3", "", -1 / std::numbers::e},
      {"x^3", "x=1", "x>=0", 0},
      {"x^2", "x=0", "x/1e7>=1e-6", 100},
      {"(x-1000)^3+(x-1000)^4", "x=1000", "", -27.0 / 256},
      {"x^2+2*y^2", "x=0,y=0", "x^2+y^2=1", 1},
      {"sin(pi*x/12)*cos(pi*y/16)", "x=0,y=0", "4*x=3*y", -0.5},
      {"1e6*x+(y-1)^2", "x=0,y=0", "x>=0", 0},
      {"x*y", "x=1,y=2", "x>=0,y>=0", 0},
      {"x+y", "x=0,y=0", "x^2+y^2=2", -2},
      {"x+y", "x=1,y=1", "x^2+y^2=2", -2},
      {"x+y", "x=3,y=3", "x+y>=1, 2*x+2*y>=2, x>=0, y>=0", 1}};
  for (const auto& [formula, start, constraints, least] : cases) {
    const Result result = run(formula, start, {}, constraints);
    BOOST_TEST(
        (result.status == Status::local_minimum && std::abs(result.objective - least) < 1e-6),
        formula << ": " << to_string(result.status) << " " << result.objective);
  }
  BOOST_TEST(std::abs(run("x-log(x)", "x=5", {.method = Method::secant}).point[0] - 1) < 1e-5);
  BOOST_TEST(
      std::abs(
          minimize({{[](Span x) { return 1e12 + std::pow(x[0] - 3, 2); }}}, Vector{0}).point[0] -
          3) < 0.1);
  BOOST_TEST(std::abs(run("1e-12*(x-5)^2", "x=0", {}).point[0] - 5) < 1e-2);
  BOOST_TEST(run("x", "x=1", {.method = Method::golden, .interval = Segment{0, 2}}).reason ==
             "at an end of the interval");
}

BOOST_AUTO_TEST_CASE(each_ending_has_its_status) {
  struct : Observer {
    bool interrupted() override { return true; }
  } impatient;
  BOOST_TEST(to_string(run(kRosenbrock, "x=0,y=0", {.iteration_limit = 3}).status) ==
             "iteration_limit");
  BOOST_TEST(to_string(run(kRosenbrock, "x=0,y=0", {.time_limit = 0}).status) == "time_limit");
  BOOST_TEST(to_string(run(kRosenbrock, "x=0,y=0", {.observer = &impatient}).status) ==
             "interrupted");
  BOOST_TEST(to_string(run("log(x)", "x=-1", {}).status) == "not_a_number");
  BOOST_TEST(to_string(run("x-log(x)", "x=3", {.method = Method::newton}).status) ==
             "not_a_number");
  BOOST_TEST(to_string(run("x+y^2", "x=0,y=1", {}).status) == "diverged");
  BOOST_TEST(to_string(run("x", "x=0", {}, "x>=1,x<=0").status) == "infeasible");
  BOOST_CHECK_THROW(run(kRosenbrock, "x=0,y=0", {.method = Method::golden}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(every_operation_has_the_derivatives_that_differences_give) {
  const Vector x{0.3, 0.8};
  for (const std::string formula :
       {"x/y-x*y", "x^y", "2^(x*y)", "-(x-y)^3", "min(x*y,y,2)*max(x,y^2)", "abs(x-y)*sqrt(x*y)",
        "exp(x*y)*log(x+y)", "log10(x*y)", "sin(x*y)*cos(x-y)", "tan(x*y)", "asin(x*y)",
        "acos(x*y)", "atan(x/y)", "sinh(x*y)*cosh(x)", "tanh(x*y)"}) {
    const Function function = posed(formula, "x=0,y=0").problem.objective;
    Smooth exact(function);
    Smooth differenced({function.value});
    BOOST_TEST(norm(along(exact.gradient(x), -1, differenced.gradient(x))) < 1e-8, formula);
    BOOST_TEST(norm(along(exact.hessian(x).entries, -1, differenced.hessian(x).entries)) < 1e-5,
               formula);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace denselp::nonlinear
