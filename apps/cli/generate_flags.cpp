#include "apps/cli/generate_flags.hpp"

namespace denselp::cli {
namespace {

CLI::App& add_family(CLI::App& generate, GenerateArguments& arguments, const std::string& name,
                     const std::string& help) {
  CLI::App& command = *generate.add_subcommand(name, help);
  command.callback([&arguments, name] { arguments.family = name; });
  command
      .add_option("-o,--output", arguments.output,
                  "A name ending in .mps, .qps, .lp or .npz; MPS on standard output by default")
      ->type_name("FILE");
  command.add_option("--seed", arguments.seed, "The same seed gives the same model; 1 by default")
      ->transform(whole_from(0));
  command.add_option("--scale", arguments.scale, "Multiplies the default rows and columns")
      ->check(between(1e-9, 1e6, "a positive number up to 1e6"));
  command.add_option("--rows", arguments.rows, "In place of the default")->transform(whole_from(1));
  command.add_option("--columns", arguments.columns, "In place of the default")
      ->transform(whole_from(1));
  const auto set_both = [&arguments](Index size) { arguments.rows = arguments.columns = size; };
  command.add_option_function<Index>("--size", set_both, "Both the rows and the columns")
      ->transform(whole_from(1))
      ->excludes("--rows")
      ->excludes("--columns");
  return command;
}

void add_density(CLI::App& command, double& density) {
  command.add_option("--density", density, "The share of entries that are drawn; 1 by default")
      ->check(between(0, 1, "a share from 0 to 1"));
}

void describe_random(CLI::App& command, RandomShape& shape) {
  const auto add_range = [&](const std::string& flag, Interval& range, const std::string& of) {
    const auto set = [&range](const std::pair<double, double>& ends) {
      range = {ends.first, ends.second};
    };
    command
        .add_option_function<std::pair<double, double>>(
            flag, set,
            fmt::format("The range of {}; {} {} by default", of, range.lower, range.upper))
        ->type_name("LOW HIGH");
  };
  add_range("--entries", shape.entries, "the matrix");
  add_range("--costs", shape.costs, "the costs");
  add_range("--upper-sides", shape.at_most_sides, "the rows' upper bounds");
  add_range("--lower-sides", shape.other_sides, "the rows' lower bounds and equalities");
  command.add_option(
      "--row-senses", shape.row_senses,
      "Each row draws one of these letters: L (<=), G (>=), E (=), R (ranged); LG by default");
  add_choice<Sense>(command, "--sense", shape.sense,
                    {{"min", Sense::minimize}, {"max", Sense::maximize}},
                    "The objective's sense; min by default");
}

void describe_planted(CLI::App& command, PlantedShape& shape) {
  add_choice<Status>(command, "--status", shape.status,
                     {{"optimal", Status::optimal},
                      {"infeasible", Status::infeasible},
                      {"unbounded", Status::unbounded}},
                     "The answer to plant; optimal by default");
  command
      .add_option("--degeneracy", shape.degeneracy,
                  "The share of idle bounds that touch the planted point")
      ->check(between(0, 1, "a share from 0 to 1"));
  command
      .add_option("--dependent-rows", shape.dependent_rows,
                  "How many rows are combinations of others")
      ->transform(whole_from(0));
  command
      .add_option("--orders", shape.orders, "Scale the entries over this many orders of magnitude")
      ->check(between(0, 40, "a number from 0 to 40"));
}

}  // namespace

void describe_generate(CLI::App& generate, GenerateArguments& arguments) {
  generate.require_subcommand(1);
  for (const Family& family : families()) {
    CLI::App& command = add_family(
        generate, arguments, std::string(family.name),
        fmt::format("{} x {}: {}", family.size.rows, family.size.columns, family.description));
    if (family.name != "random") continue;
    add_density(command, arguments.density);
    describe_random(command, arguments.random);
  }
  add_family(generate, arguments, "klee-minty",
             "10 x 10: the cube whose vertices Dantzig's rule all visits");
  CLI::App& planted =
      add_family(generate, arguments, "planted", "30 x 40: a known optimum, infeasibility or ray");
  add_density(planted, arguments.density);
  describe_planted(planted, arguments.planted);
}

}  // namespace denselp::cli
