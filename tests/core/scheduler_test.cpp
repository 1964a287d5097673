// The scheduler, driven by made-up methods.
#include "core/driver/scheduler/scheduler.hpp"

#include "core/driver/scheduler/lineup.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(scheduler_test)

namespace {

using Part = Scheduler::Part;
using End = SolveStage::End;

struct Script {
  Method name;
  double needs;  // before it ends so
  Ending ending = Ending::claims;
  // It expects this much in all, or else three times what it has spent.
  std::optional<double> expects;
  bool may_run_aside = false;
  bool has_point = true;  // at a stop or a breakdown
};

// It works in steps of a thousandth, and its point is its name.
class MadeUp final : public Resumable {
 public:
  MadeUp(Script script, double& spent, Monitor& monitor)
      : script_(script), spent_(spent), monitor_(monitor) {}

  Ending advance(double work) override {
    for (const double until = spent_ + work; spent_ < until && spent_ < script_.needs;) {
      try {
        monitor_.count(script_.name);
      } catch (const Stopped& stopped) {
        if (!script_.has_point) throw;
        status_ = stopped.status;
        return Ending::stopped;
      }
      monitor_.spend(1e-3);
      spent_ += 1e-3;
    }
    if (spent_ < script_.needs) return Ending::paused;
    if (script_.ending == Ending::claims) status_ = Status::optimal;
    return script_.ending;
  }
  double work_left() const override {
    return script_.expects ? std::max(*script_.expects - spent_, 0.0) : 3 * spent_;
  }
  bool may_run_aside() const override { return script_.may_run_aside; }
  SolveStage stage() const override { return {script_.name}; }
  Answer take_answer() override {
    if (!script_.has_point && status_ != Status::optimal) return {status_};
    return {status_, {.at = {Vector{static_cast<double>(script_.name)}}}};
  }

 private:
  Script script_;
  double& spent_;
  Monitor& monitor_;
  Status status_ = Status::numerical_failure;
};

Method name_in(const Point& point) { return static_cast<Method>(point.at[kPrimal].at(0)); }

struct Race {
  explicit Race(Options given = {}) : options(std::move(given)) {}

  Method run(const std::vector<std::pair<Script, Part>>& scripts, int threads = 1) {
    const parallel::ThreadBudget budget(threads);
    Scheduler scheduler(monitor, [&](Ending ending, const Point& point) {
      offers.emplace_back(name_in(point), ending);
      return made(successor);
    });
    for (const auto& [script, part] : scripts) scheduler.add(made(script), part);
    const Answer answer = scheduler.run();
    status = answer.status;
    return name_in(answer.point);
  }
  std::unique_ptr<Resumable> made(const Script& script) {
    return std::make_unique<MadeUp>(script, spent[script.name], monitor);
  }
  bool has_stages(const std::vector<std::pair<Method, End>>& expected) const {
    return std::ranges::equal(monitor.log().stages(), expected, {}, [](const SolveStage& stage) {
      return std::pair(stage.method, stage.end);
    });
  }

  Options options;
  Monitor monitor{options};
  Script successor{Method::crossover, 0.05};
  std::map<Method, double> spent;
  std::vector<std::pair<Method, Ending>> offers;
  Status status{};
};

constexpr Script kFloor{.name = Method::barrier, .needs = 1, .expects = 1};
constexpr Script kEndless{Method::dual, kInfinity};

}  // namespace

BOOST_AUTO_TEST_CASE(a_lucky_bet_ends_before_the_floor_begins) {
  Race race;
  BOOST_TEST((race.run({{{Method::dual, 0.2}, Part::bet}, {kFloor, Part::floor}}) == Method::dual));
  BOOST_TEST(race.has_stages({{Method::dual, End::finished}}));
}

BOOST_AUTO_TEST_CASE(a_bet_without_progress_gives_way_early) {
  Race race;
  BOOST_TEST((race.run({{kEndless, Part::bet}, {kFloor, Part::floor}}) == Method::barrier));
  BOOST_TEST(race.has_stages({{Method::dual, End::too_slow}, {Method::barrier, End::finished}}));
  BOOST_TEST(race.spent[Method::dual] < 0.5);
}

BOOST_AUTO_TEST_CASE(bets_that_promise_falsely_cannot_double_the_floors_work) {
  for (const double promise : {0.01, 0.1, 0.5}) {
    Race race;
    BOOST_TEST(
        (race.run({{{.name = Method::dual, .needs = kInfinity, .expects = promise}, Part::bet},
                   {{.name = Method::pdhg, .needs = kInfinity, .expects = promise}, Part::bet},
                   {kFloor, Part::floor}}) == Method::barrier));
    BOOST_TEST((race.monitor.work() > 1.7 && race.monitor.work() < 2));
  }
}

BOOST_AUTO_TEST_CASE(a_bet_that_the_budget_cannot_finish_is_not_begun) {
  Race race;
  race.run({{kEndless, Part::bet},
            {{.name = Method::pdhg, .needs = 0.7, .expects = 0.7}, Part::bet},
            {kFloor, Part::floor}});
  BOOST_TEST(race.spent[Method::pdhg] == 0);
}

BOOST_AUTO_TEST_CASE(after_a_breakdown_a_paused_method_goes_on_where_it_was) {
  Race race;
  BOOST_TEST((race.run({{{Method::dual, 0.2}, Part::bet},
                        {{Method::pdhg, 0.1, Ending::broke_down, 0.1}, Part::bet},
                        {kFloor, Part::floor}}) == Method::dual));
  BOOST_TEST(race.has_stages({{Method::dual, End::too_slow},
                              {Method::pdhg, End::not_converged},
                              {Method::dual, End::finished}}));
  BOOST_TEST(is_near(race.monitor.work(), 0.3, 0.01));
}

