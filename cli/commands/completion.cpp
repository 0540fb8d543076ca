// A bash completion script, generated from the registered commands.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "platforms/platform.hpp"
#include "support/format_version.hpp"

namespace sleepysim {

namespace {

/// When no choice fits the word, `-o default` completes it as a file name.
constexpr const char* completion_script = R"(# Bash completion, from the `completion` command.
_sleepysim_complete_{function}() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} choices=
  if [[ $COMP_CWORD -eq 1 ]]; then
    choices='{commands}--help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{options}    esac
  else
    case ${{COMP_WORDS[COMP_CWORD - 1]}} in
      --protocol) choices={protocols} ;;
      --platform) choices={platforms} ;;
      --model) choices='lockstep bounded route flow' ;;
      --reading) choices='intended literal' ;;
    esac
  fi
  # shellcheck disable=SC2207  # No choice holds a space.
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}}
complete -o default -F _sleepysim_complete_{function} {program}
)";

std::string completion_for(const std::string& program) {
  std::string commands;
  std::string options;
  for (const Command* command : registered_commands()) {
    commands += command->name + " ";
    options += "      " + command->name + ") choices='";
    for (const Option& option : options_of(*command)) options += "--" + option.name + " ";
    options += "--help' ;;\n";
  }
  std::string protocols;
  for (const ProtocolInfo* info : registered_protocols()) protocols += " " + info->name;
  std::string platforms;
  for (const auto& [name, summary] : list_platforms()) platforms += " " + name;
  std::string function = program;
  std::erase_if(function, [](unsigned char letter) { return std::isalnum(letter) == 0; });

  return fmt::format(fmt::runtime(completion_script), fmt::arg("function", function),
                     fmt::arg("commands", commands), fmt::arg("options", options),
                     fmt::arg("protocols", shell_quote(protocols)),
                     fmt::arg("platforms", shell_quote(platforms)),
                     fmt::arg("program", shell_quote(program)));
}

const RegisterCommand completion_registration({
    .name = "completion",
    .summary = "Print a script that completes these commands in bash",
    .run =
        [](const Arguments& arguments) {
          const std::string script = completion_for(arguments.program_path().filename().string());
          return Output{.text = script, .json = [script] {
                          return Json{{"version", format_version::result}, {"script", script}};
                        }};
        },
});

}  // namespace

}  // namespace sleepysim
