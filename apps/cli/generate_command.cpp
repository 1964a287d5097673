#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/output_paths.hpp"
#include "io/model/model_file.hpp"

namespace denselp::cli {
namespace {

Size size_from(const GenerateArguments& arguments, Size usual) {
  const auto scaled = [&](Index extent) {
    return std::max<Index>(1, std::llround(arguments.scale * static_cast<double>(extent)));
  };
  return {arguments.rows.value_or(scaled(usual.rows)),
          arguments.columns.value_or(scaled(usual.columns))};
}

Model planted_model(const GenerateArguments& arguments) {
  PlantedShape shape = arguments.planted;
  shape.size = size_from(arguments, shape.size);
  shape.density = arguments.density;
  Planted planted = plant(shape, arguments.seed);
  log_line(shape.status == Status::optimal
               ? fmt::format("planted: optimal, with the objective {}", planted.objective)
               : fmt::format("planted: {}", to_string(shape.status)));
  return std::move(planted.model);
}

Model make_model(const GenerateArguments& arguments) {
  if (arguments.family == "planted") return planted_model(arguments);
  if (arguments.family == "klee-minty") {
    return klee_minty(arguments.columns.value_or(size_from(arguments, {10, 10}).rows));
  }
  const Family& family = *std::ranges::find(families(), arguments.family, &Family::name);
  const Size size = size_from(arguments, family.size);
  if (family.name != "random") return family.make(size, arguments.seed);
  RandomShape shape = arguments.random;
  shape.size = size;
  shape.density = arguments.density;
  return random_model(shape, arguments.seed);
}

}  // namespace

ExitStatus run_generate(const GenerateArguments& arguments) {
  check_outputs({arguments.output}, {});
  Model model = make_model(arguments);
  model.name = arguments.family;
  for (const std::string& text : io::write_model(model, arguments.output)) warn(text);
  log_line(fmt::format("{}: {}", arguments.family, io::describe_size(model)));
  return kProved;
}

}  // namespace denselp::cli
