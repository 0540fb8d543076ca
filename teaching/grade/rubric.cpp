#include "teaching/grade/rubric.hpp"

#include <algorithm>

#include "runner/scenario/scenario.hpp"
#include "sim/model/limits.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::grading {

namespace {

int small_integer(const Node& node, int least, int most) {
  return static_cast<int>(node.integer(least, most));
}

Claims read_claims(const Node& node) {
  node.allow_only({"protocol", "problem", "latency", "participation", "synchrony", "event_driven",
                   "halts", "relays"});
  Claims claims{node.at("protocol").text()};
  claims.problem = static_cast<Problem>(node.at("problem").choice(
      {"broadcast", "agreement", "reliable-broadcast", "graded-agreement", "log"}));
  if (claims.problem != Problem::log || node.find("latency") != nullptr) {
    claims.latency = small_integer(node.at("latency"), 0, limits::rounds);
  }
  if (const Node* model = node.find("participation")) {
    claims.participation =
        static_cast<Participation>(model->choice({"static", "unknown", "stable", "dynamic"}));
  }
  if (const Node* model = node.find("synchrony")) {
    claims.synchrony = static_cast<SynchronyModel>(
        model->choice({"synchronous", "partially-synchronous", "asynchronous"}));
  }
  if (const Node* flag = node.find("event_driven")) claims.event_driven = flag->boolean();
  if (const Node* flag = node.find("halts")) claims.halts = flag->boolean();
  if (const Node* flag = node.find("relays")) claims.relays = flag->boolean();
  return claims;
}

std::vector<Node> one_or_several(const Node& node) {
  return node.is_list() ? node.items() : std::vector<Node>(1, node);
}

PythonFile read_python_file(const Node::Entry& entry) {
  const std::filesystem::path path = entry.key.text();
  if (path.is_absolute() || std::count(path.begin(), path.end(), "..") > 0) {
    entry.key.fail("code is loaded only from inside the lab's folder",
                   "Give a path from there, without '..'");
  }
  PythonFile file{entry.key.text(), {}};
  for (const Node& name : one_or_several(entry.value)) file.names.push_back(name.text());
  return file;
}

SameView read_same_view(const Node& node) {
  node.allow_only({"file", "parties", "round"});
  return {node.at("file").text(), node.at("parties"),
          small_integer(node.at("round"), 0, limits::rounds)};
}

void read_conditions(const Node& node, Check& check) {
  if (const Node* most = node.find("most_parties")) {
    check.most_parties = small_integer(*most, 1, limits::parties);
  }
  if (const Node* most = node.find("most_rounds")) {
    check.most_rounds = small_integer(*most, 0, limits::rounds);
  }
  if (const Node* least = node.find("least_confirmed")) {
    check.least_confirmed = small_integer(*least, 1, limits::chain_rounds);
  }
  if (const Node* seeds = node.find("seeds")) check.seeds = small_integer(*seeds, 1, 100'000);
  if (const Node* slack = node.find("slack")) check.slack = slack->share();
  if (const Node* within = node.find("within")) check.within = within->nanoseconds();
  if (const Node* same = node.find("same_view")) check.same_view = read_same_view(*same);
}

Check read_check(const Node& node) {
  Check check;
  if (const Node* search = node.find("search")) {
    node.allow_only({"name", "points", "hint", "scenario", "search"});
    check.search = search->integer(1, 1'000'000'000);
  } else {
    node.allow_only({"name", "points", "hint", "scenario", "search", "file", "keys", "most_parties",
                     "slack", "within", "same_view", "seeds", "most_rounds", "least_confirmed"});
    read_conditions(node, check);
  }
  if (check.seeds && node.find("same_view") != nullptr) {
    node.at("seeds").fail("views are compared in one run", "Leave out 'seeds' or 'same_view'");
  }
  check.name = node.at("name").text();
  check.points = small_integer(node.at("points"), 0, 1000);
  if (const Node* hint = node.find("hint")) check.hint = hint->text();
  check.scenario = node.at("scenario");
  if (!check.search && check.scenario.find("expect") == nullptr) {
    check.scenario.fail("this check tests nothing", "Give its scenario an 'expect'");
  }
  if (node.find("file") != nullptr || node.find("keys") != nullptr || check.same_view) {
    check.file = node.at("file").text();
    for (const Node& key : node.at("keys").items()) check.keys.push_back(key.text());
  }
  return check;
}

const Node* find_path(const Node& document, const std::string& path) {
  const Node* node = &document;
  for (const std::string_view key : split(path, '.')) {
    node = node->is_null() ? nullptr : node->find(key);
    if (node == nullptr) break;
  }
  return node;
}

}  // namespace

Rubric load_rubric(const std::filesystem::path& file) {
  const Node document = load_yaml(file);
  format_version::check_document(document, format_version::rubric);
  document.allow_only({"version", "title", "program", "python", "cpu_seconds", "claims", "checks"});

  Rubric rubric{.file = file, .title = document.at("title").text()};
  if (const Node* program = document.find("program")) rubric.program = program->text();
  if (const Node* python = document.find("python")) {
    for (const Node::Entry& file : python->entries())
      rubric.python.push_back(read_python_file(file));
  }
  if (const Node* seconds = document.find("cpu_seconds")) {
    rubric.cpu_seconds = small_integer(*seconds, 1, 3600);
  }
  if (const Node* claims = document.find("claims")) {
    for (const Node& one : one_or_several(*claims)) rubric.claims.push_back(read_claims(one));
  }
  const Node& checks = document.at("checks");
  for (const Node& check : checks.items()) rubric.checks.push_back(read_check(check));
  if (rubric.checks.empty()) checks.fail("there are no checks", "List at least one");
  return rubric;
}

Node document_of(const Check& check, const std::filesystem::path& folder, const std::string& file) {
  Node document = check.scenario;
  if (file.empty()) return document;
  const Node submitted = load_scenario_document((folder / file).lexically_normal());
  for (const std::string& key : check.keys) {
    if (const Node* value = find_path(submitted, key)) document.set_path(key, *value);
  }
  return document;
}

}  // namespace sleepysim::grading
