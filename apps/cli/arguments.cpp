#include "apps/cli/arguments.hpp"

#include <fmt/format.h>

#include "apps/cli/flags.hpp"
#include "apps/cli/generate_flags.hpp"
#include "apps/cli/minimize_flags.hpp"
#include "apps/cli/self_description.hpp"
#include "apps/cli/solve_flags.hpp"

namespace denselp::cli {
namespace {

void describe_verify(CLI::App& command, VerifyArguments& arguments) {
  add_model(command, arguments.model);
  command
      .add_option("SOLUTION", arguments.solution,
                  "A solution by denselp, HiGHS, Clp, GLPK, Gurobi, CPLEX, SCIP or SoPlex")
      ->required();
  command.add_option("--against", arguments.against, "Compare it with this solution")
      ->type_name("REFERENCE");
  command
      .add_option("--tolerance", arguments.tolerance,
                  "The largest relative residual, and error of the objective, that may pass; 1e-7 "
                  "by default")
      ->check(between(0, kLargest, "a finite number, zero or more"));
  command
      .add_flag("--exact", arguments.exact,
                "Check a rational solution, or the basis in any other solution or in a basis file")
      ->excludes("--against");
  add_relax(command, arguments.relax);
}

void describe_convert(CLI::App& command, ConvertArguments& arguments) {
  add_model(command, arguments.model);
  command
      .add_option("OUT", arguments.output,
                  "A name ending in .mps, .qps, .lp or .npz, or - for standard output")
      ->required();
  add_choice<io::ModelFormat>(
      command, "--format", arguments.format,
      {{"mps", io::ModelFormat::mps}, {"lp", io::ModelFormat::lp}, {"npz", io::ModelFormat::npz}},
      "Whatever the name");
  CLI::Option* const dual = command.add_flag("--dual", arguments.dual, "Write the dual model");
  command
      .add_flag("--standard", arguments.standard, "Write equalities over non-negative variables")
      ->excludes(dual);
  command
      .add_option("--recover", arguments.recover,
                  "Turn this solution of the converted model into MODEL's, and write that to OUT")
      ->type_name("SOLUTION")
      ->excludes("--format");
  add_relax(command, arguments.relax);
}

void describe_explain(CLI::App& command, ExplainArguments& arguments) {
  add_model(command, arguments.model);
  command
      .add_option("-o,--output", arguments.output, "Write everything as JSON; - is standard output")
      ->type_name("FILE");
  command.add_flag("--all", arguments.all, "Print long tables in full");
  command
      .add_option("--write-subset", arguments.write_subset,
                  "Write the infeasible subset as a model")
      ->type_name("FILE");
  add_choice<Perturbed>(command, "--perturb", arguments.perturb,
                        {{"costs", Perturbed::costs}, {"rhs", Perturbed::sides}},
                        "Solve again under growing random errors in these");
  CLI::Option* const along =
      command
          .add_option("--along", arguments.along,
                      "Give every breakpoint along this direction in the costs or the bounds")
          ->type_name("FILE");
  command.add_option("--until", arguments.until, "The multiple of the direction at which to end")
      ->type_name("T")
      ->check(between(0, kInfinity, "a number, zero or more"))
      ->needs(along);
  command.add_option("--trials", arguments.trials, "For each size of error; 5 by default")
      ->transform(whole_from(1));
  command.add_option("--seed", arguments.seed, "Of the errors; 1 by default")
      ->transform(whole_from(0));
  add_report(command, arguments.report);
  add_threads(command, arguments.threads);
  add_time_limit(command, arguments.time_limit,
                 "Stop this long after the start, and give what is known");
  add_relax(command, arguments.relax);
  command.add_flag("-q,--quiet", arguments.quiet, "Print no progress");
}

void describe_linalg(CLI::App& parent, LinalgArguments& arguments) {
  using Task = LinalgArguments::Task;
  parent.require_subcommand(1);
  const auto add_task = [&](const char* name, Task task, const char* help) -> CLI::App& {
    CLI::App& command = *parent.add_subcommand(name, help);
    command.callback([&arguments, task] { arguments.task = task; });
    command
        .add_option(
            "FILE", arguments.matrix,
            "A row a line, of integers, decimals or p/q, or NumPy .npy; - is standard input")
        ->required();
    command.add_option("-o,--output", arguments.output, "In place of standard output")
        ->type_name("FILE");
    add_choice<linalg::Method>(command, "--method", arguments.method,
                               {{"auto", linalg::Method::automatic},
                                {"bareiss", linalg::Method::bareiss},
                                {"modular", linalg::Method::modular},
                                {"simplex", linalg::Method::simplex}},
                               "auto by default; simplex is for solve alone");
    add_threads(command, arguments.threads);
    return command;
  };
  add_task("solve", Task::solve, "Solve a system whose last column is the right-hand side");
  add_task("det", Task::determinant, "The determinant");
  add_task("adjugate", Task::adjugate, "The adjugate, also of a singular matrix");
  add_task("inverse", Task::inverse, "The inverse");
  add_task("rank", Task::rank, "The rank");
  add_task("q-matrix", Task::q_matrix, "Edmonds's Q-matrix, adj(A_B) A")
      .add_option("--basis", arguments.basis, "The columns of A_B, counted from one, as in 1,2,4")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->transform(whole_from(1))
      ->required();
}

// CLI11 says only that a subcommand is required, even where one was misspelt.
std::string describe_error(const CLI::App& app, const CLI::ParseError& error) {
  const CLI::App* command = &app;
  while (!command->get_subcommands().empty()) command = command->get_subcommands().front();
  std::string choices;
  for (const CLI::App* choice :
       command->get_subcommands([](const CLI::App* one) { return !one->get_group().empty(); }))
    choices += (choices.empty() ? "" : ", ") + choice->get_name();
  if (choices.empty()) return error.what();
  const std::vector<std::string> unknown = app.remaining(true);
  return fmt::format("expected one of {}{}", choices,
                     unknown.empty() ? "" : ", but found '" + unknown.front() + "'");
}

// False where it has only given help.
bool parse(CLI::App& app, std::vector<std::string> words, bool speaks) {
  app.set_version_flag("--version", app.get_name() + " " DENSELP_VERSION);
  app.require_subcommand(1);
  app.footer(
      "Exit status: 0 proved, 1 not proved, 2 bad usage or input, 3 stopped by a limit or a "
      "signal.");
  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    if (!words.empty() && app.get_subcommands([&](const CLI::App* command) {
                               return command->get_name() == words[0];
                             })
                              .empty())
      throw std::invalid_argument(fmt::format("there is no command '{}' (see --help)", words[0]));
    words.emplace_back("--help");
  }
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0)
      throw std::invalid_argument(describe_error(app, error) + " (see --help)");
    if (speaks) app.exit(error);
    return false;
  }
  return true;
}

}  // namespace

