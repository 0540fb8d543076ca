#include "platforms/platform.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "platforms/export.hpp"
#include "platforms/statistics.hpp"
#include "reports/json/platform_json.hpp"
#include "reports/terminal/platform_summary.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace sleepysim::platform_command {
namespace {

std::vector<Option> platform_options() {
  return {
      {"times", "KIND", "What the file's times are: round-trip or one-way"},
      {"unit", "UNIT",
       "The unit of the file's bare times: s, ms, us, ns, or a multiple such as 100us"},
      {"column", "NAME",
       "The column, key or attribute with the times; for cities, with the weights"},
      {"encoding", "NAME", "The file's, if it is not UTF-8 and does not say, as in windows-1251"},
      {"latency", "TIME", "For links whose file gives none, or for a generator's"},
      {"bandwidth", "RATE", "For links whose file gives none, or for a generator's"},
      {"stretch", "RATIO", "Edge length over great-circle distance (default 1.5)"},
      {"degree", "N", "Links at a site, for random-geometric and scale-free"},
      {"seed", "N", "For random-geometric and scale-free"},
  };
}

Node spec_of(const Arguments& arguments) {
  Node name = Node::scalar(arguments.positionals().at(0));
  std::vector<std::pair<std::string, Node>> given;
  for (const Option& option : platform_options()) {
    if (const auto value = arguments.value(option.name)) given.emplace_back(option.name, *value);
  }
  if (given.empty()) return name;
  Node spec = platform_as_map(name, "");
  for (const auto& [key, value] : given) spec.set(key, value);
  return spec;
}

ExportFormat format_of(const Node& out) {
  const std::string extension = lower_case(std::filesystem::path(out.text()).extension().string());
  if (extension == ".yaml" || extension == ".yml") return ExportFormat::yaml;
  if (extension == ".xml") return ExportFormat::simgrid_xml;
  if (extension == ".dot" || extension == ".gv") return ExportFormat::dot;
  out.fail("the name " + out.describe() + " does not tell the format",
           "End it in .yaml, .xml (SimGrid) or .dot");
}

Output run(const Arguments& arguments) {
  const std::optional<Node> out = arguments.value("out");
  const ExportFormat format = out ? format_of(*out) : ExportFormat::yaml;
  std::optional<OutputFile> file;
  if (out) file.emplace(out->text());

  const auto platform = load_platform(spec_of(arguments), "");
  const PlatformStatistics figures = statistics_of(*platform);
  Output output{.text = platform_summary(*platform, figures),
                .json = [=] { return platform_to_json(*platform, figures); }};
  // The text lists them itself.
  if (arguments.has("json")) output.warnings = platform->warnings;
  if (out && file) {
    const Exported exported = export_platform(*platform, format, out->place());
    file->write(exported.text);
    file->commit();
    output.text += fmt::format("\nWrote {}\n", printable(out->text()));
    output.warnings.insert(output.warnings.end(), exported.warnings.begin(),
                           exported.warnings.end());
  }
  return output;
}

Command command() {
  std::vector<Option> options = platform_options();
  options.push_back({"out", "FILE", "Export it as .yaml, .xml (SimGrid) or .dot"});
  return {.name = "platform",
          .summary = "Describe or export a platform, and say what was repaired on import",
          .positional = Positional{"PLATFORM", "A built-in platform, a generator or a file"},
          .options = options,
          .run = run};
}

const RegisterCommand registration(command());

}  // namespace
}  // namespace sleepysim::platform_command