BOOST_AUTO_TEST_CASE(where_the_floor_breaks_down_a_bet_has_no_budget) {
  Race race;
  BOOST_TEST(
      (race.run({{{Method::dual, 5}, Part::bet},
                 {{Method::barrier, 1, Ending::broke_down, 1}, Part::floor}}) == Method::dual));
  BOOST_TEST(is_near(race.monitor.work(), 6, 0.01));
}

BOOST_AUTO_TEST_CASE(each_offered_point_goes_to_a_new_method) {
  for (const Ending offer : {Ending::near_optimum, Ending::near_ray, Ending::rough_point}) {
    Race race;
    BOOST_TEST((race.run({{{Method::pdhg, 0.1, offer, 0.1}, Part::bet}, {kFloor, Part::floor}}) ==
                Method::crossover));
    BOOST_TEST((race.offers == std::vector{std::pair(Method::pdhg, offer)}));
    BOOST_TEST(race.has_stages(
        {{Method::pdhg, offer == Ending::rough_point ? End::not_converged : End::finished},
         {Method::crossover, End::finished}}));
  }
}

BOOST_AUTO_TEST_CASE(a_misleading_point_gives_way_to_the_floor) {
  Race race;
  race.successor.needs = kInfinity;
  BOOST_TEST((race.run({{{Method::pdhg, 0.1, Ending::near_optimum, 0.1}, Part::bet},
                        {kFloor, Part::floor}}) == Method::barrier));
}

BOOST_AUTO_TEST_CASE(the_floors_optimum_ends_every_bet) {
  Race race;
  race.successor.needs = 3;
  race.run({{kEndless, Part::bet}, {{Method::barrier, 1, Ending::near_optimum, 1}, Part::floor}});
  BOOST_TEST(race.has_stages({{Method::dual, End::too_slow},
                              {Method::barrier, End::finished},
                              {Method::crossover, End::finished}}));
}

BOOST_AUTO_TEST_CASE(a_reserve_runs_only_after_a_breakdown_and_the_last_one_is_the_answer) {
  for (const Ending ending : {Ending::claims, Ending::broke_down}) {
    Race race;
    const Method last = race.run({{{Method::dual, 0.1, Ending::broke_down}, Part::reserve},
                                  {{Method::pdhg, 2, ending}, Part::bet}});
    BOOST_TEST((last == (ending == Ending::claims ? Method::pdhg : Method::dual)));
    BOOST_TEST((race.status == Status::optimal) == (ending == Ending::claims));
  }
}

BOOST_AUTO_TEST_CASE(a_breakdown_with_no_point_leaves_the_earlier_one_as_the_answer) {
  const Script last{
      .name = Method::pdhg, .needs = 2, .ending = Ending::broke_down, .has_point = false};
  BOOST_TEST((Race().run({{{Method::dual, 0.1, Ending::broke_down}, Part::bet},
                          {last, Part::reserve}}) == Method::dual));
}

BOOST_AUTO_TEST_CASE(a_stop_is_answered_by_a_method_that_has_a_point) {
  Script floor = kFloor;
  floor.has_point = false;
  Race race({.iteration_limit = 900});
  BOOST_TEST((race.run({{kEndless, Part::bet}, {floor, Part::floor}}) == Method::dual));
  BOOST_TEST((race.status == Status::iteration_limit));
  BOOST_CHECK_THROW(Race({.iteration_limit = 900}).run({{floor, Part::floor}}), Stopped);
}

BOOST_AUTO_TEST_CASE(with_threads_to_spare_the_counted_work_decides_who_wins) {
  for (int repeat = 0; repeat < 20; ++repeat) {
    for (const auto& [needs, threads, winner] : {std::tuple(0.7, 8, Method::dual),
                                                 {0.7, 2, Method::barrier},
                                                 {1.2, 8, Method::barrier},
                                                 {kInfinity, 8, Method::barrier}}) {
      Race race;
      const Script bet{.name = Method::dual, .needs = needs, .may_run_aside = true};
      BOOST_TEST((race.run({{bet, Part::bet}, {kFloor, Part::floor}}, threads) == winner));
      BOOST_TEST((race.spent[Method::barrier] < 1) == (winner == Method::dual));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_side_run_answers_where_all_others_break_down) {
  Race race;
  const Script bet{.name = Method::dual, .needs = 9, .may_run_aside = true};
  BOOST_TEST(
      (race.run({{bet, Part::bet}, {{Method::barrier, 1, Ending::broke_down, 1}, Part::floor}},
                8) == Method::dual));
  BOOST_TEST((race.status == Status::optimal));
}

BOOST_AUTO_TEST_CASE(real_methods_side_by_side_give_one_answer) {
  const Model model = family_model("random", {600, 600});
  const auto claim = [&] {
    const parallel::ThreadBudget budget(8);
    const Options options;
    Monitor monitor(options);
    const WorkingForm form(model, true, Equilibration::logarithms_then_norms);
    Solution solution = run_lineup(form, {Method::automatic}, monitor);
    BOOST_TEST((monitor.log().stages().at(0).end == End::too_slow));
    return std::pair(solution, monitor.iterations());
  };
  const auto [first, iterations] = claim();
  BOOST_TEST(verify(model, first).proved);
  const auto [second, again] = claim();
  BOOST_TEST((first.values == second.values && iterations == again));
}

BOOST_AUTO_TEST_SUITE_END()