std::variant<std::monostate, SolveArguments, BatchArguments> parse_for_mpi(int argc, char** argv,
                                                                           bool speaks) {
  CLI::App app("Solves linear programs on several machines; start it with mpirun or srun.",
               "denselp-mpi");
  SolveArguments solve;
  BatchArguments batch;
  CLI::App& one =
      *app.add_subcommand("solve", "Solve one model, with a part of its matrix on each rank");
  describe_solve(one, solve);
  one.get_option("MODEL")->description("NumPy .npz, or a folder of the same arrays as .npy");
  for (CLI::Option* const flag : one.get_options()) {
    constexpr std::array kAbsent{"--exact", "--vipr", "--trace", "--cases"};
    const bool classical = flag->get_group().starts_with("For ");
    if (classical || std::ranges::find(kAbsent, flag->get_name()) != kAbsent.end())
      one.remove_option(flag);
  }
  one.get_option("--method")
      ->description("auto, dual, primal, barrier or pdhg")
      ->check(CLI::IsMember({"auto", "dual", "primal", "barrier", "pdhg"}));
  describe_batch(*app.add_subcommand("batch", "Hand models to the ranks as they fall free"), batch);
  if (!parse(app, {argv + 1, argv + argc}, speaks)) return {};
  if (app.got_subcommand("solve")) return solve;
  return batch;
}

ExitStatus parse_and_run(int argc, char** argv) {
  CLI::App app("Solves large dense linear and convex quadratic programs and proves every answer.",
               "denselp");
  SolveArguments solve;
  BatchArguments batch;
  VerifyArguments verify;
  ConvertArguments convert;
  ExplainArguments explain;
  LinalgArguments algebra;
  GenerateArguments generate;
  StudyArguments study;
  MinimizeArguments minimize;
  InfoArguments info;
  describe_solve(*app.add_subcommand("solve", "Solve a model and prove the answer"), solve);
  describe_batch(
      *app.add_subcommand("batch", "Solve many models, against references and safe to kill"),
      batch);
  describe_verify(*app.add_subcommand("verify", "Check a solution's certificate against its model"),
                  verify);
  describe_convert(*app.add_subcommand("convert", "Write a model in another format or form"),
                   convert);
  describe_explain(
      *app.add_subcommand("explain",
                          "Give shadow prices and ranging, the cause of infeasibility, or the ray"),
      explain);
  describe_linalg(*app.add_subcommand("linalg", "Exact linear algebra on a matrix of rationals"),
                  algebra);
  describe_generate(*app.add_subcommand("generate", "Write a model of a benchmark or test family"),
                    generate);
  describe_study(*app.add_subcommand("study", "Compare methods or rules on models of growing size"),
                 study);
  CLI::App& minimize_command =
      *app.add_subcommand("minimize", "Seek a local minimum of a formula by a classical method");
  describe_minimize(minimize_command, minimize);
  CLI::App& info_command =
      *app.add_subcommand("info", "Describe the BLAS and the threads, and a model if one is given");
  info_command.add_option("MODEL", info.model, "A model to describe");
  add_relax(info_command, info.relax);

  // For the installation.
  const CLI::App* const manual = app.add_subcommand("manual-page")->group("");
  const CLI::App* const completion = app.add_subcommand("completion-script")->group("");

  std::vector<std::string> words(argv + 1, argv + argc);
  shield_formula(minimize_command, words);
  if (!parse(app, std::move(words), true)) return kProved;
  if (manual->parsed() || completion->parsed()) {
    std::fputs((manual->parsed() ? manual_page(app) : completion_script(app)).c_str(), stdout);
    return kProved;
  }
  if (app.got_subcommand("solve")) return run_solve(solve);
  if (app.got_subcommand("batch")) return run_batch(batch);
  if (app.got_subcommand("verify"))
    return verify.exact ? run_verify_exactly(verify) : run_verify(verify);
  if (app.got_subcommand("linalg")) return run_linalg(algebra);
  if (app.got_subcommand("convert")) return run_convert(convert);
  if (app.got_subcommand("explain")) return run_explain(explain);
  if (app.got_subcommand("generate")) return run_generate(generate);
  if (app.got_subcommand("study")) return run_study(study);
  if (minimize_command.parsed()) return run_minimize(minimize);
  return run_info(info);
}

}  // namespace denselp::cli
