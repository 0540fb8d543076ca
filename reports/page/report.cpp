#include "reports/page/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/assets.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace {

/// A page opened from a file cannot import, so the modules are joined into one. Their top-level
/// names are therefore unique, and none runs another's code while it loads.
std::string joined_page_modules() {
  constexpr std::string_view exported = "export ";
  std::string joined;
  for (const std::string& name : asset_names("reports/page/assets/")) {
    if (!name.ends_with(".js")) continue;
    bool in_import = false;
    for (std::string_view rest = asset(name); !rest.empty();) {
      std::string_view line = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
      rest.remove_prefix(line.size());
      if (in_import || line.starts_with("import ")) {
        in_import = line.find(';') == std::string_view::npos;
        continue;
      }
      if (line.starts_with(exported)) line.remove_prefix(exported.size());
      joined += line;
    }
  }
  return joined;
}

std::string joined_style_sheets() {
  std::string joined;
  for (const std::string& name : asset_names("reports/page/assets/")) {
    if (name.ends_with(".css")) joined += asset(name);
  }
  return joined;
}

/// Without a "<", no name in the data can end its <script> element.
std::string inert_json(const Json& json) {
  std::string inert;
  for (const char byte : json.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (byte == '<') {
      inert += "\\u003c";
    } else {
      inert += byte;
    }
  }
  return inert;
}

}  // namespace

std::string render_report(std::string_view command, const Json& data) {
  return fmt::format(
      R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>sleepysim report</title>
<style>
{style}</style>
</head>
<body>
<main></main>
<noscript>This report draws itself with JavaScript. It needs no network.</noscript>
<script id="report-data" type="application/json">{{"version":{version},"command":{command},"data":{data}}}</script>
<script>/* This page embeds D3, under the following licence.

{licence}*/
{d3}</script>
<script type="module">
{modules}
showReport();
</script>
</body>
</html>
)",
      fmt::arg("style", joined_style_sheets()), fmt::arg("version", format_version::report),
      fmt::arg("command", inert_json(command)), fmt::arg("data", inert_json(data)),
      fmt::arg("licence", asset("d3/licence")), fmt::arg("d3", asset("d3/d3.min.js")),
      fmt::arg("modules", joined_page_modules()));
}

}  // namespace sleepysim
