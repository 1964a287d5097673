#include "apps/cli/self_description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/App.hpp>

namespace denselp::cli {
namespace {

std::vector<const CLI::App*> commands_of(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App* command) { return !command->get_group().empty(); });
}

// The words that a flag takes, which CLI11 puts in braces in its type's name.
std::string choices_of(const CLI::Option& flag, char separator) {
  const std::string type = flag.get_type_name();
  const std::size_t open = type.find('{');
  std::string words =
      open == std::string::npos ? "" : type.substr(open + 1, type.find('}') - open - 1);
  std::ranges::replace(words, ',', separator);
  return words;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c);
  return escaped;
}

std::string describe_flags(const CLI::App& command, std::vector<std::string>& told) {
  std::string text;
  for (const CLI::Option* flag : command.get_options()) {
    const std::string name =
        flag->get_positional() ? flag->get_name(true) : flag->get_name(false, true);
    if (flag == command.get_help_ptr() || std::ranges::find(told, name) != told.end()) continue;
    told.push_back(name);
    const std::string choices = choices_of(*flag, ' ');
    const std::string type = flag->get_type_name();
    const std::string value = flag->get_positional() || flag->get_expected_max() == 0 ? ""
                              : choices.empty() ? type.substr(0, type.find(':'))
                                                : "WORD";
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(name), roff(value),
                        roff(flag->get_description()),
                        choices.empty() ? "" : roff(fmt::format(" (one of: {})", choices)));
  }
  return text;
}

void add_completions(const CLI::App& command, const std::string& path, std::string& choices,
                     std::string& words) {
  std::vector<std::string> flags;
  std::vector<std::string> operands;
  for (const CLI::Option* flag : command.get_options()) {
    const std::string own = choices_of(*flag, ' ');
    if (flag->get_positional() && !own.empty()) operands.push_back(own);
    for (const std::string& name : flag->get_lnames()) {
      flags.push_back(fmt::format("--{}", name));
      if (flag->get_expected_max() > 0)
        choices += fmt::format("    '{} --{}') words='{}' ;;\n", path, name, own);
    }
  }
  for (const CLI::App* inner : commands_of(command)) operands.push_back(inner->get_name());
  words += fmt::format("        '{}') flags='{}' words='{}' ;;\n", path, fmt::join(flags, " "),
                       fmt::join(operands, " "));
  for (const CLI::App* inner : commands_of(command))
    add_completions(*inner, fmt::format("{} {}", path, inner->get_name()), choices, words);
}

}  // namespace

std::string manual_page(const CLI::App& program) {
  std::string page = fmt::format(
      ".TH DENSELP 1 \"\" \"denselp {}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\ndenselp \\- "
      "solve large dense linear and quadratic programs and prove every answer\n"
      ".SH SYNOPSIS\n.B denselp\n.I COMMAND\n[\\fIOPTIONS\\fR]\n.SH DESCRIPTION\n{}\nAnswers go to "
      "standard output, and progress to standard error.\n.SH COMMANDS\n",
      DENSELP_VERSION, roff(program.get_description()));
  for (const CLI::App* command : commands_of(program)) {
    std::vector<std::string> told;
    page += fmt::format(".SS {}\n{}\n{}", command->get_name(), roff(command->get_description()),
                        describe_flags(*command, told));
    std::string shared;
    for (const CLI::App* inner : commands_of(*command)) {
      page +=
          fmt::format(".TP\n.B {}\n{}\n", roff(inner->get_name()), roff(inner->get_description()));
      shared += describe_flags(*inner, told);
    }
    page += shared;
  }
  return page + fmt::format(".SH EXIT STATUS\n{}\n", roff(program.get_footer()));
}

std::string completion_script(const CLI::App& program) {
  std::string choices;
  std::string words;
  add_completions(program, "denselp", choices, words);
  return fmt::format(R"(_denselp() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} path=denselp flags='' words=''
  ((COMP_CWORD > 1)) && path+=" ${{COMP_WORDS[1]}}"
  ((COMP_CWORD > 2)) && [[ ${{COMP_WORDS[1]}} == generate || ${{COMP_WORDS[1]}} == linalg ]] && path+=" ${{COMP_WORDS[2]}}"
  case "$path ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    *)
      case $path in
{}      esac
      [[ $current == -* ]] && words=$flags
      ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _denselp denselp
)",
                     choices, words);
}

}  // namespace denselp::cli
